"""Files that people upload: photos, PDFs, workbooks and class lists."""

from io import BytesIO

from openpyxl import Workbook
from PIL import Image, ImageDraw
from pypdf import PdfWriter
from pypdf.actions import JavaScript

from tests.support.paths import DATA

ROSTERS = DATA / "rosters"


def photo(form="PNG", mode="RGB", size=(80, 40), **options):
    """White, with a black square at the top left."""
    image = Image.new("RGB", size, "white")
    ImageDraw.Draw(image).rectangle((0, 0, 19, 19), "black")
    written = BytesIO()
    image.convert(mode).save(written, form, **options)
    return written.getvalue()


def pdf(pages=1, password=None):
    writer = PdfWriter()
    for _ in range(pages):
        writer.add_blank_page(595, 842)
    writer.add_metadata({"/Author": "Student One"})
    writer.add_open_action(JavaScript("app.alert(1)"))
    if password is not None:
        writer.encrypt(password, "owner", algorithm="AES-128")
    written = BytesIO()
    writer.write(written)
    return written.getvalue()


def saved(book):
    file = BytesIO()
    book.save(file)
    return file.getvalue()


def workbook(*rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    return book
