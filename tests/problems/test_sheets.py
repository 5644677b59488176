from dataclasses import astuple, replace

import pytest
from django.template import Context, Template

from problems.library import find_problem, library_names
from problems.sheets import question_sheet, solution_lines, typeset_feedback
from problems.typeset.markup import Html
from tests.support.problems.typeset import bar, library, parsed, words


def markup_in(value):
    if isinstance(value, Html):
        yield value
    elif isinstance(value, list | tuple):
        for item in value:
            yield from markup_in(item)


@pytest.mark.parametrize("name", library_names())
def test_sheets_are_well_formed_and_fit_a_strict_content_policy(name):
    for seed in (None, *range(20)):
        variant = library(name, seed)
        views = [question_sheet(variant), *solution_lines(variant).values()]
        for html in markup_in([astuple(view) for view in views]):
            for element in parsed(html).iter():
                assert not {"style", "id"} & {*element.attrib, element.tag.rpartition("}")[2]}
            assert "$" not in html
            assert "{" not in html.replace("<mo>{</mo>", "")


@pytest.mark.parametrize("name", library_names())
def test_a_question_does_not_depend_on_any_key(name):
    variant = library(name, 1)
    graph, values = variant.problem.graph, variant.solution.values
    steps = {step.id for step in graph.steps}
    keyless = {known: value for known, value in values.items() if not graph.behind([known]) & steps}
    assert len(keyless) < len(values)
    blind = replace(variant, solution=replace(variant.solution, values=keyless))
    assert question_sheet(blind) == question_sheet(variant)


def test_a_template_leaves_sheets_unescaped_and_escapes_the_rest():
    template = Template('{{ html }} {{ none|default:html }} {{ both|join:";" }} {{ cut }}')
    html = Html("<i>a</i>")
    page = template.render(Context({"html": html, "both": [html, "<"], "cut": html[:3]}))
    assert page == "<i>a</i> <i>a</i> <i>a</i>;&lt; &lt;i&gt;"


def test_data_has_label_symbol_and_value_but_a_word_or_section_has_no_symbol():
    sheet = question_sheet(
        bar("data: [{title: '{section}', show: [section.t_f, section, finish]}]")
    )
    assert words(sheet.data[0].title) == "UB 610×178×82"
    assert [tuple(map(words, astuple(row))) for row in sheet.data[0].rows] == [
        ("Flange thickness", "tf", "12.8 mm"),
        ("Section", "", "UB 610×178×82"),
        ("Finish", "", "<b>*hot*</b> $t$"),
    ]


def test_steps_without_an_ask_are_still_asked_and_only_numbers_have_symbols():
    more = "  - {id: strong_enough, verdict: 'N_Rd > 1[kN]'}\n  - {id: why, rubric: [text: a]}\n"
    steps = question_sheet(bar(more)).parts[0].steps
    assert [(words(step.ask), words(step.symbol), step.unit) for step in steps] == [
        ("Find Npl,Rd", "Npl,Rd", "kN"),
        ("Strong enough?", "", ""),
        ("Why", "", ""),
    ]


def test_keys_have_four_figures_and_their_units():
    lines = solution_lines(library("beam-ltb"))
    keys = [words(lines[step].key) for step in ("M_Ed", "P", "ltb_ok", "remedies")]
    assert keys == ["534.6 kNm", "222.8 kN", "No", ""]
    assert [marks for _, marks in lines["remedies"].rubric] == [1, 1]


def test_an_alternative_comes_with_its_note():
    (also,) = solution_lines(library("truss-angles"))["A_net"].also_accepted
    assert words(also).startswith(f"{(80 + 60 - 7 - 18) * 7} mm² (from the two legs")


def test_a_block_s_hints_take_its_suffix():
    assert "$F_cr_end$" in library("web-bearing").problem.graph.nodes["lambda_F_end"].hint


@pytest.mark.parametrize(
    ("text", "typeset"),
    [
        ("m₂: it looks as if h_w/t_f was not squared.", ["m2", "hw", "tf"]),
        ("λ̄_F,end: right method, using your F_cr, l_y,end.", ["λ¯F,end", "Fcr", "ly,end"]),
        ("A slip: a factor of P_B·a, or t_w², is a miss.", ["PB", "a", "tw"]),
        ("s was put in as h, not s. It's 3 s.", ["s"]),
        ("<script>h_w & “h_w” h_wide</script>", ["hw"]),
    ],
)
def test_feedback_has_its_symbols_typeset_and_the_rest_escaped(text, typeset):
    page = parsed(typeset_feedback(find_problem("web-bearing"), text))
    assert [(e.tag, "".join(e.itertext())) for e in page] == [("math", s) for s in typeset]
