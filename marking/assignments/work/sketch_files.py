"""Checking an uploaded photo or PDF by its content, and writing it afresh without its metadata."""

import math
from io import BytesIO
from typing import NamedTuple

from PIL import Image, ImageOps, UnidentifiedImageError
from pillow_heif import register_heif_opener
from pypdf import PdfReader, PdfWriter
from pypdf.errors import DependencyError, FileNotDecryptedError

from checks.errors import InputError

MAX_MEGABYTES = 25
MAX_BYTES = MAX_MEGABYTES * 2**20
MAX_PAGES = 20
#: A JPEG is shrunk as it is decoded, so it may be larger than an image that is held whole.
MAX_JPEG_MEGAPIXELS = 150
MAX_MEGAPIXELS = 64
PDF, JPEG = "application/pdf", "image/jpeg"

#: An A4 sheet at about 230 dots an inch, where pencil is still legible.
_KEPT_PIXELS = 5_000_000
_LONGEST_SIDE = 16_000
#: Actions, scripts, embedded files and metadata. Pen strokes are annotations, so those stay.
_LEFT_OUT = ("/A", "/AA", "/JS", "/FS", "/EF", "/Metadata", "/PieceInfo")
_FORMATS = ("JPEG", "PNG", "HEIF", "AVIF", "WEBP", "GIF", "BMP", "TIFF")

register_heif_opener(thumbnails=False, depth_images=False, aux_images=False)


class SketchFile(NamedTuple):
    content_type: str
    content: bytes


def read_sketch(content: bytes) -> SketchFile:
    """Check an upload and return a clean copy. Raises InputError, worded for the student."""
    if not content:
        raise InputError("The file is empty. If it is kept in the cloud, download it first.")
    if len(content) > MAX_BYTES:
        raise InputError(f"The file is larger than {MAX_MEGABYTES} MB. Send a smaller copy.")
    try:
        try:
            return SketchFile(JPEG, _photo(Image.open(BytesIO(content), formats=_FORMATS)))
        except UnidentifiedImageError:
            if b"%PDF-" in content[:1024]:
                return SketchFile(PDF, _pdf(PdfReader(BytesIO(content))))
    except InputError:
        raise
    except (FileNotDecryptedError, DependencyError):
        raise InputError("The PDF is locked with a password. Save a copy without one.") from None
    except Image.DecompressionBombError:
        raise _too_many_pixels(MAX_JPEG_MEGAPIXELS) from None
    except Exception:
        # The decoders raise errors of every kind on a broken file.
        raise InputError("The file is damaged or incomplete. Save it again, and retry.") from None
    raise InputError(
        "The file is not a photo or a PDF that can be read. Use JPEG, PNG, HEIC or PDF; "
        "a document or a drawing can be exported as a PDF."
    )


def _too_many_pixels(limit: int) -> InputError:
    return InputError(f"The image has more than {limit} megapixels. Send a smaller copy.")


def _photo(image: Image.Image) -> bytes:
    pixels = image.width * image.height
    limit = MAX_JPEG_MEGAPIXELS if image.format in ("JPEG", "MPO") else MAX_MEGAPIXELS
    if pixels > limit * 10**6:
        raise _too_many_pixels(limit)
    if image.format == "TIFF" and getattr(image, "is_animated", False):
        raise InputError("Only one page of a TIFF could be kept. Save the scan as a PDF instead.")
    scale = min(1, math.sqrt(_KEPT_PIXELS / pixels), _LONGEST_SIDE / max(image.size))
    longest = round(max(image.size) * scale)
    image.draft(None, (math.ceil(image.width * scale), math.ceil(image.height * scale)))
    ImageOps.exif_transpose(image, in_place=True)
    if image.mode.startswith("I"):
        # Converting a 16-bit scan would clip all but its blackest lines to white.
        image = image.convert("I").point(lambda level: level / 256)
    image = image.convert("RGBA" if image.has_transparency_data else "RGB")
    image.thumbnail((longest, longest), Image.Resampling.LANCZOS)
    paper = Image.new("RGB", image.size, "white")
    paper.paste(image, mask=image if image.mode == "RGBA" else None)
    written = BytesIO()
    paper.save(written, "JPEG", quality=85, optimize=True)
    return written.getvalue()


def _pdf(reader: PdfReader) -> bytes:
    if not reader.pages:
        raise InputError("The PDF has no pages.")
    if len(reader.pages) > MAX_PAGES:
        raise InputError(f"The PDF has more than {MAX_PAGES} pages. Send only those for this part.")
    # Only the pages are copied, which leaves the author's name and any opening script behind.
    writer = PdfWriter()
    for page in reader.pages:
        writer.add_page(page, excluded_keys=_LEFT_OUT)
    written = BytesIO()
    writer.write(written)
    return written.getvalue()
