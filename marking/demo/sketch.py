"""What a simulated student attaches to an open part."""

from io import BytesIO

from PIL import Image, ImageDraw

from marking.assignments.work.sketch_files import JPEG


def moment_diagram() -> dict[str, object]:
    """Draws a beam and its bending moments, and returns the fields of a `Sketch`."""
    image = Image.new("RGB", (720, 420), "#fbfaf5")
    pen, ink = ImageDraw.Draw(image), "#28324a"
    places = (70, 190, 360, 530, 650)
    pen.line([(70, 120), (650, 120)], ink, 5)
    for x, letter in zip(places, "ABCDE", strict=True):
        pen.text((x + 14, 88), letter, ink, font_size=22)
        if letter in "AE":
            pen.polygon([(x, 122), (x - 14, 146), (x + 14, 146)], outline=ink, width=2)
        else:
            pen.line([(x, 50), (x, 116), (x - 8, 100), (x, 116), (x + 8, 100)], ink, 3)
    pen.polygon(list(zip(places, (200, 290, 345, 290, 200), strict=True)), outline=ink, width=3)
    pen.text((70, 376), "Bending moment (a simulated student's sketch)", ink, font_size=20)
    image.save(file := BytesIO(), "JPEG")
    return {"name": "simulated-sketch.jpg", "content_type": JPEG, "content": file.getvalue()}
