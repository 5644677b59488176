import base64
import io
import random
import textwrap

import pytest
from PIL import Image

from checks.documents import FileError
from checks.errors import InputError
from problems.figures.kinds.image import image_text
from problems.sheets import question_sheet
from tests.support.problems.typeset import bar, parsed


def saved(picture, kind="PNG", **options):
    picture.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def noise(width, height):
    return Image.frombytes("RGB", (width, height), random.Random(1).randbytes(width * height * 3))


def opened(text):
    return Image.open(io.BytesIO(base64.b64decode(text)))


def shown(*texts):
    entry = "  - kind: image\n    caption: A joist\n    description: A photo\n    data: |\n{}\n"
    entries = "".join(entry.format(textwrap.indent(text, " " * 6)) for text in texts)
    figures = question_sheet(bar(f"figures:\n{entries}")).figures
    return [parsed(figure.svg).find(".//{*}image") for figure in figures]


def encoded(content):
    return base64.encodebytes(content).decode()


@pytest.mark.parametrize("kind", ["png", "jpeg"])
def test_an_image_is_drawn_whole_and_in_proportion(kind):
    content = saved(noise(40, 20), kind)
    (image,) = shown(encoded(content))
    assert image.get("href") == f"data:image/{kind};base64,{base64.b64encode(content).decode()}"
    assert float(image.get("width")) == 2 * float(image.get("height"))


def test_two_photographs_fit_in_a_file():
    text = image_text(saved(noise(1600, 1200), "JPEG"))
    assert 100_000 < len(base64.b64decode(text)) <= 300_000
    assert len(shown(text, text)) == 2


def test_a_file_has_no_more_room_for_text_than_before_its_images():
    with pytest.raises(FileError, match="longer than 200000 characters, images apart"):
        bar("# a comment\n" * 20_000)


def test_a_photograph_is_turned_upright_and_loses_its_metadata():
    exif = Image.Exif()
    exif.update({0x0112: 6, 0x013B: "The photographer"})
    content = saved(noise(40, 20), "JPEG", exif=exif)
    attached = opened(image_text(content))
    assert (attached.size, dict(attached.getexif())) == ((20, 40), {})
    (image,) = shown(encoded(content))
    assert opened(image.get("href").partition(",")[2]).size == (20, 40)


@pytest.mark.parametrize(
    ("mode", "colour", "level"), [("RGBA", (0, 0, 0, 0), 255), ("I;16", 257 * 90, 90), ("1", 0, 0)]
)
def test_a_drawing_stays_a_png_on_white(mode, colour, level):
    attached = opened(image_text(saved(Image.new(mode, (9, 9), colour))))
    assert (attached.format, attached.getpixel((4, 4))) == ("PNG", (level,) * 3)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a PNG or a JPEG"),
        (lambda: saved(noise(9, 9), "GIF"), "not a PNG or a JPEG"),
        (lambda: saved(noise(40, 40))[:900], "damaged or cut short"),
        (lambda: saved(Image.new("1", (8000, 8000))), "million pixels"),
    ],
)
def test_anything_else_is_refused_when_attached_or_loaded(content, cause):
    with pytest.raises(InputError, match=cause):
        image_text(content())
    with pytest.raises(FileError, match=cause):
        shown(encoded(content()))


def test_a_file_holds_the_image_itself_and_not_too_large_a_one():
    with pytest.raises(FileError, match="the image itself, in base64"):
        shown("photos/joist.png")
    with pytest.raises(FileError, match="larger than 300 kB"):
        shown(encoded(saved(noise(340, 340))))
