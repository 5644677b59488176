"""The library's figures in Chromium, in the site's type, as wide as a phone shows them."""

from base64 import b64encode
from pathlib import Path

import pytest
from django.contrib.staticfiles import finders

from problems.library import library_names
from tests.support.problems.typeset import every_drawing, library

FAULTS = """() => [...document.querySelectorAll("svg")].flatMap(svg => {
  const view = svg.viewBox.baseVal, faults = [];
  const labels = [...svg.querySelectorAll("text")].map(text => {
    // From the tops of capitals to the feet of subscripts, without the font's leading.
    const {x, width} = text.getBBox(), base = text.y.baseVal[0].value;
    return {said: text.textContent, left: x, right: x + width, top: base - 9, foot: base + 3};
  });
  const inked = [...svg.querySelectorAll("polyline, polygon")].flatMap(shape => {
    const corners = [...shape.points];
    if (shape.tagName == "polygon") corners.push(corners[0]);
    return corners.slice(1).flatMap((to, index) => {
      const from = corners[index], count = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y));
      return shape.getAttribute("stroke") == "none" ? [] : Array.from({length: count}, (_, step) =>
        [from.x + (to.x - from.x) * step / count, from.y + (to.y - from.y) * step / count]);
    });
  });
  if (13.5 * 350 / view.width < 11) faults.push("lettering under 11 px");
  labels.forEach((a, index) => {
    if (a.left < view.x || a.right > view.x + view.width) faults.push(`${a.said} is cut off`);
    if (inked.some(([x, y]) => a.left < x && x < a.right && a.top < y && y < a.foot))
      faults.push(`a line crosses ${a.said}`);
    for (const b of labels.slice(index + 1))
      if (a.left < b.right && b.left < a.right && a.top < b.foot && b.top < a.foot)
        faults.push(`${a.said} overlaps ${b.said}`);
  });
  return faults.map(fault => `seed ${svg.parentNode.title}: ${fault}`);
})"""


def font_face(file, style):
    data = b64encode(Path(finders.find(f"fonts/text/{file}")).read_bytes()).decode()
    return f"@font-face {{font-family: Text; font-style: {style}; src: url(data:;base64,{data})}}"


def extremes(name):
    """The defaults, 20 variants, and those of 150 that hold the least or the most of any given."""
    default, *drawn = (library(name, seed) for seed in (None, *range(150)))
    yield from (default, *drawn[:20])
    seeds = set()
    for given in default.problem.graph.inputs:
        if isinstance(default.solution.values.get(given), float):
            sizes = [variant.solution.values[given] for variant in drawn]
            seeds |= {sizes.index(min(sizes)), sizes.index(max(sizes))}
    yield from (drawn[seed] for seed in sorted(seeds) if seed >= 20)


@pytest.mark.parametrize("name", library_names())
def test_no_label_is_crossed_overlapped_cut_off_or_too_small(browser, name):
    faces = font_face("SourceSerifPro-Regular.ttf", "normal")
    faces += font_face("SourceSerifPro-It.ttf", "italic")
    seeds = {svg: variant.seed for variant in extremes(name) for svg in every_drawing(variant)}
    figures = [f'<div title="{seed}">{svg}</div>' for svg, seed in seeds.items()]
    assert figures
    with browser.new_page() as page:
        style = f"<style>{faces} svg {{font-family: Text; width: 350px}}</style>"
        page.set_content(style + "".join(figures))
        page.evaluate("Promise.all([...document.fonts].map(font => font.load()))")
        assert page.evaluate(FAULTS) == []
