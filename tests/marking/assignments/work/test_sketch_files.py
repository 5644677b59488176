from io import BytesIO

import pytest
from PIL import Image
from pypdf import PdfReader

from checks.errors import InputError
from marking.assignments.work.sketch_files import MAX_BYTES, read_sketch
from tests.support.sample_files import pdf, photo


def kept(content):
    content_type, written = read_sketch(content)
    assert content_type == "image/jpeg"
    return Image.open(BytesIO(written))


def is_dark(image, *point):
    return image.convert("L").getpixel(point) < 128


@pytest.mark.parametrize(
    ("form", "mode"),
    [
        *((form, "RGB") for form in ("JPEG", "PNG", "HEIF", "AVIF", "WEBP", "BMP")),
        *(("JPEG", "CMYK"), ("JPEG", "L"), ("GIF", "P"), ("TIFF", "1"), ("PNG", "LA")),
    ],
)
def test_what_phones_and_scanners_write_is_read(form, mode):
    image = kept(photo(form, mode))
    assert image.size == (80, 40)
    assert is_dark(image, 8, 8)
    assert not is_dark(image, 60, 30)


@pytest.mark.parametrize("form", ["JPEG", "HEIF", "PNG"])
def test_a_photo_is_turned_upright_and_loses_its_metadata(form):
    exif = Image.Exif()
    exif[0x0112], exif[0x013B] = 6, "Student One"
    content = photo(form, exif=exif.tobytes(), comment=b"Student One")
    image = kept(content)
    assert image.size == (40, 80)
    assert is_dark(image, 32, 8)
    assert b"Student One" in content
    assert b"Student One" not in read_sketch(content).content


def test_a_large_photo_is_shrunk_but_a_long_strip_keeps_its_width():
    assert kept(photo("JPEG", size=(4000, 3000))).width == pytest.approx(2582, abs=2)
    assert kept(photo(size=(600, 6000))).size == (600, 6000)


@pytest.mark.parametrize(
    ("mode", "paper", "pencil"), [("RGBA", (0, 0, 0, 0), (0, 0, 0, 255)), ("I;16", 65535, 20000)]
)
def test_lines_stay_visible_on_a_clear_or_a_deep_background(mode, paper, pencil):
    drawing, written = Image.new(mode, (80, 40), paper), BytesIO()
    drawing.paste(Image.new(mode, (20, 20), pencil))
    drawing.save(written, "PNG")
    image = kept(written.getvalue())
    assert is_dark(image, 8, 8)
    assert not is_dark(image, 60, 30)


@pytest.mark.parametrize("content", [pdf(3), pdf(3, password="")], ids=["plain", "restricted"])
def test_a_pdf_keeps_its_pages_but_not_its_author_or_its_script(content):
    content_type, written = read_sketch(content)
    assert (content_type, len(PdfReader(BytesIO(written)).pages)) == ("application/pdf", 3)
    assert PdfReader(BytesIO(written)).metadata.author is None
    assert b"JavaScript" not in written


def blank_scan(size):
    written = BytesIO()
    Image.new("1", size).save(written, "PNG")
    return written.getvalue()


REFUSED = {
    "is empty": lambda: b"",
    "larger than 25 MB": lambda: bytes(MAX_BYTES + 1),
    "not a photo or a PDF": lambda: b'<svg xmlns="http://www.w3.org/2000/svg"><script/></svg>',
    "damaged or": lambda: photo("JPEG", size=(800, 400))[:2000],
    "or incomplete": lambda: pdf()[:200],
    "password": lambda: pdf(password="secret"),
    "more than 20 pages": lambda: pdf(21),
    "no pages": lambda: pdf(0),
    "64 megapixels": lambda: blank_scan((9000, 8000)),
    "one page of a TIFF": lambda: photo("TIFF", append_images=[Image.new("L", (9, 9))]),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause(cause):
    with pytest.raises(InputError, match=cause):
        read_sketch(REFUSED[cause]())
