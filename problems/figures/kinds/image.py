"""A photograph or a scanned drawing, held in the problem file itself as base64."""

import base64
import io
import warnings
from typing import TYPE_CHECKING, Literal, Self

from pydantic import Field, PrivateAttr, model_validator

from checks.documents import Scalar
from checks.errors import InputError
from problems.figures.canvas import WIDTH, Canvas
from problems.figures.kit import FigureSpec, Measures

if TYPE_CHECKING:
    from PIL.Image import Image as Picture

#: The largest image in a problem file. A file has room for two of this size.
MAX_BYTES = 300_000
#: The largest upload, before it is shrunk and attached.
MAX_UPLOAD_BYTES = 20_000_000
_MAX_PIXELS = 50_000_000
_MAX_PIXELS_IN_FILE = 10_000_000
#: The longer side, in pixels. The first is over 250 to the inch on paper.
_SIDES = (1400, 1000, 700, 500)
_ORIENTATION = 0x0112
_MAX_DRAWN = WIDTH - 6, 400


class Image(FigureSpec):
    """An attached image, which is the same in every variant."""

    kind: Literal["image"]
    data: Scalar = Field(repr=False, description="A PNG or JPEG file, in base64")

    _address: str = PrivateAttr()
    _size: complex = PrivateAttr()

    @model_validator(mode="after")
    def _is_an_image(self) -> Self:
        try:
            content = base64.b64decode("".join(self.data.split()), validate=True)
        except ValueError:
            raise ValueError("`data` should be the image itself, in base64") from None
        try:
            picture = _opened(content, MAX_BYTES, _MAX_PIXELS_IN_FILE)
            # A browser rotates a photograph by its EXIF orientation, but a PDF would not.
            if picture.getexif().get(_ORIENTATION, 1) != 1:
                content = _fitted(picture)
                picture = _opened(content, MAX_BYTES, _MAX_PIXELS_IN_FILE)
        except InputError as error:
            raise ValueError(str(error)) from None
        kind = "png" if picture.format == "PNG" else "jpeg"
        self._address = f"data:image/{kind};base64,{base64.b64encode(content).decode()}"
        scale = min(most / side for most, side in zip(_MAX_DRAWN, picture.size, strict=True))
        self._size = complex(*picture.size) * scale
        return self

    def draw(self, canvas: Canvas, measure: Measures) -> None:
        canvas.image(self._address, self._size)


def image_text(content: bytes) -> str:
    """Encode a file as an image's `data`: upright, shrunk to fit, and without metadata."""
    return base64.b64encode(_fitted(_opened(content, MAX_UPLOAD_BYTES, _MAX_PIXELS))).decode()


def _opened(content: bytes, most_bytes: int, most_pixels: int) -> "Picture":
    # Imported here, so that a problem with no image does not wait for it.
    from PIL import Image as Pillow
    from PIL import UnidentifiedImageError

    if len(content) > most_bytes:
        raise InputError(f"the image is larger than {most_bytes // 1000:,} kB")
    too_many = InputError(f"the image has more than {most_pixels // 10**6} million pixels")
    try:
        with warnings.catch_warnings(action="ignore"):
            picture = Pillow.open(io.BytesIO(content), formats=["PNG", "JPEG"])
            if fits := picture.width * picture.height <= most_pixels:
                picture.load()
                picture.getexif()
    except Pillow.DecompressionBombError:
        raise too_many from None
    except UnidentifiedImageError:
        raise InputError("the image is not a PNG or a JPEG") from None
    except (OSError, SyntaxError, ValueError):
        raise InputError("the image is damaged or cut short") from None
    if not fits:
        raise too_many
    return picture


def _fitted(picture: "Picture") -> bytes:
    from PIL import Image as Pillow
    from PIL import ImageOps

    # A drawing stays a PNG if it fits as one, since JPEG blurs its lines.
    formats = ["PNG", "JPEG"] if picture.format == "PNG" else ["JPEG"]
    if picture.mode == "I;16":
        picture = picture.point(lambda level: level / 257)
    picture = ImageOps.exif_transpose(picture)
    picture = picture.convert("RGBA" if picture.has_transparency_data else "RGB")
    for side in _SIDES:
        picture.thumbnail((side, side))
        on_white = Pillow.new("RGB", picture.size, "white")
        on_white.paste(picture, mask=picture if picture.mode == "RGBA" else None)
        for kind in formats:
            on_white.save(file := io.BytesIO(), kind, quality=80)
            if file.tell() <= MAX_BYTES:
                return file.getvalue()
    raise InputError(f"the image cannot be shrunk to {MAX_BYTES // 1000} kB")
