import pytest

from problems.typeset.prose import Prose
from tests.support.problems.typeset import bar, parsed, words


def line(text, **settings):
    return Prose(bar(**settings)).line(text)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("{b}", "120.125\xa0mm"),
        ("{third}", "40.04\xa0mm"),
        ("{f_y}", "275\xa0N/mm²"),
        ("{section}", "UB\xa0610×178×82"),
        ("{section.I_y}", "55\u202f900\xa0cm⁴"),
    ],
)
def test_a_placeholder_is_its_value_and_cannot_break(text, shown):
    assert line(text) == shown


def test_a_value_set_by_hand_is_shown_as_it_was_set():
    assert line("{b}, {third}", b="0.123456 m", third="41.23456") == "0.123456\xa0m, 41.23456\xa0mm"


def test_a_value_is_never_markup():
    assert words(line("{finish}")) == "<b>*hot*</b> $t$"
    assert words(line("$t + {finish}$")) == "$t + <b>*hot*</b> $t$$"


@pytest.mark.parametrize("text", ["{N_Rd}", "{spare}", "$x = {N_Rd}$", "{unknown}"])
def test_a_key_is_not_filled_in(text):
    assert words(line(text)) == text


def test_a_solution_may_fill_in_a_key():
    assert words(Prose(bar(), reveals_keys=True).line("{N_Rd}")) == "330.3 kN"


@pytest.mark.parametrize(
    "text",
    [
        "<script>alert(1)</script>",
        "<img src=x onerror=alert(1)>",
        "[a](javascript:alert(1))",
        "[a](JaVaScRiPt&#58;alert(1))",
        "<javascript:alert(1)>",
        "[a](data:image/png;base64,AAAA)",
        "![a](photo.png)",
        "# Heading",
    ],
)
def test_html_images_and_unsafe_links_stay_text(text):
    assert [element.tag for element in parsed(Prose(bar()).paragraphs(text)).iter()] == ["div", "p"]


def test_markdown_has_emphasis_and_web_links():
    html = '<strong>Read</strong> <a href="https://example.org/a">this</a>'
    assert line("**Read** [this](https://example.org/a)") == html


@pytest.mark.parametrize(
    ("text", "seen"),
    [
        ("$b*t*f_y$", "btfy"),
        ("$N_Rd$", "Npl,Rd"),
        ("$gamma_Q$", "γQ"),
        ("$m_2 = 0$", "m2=0"),
        ("$a = b = c <= 2$", "a=b=c≤2"),
        ("$x = 1 if n = 2 else 0$", "x={1if n=20otherwise"),
        ("$t = {t}$", "t=10 mm"),
    ],
)
def test_dollars_enclose_a_formula(text, seen):
    html = line(text)
    assert html.startswith("<math>")
    assert words(html) == seen


@pytest.mark.parametrize("text", ["$5 or $6", "$5-$6", "from $5 to 6 $", "costs $5", "$a +$", "$$"])
def test_other_dollars_stay_text(text):
    assert line(text) == text


def test_a_price_does_not_swallow_the_formula_after_it():
    assert words(line("At $5 a metre, $b*t$ costs **more**")) == "At $5 a metre, bt costs more"


def test_plain_text_has_values_and_no_markup():
    assert Prose(bar()).plain("A *bar*\n{t} thick, $b$ wide\n") == "A bar 10\xa0mm thick, b wide"
    assert Prose(bar()).plain("") == ""
