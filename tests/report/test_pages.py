import base64
import io
import re

import pypdfium2
import pytest
from PIL import Image

from engine.analysis import analyse
from engine.calc.blocks import Working
from engine.calc.errors import InputError
from engine.calc.formula import define, given, minimum, sqrt, total
from engine.calc.progress import Cancelled
from engine.calc.units import Unit
from engine.calc.working import working
from engine.model.edit import edit, rename
from engine.report.mathematics import Equation
from engine.report.rendering import render
from engine.report.shortening import deciding, governing
from engine.report.story import Story
from engine.report.write import write_report
from resources import EXAMPLES
from tests.support import project

SUMMARY = {("report", "length"): "summary"}


def pages(subject, changes=None):
    document = pypdfium2.PdfDocument(render(analyse(edit(subject, changes or {}))))
    return [page.get_textpage().get_text_range() for page in document]


def squeezed(text):
    return re.sub(r"\s", "", text)


@pytest.fixture(scope="module")
def full():
    return pypdfium2.PdfDocument(
        render(
            analyse(
                edit(
                    project("test-girder"),
                    {("report", "length"): "full", ("report", "units"): "US", ("report", "paper"): "Letter"},
                )
            )
        )
    )


@pytest.mark.parametrize("name", sorted(file.stem for file in EXAMPLES.iterdir()))
def test_every_example_has_a_one_page_summary_with_all_its_warnings(name):
    [page] = pages(project(name), SUMMARY)
    assert "Valid only if digitally signed" in page
    assert all(squeezed(notice.text) in squeezed(page) for notice in analyse(project(name)).warnings)


def test_pages_are_numbered_and_bookmarked_and_hold_no_pictures(full):
    assert full[0].get_size() == (612, 792)
    assert all(
        f"Page{i + 1}of{len(full)}" in squeezed(page.get_textpage().get_text_range()) for i, page in enumerate(full)
    )
    assert not any(each.type == pypdfium2.raw.FPDF_PAGEOBJ_IMAGE for page in full for each in page.get_objects())
    for mark in list(full.get_toc())[1:]:
        assert squeezed(mark.get_title()) in squeezed(full[mark.get_dest().get_index()].get_textpage().get_text_range())


def test_no_heading_is_stranded_and_nothing_leaves_the_margins(full):
    headings = {squeezed(mark.get_title()) for mark in full.get_toc()}
    for page in list(full)[3:]:
        text = page.get_textpage()
        assert squeezed(text.get_text_bounded(bottom=40, top=745).splitlines()[-1]) not in headings
        assert not text.get_text_bounded(left=612 - 46).strip()


def test_users_text_prints_as_typed():
    title = ("<b>Łukasz Иванов</b> & co " * 12)[:300]
    text = squeezed(
        "".join(
            pages(
                rename(project("anchors"), ("materials", "normal"), "<i>a&amp;b"),
                {("title",): title, ("report", "firm"): "\U000e0200 Ltd"},
            )
        )
    )
    assert squeezed(title) in text
    assert "Material:<i>a&amp;b" in text
    assert "[U+E0200]Ltd" in text
    assert "has1ofthecharacterstyped(U+E0200)" in text


def test_the_same_project_gives_the_same_text():
    assert pages(project("anchor-tests")) == pages(project("anchor-tests"))


def test_a_chapter_left_out_is_named():
    text = squeezed("".join(pages(project("anchors"), {("report", "left_out"): ["anchors/normal 70x35"]})))
    assert text.count("Anchor:normal70x35") == 1


def test_a_failure_just_over_one_is_printed_as_one():
    # The cone resists 12.7 · √34 · 70^1.5 = 43 370 N on the mean basis.
    [page] = pages(project("anchors"), SUMMARY | {("anchors", "normal 70x35", "tension"): 43_400})
    assert "1.01✖FAIL" in squeezed(page)


def test_a_long_formula_wraps():
    terms = [given(f"x_{i}", 1234.5 + i, Unit.NONE, "x") for i in range(40)]
    equation = Equation(working([define("y", sqrt(total(*terms)) / total(*terms), Unit.NONE, "y")])[-1], "SI")
    equation.wrap(400, 1000)
    assert len(equation._rows) > 4
    assert max(row.width for row in equation._rows) <= 400


def test_the_logo():
    Image.new("RGB", (60, 20)).save(picture := io.BytesIO(), "PNG")
    assert (
        len(pages(project("anchors"), SUMMARY | {("report", "logo"): base64.b64encode(picture.getvalue()).decode()}))
        == 1
    )
    with pytest.raises(InputError, match="must be a PNG or JPEG"):
        pages(project("anchors"), SUMMARY | {("report", "logo"): "AAAA"})


def test_cancelling_leaves_no_file(tmp_path):
    def cancel(update):
        if "page 2" in update.text:
            raise Cancelled

    with pytest.raises(Cancelled):
        write_report(project("anchors"), tmp_path / "r.pdf", progress=cancel)
    assert not list(tmp_path.iterdir())


def test_a_girder_can_be_rebuilt_from_the_printed_input():
    girder, section = ("girders", "G1"), ("sections", "main")
    changes = {
        (*girder, "length"): 19_203,
        (*girder, "bed"): {"length": 81_500, "seating": 6.5},
        (*girder, "handling", "transport_factor"): 1.75,
        (*girder, "bearing", "width"): 415,
        (*girder, "service", "total_deflection"): 333,
        (*girder, "stages", 1, "props"): [6400, 12_800],
        (*section, "strands", 4, "x"): [-52.5, 52.5],
        ("materials", "girder concrete", "heat_curing"): {"temperature": 55, "hours": 9},
    }
    text = squeezed("".join(pages(project("floor-girder"), changes)))
    for line in (
        "Length 19.203 m",
        "Lifting points 1; 18.2 m",
        "Casting bed: length 81.5 m",
        "wedge draw-in 6.5 mm",
        "transport 1.75",
        "Bearings: width 415 mm",
        "span over 333",
        "6.4; 12.8",
        "−52.5; 52.5",
        "(279.4; 177.8) (88.9; 368.3)",
        "Cement class R",
        "Heat curing: temperature 55 °C",
    ):
        assert squeezed(line) in text


def test_changed_parameters_stand_on_page_one():
    [page] = pages(project("floor-girder"), SUMMARY | {("parameters",): {"EN1992-2004": {"gamma_c": 1.4}}})
    assert "EN1992-1-1:2004withγc=1.4" in squeezed(page)


def test_many_stages_and_long_names_stay_within_the_margins():
    girder = ("girders", "G1")
    stages = [{"name": f"inspection {year}", "day": 18_250 + 365 * year, "action": "observe"} for year in range(1, 16)]
    stages[5]["name"] = "a long name " * 16
    changes = {(*girder, "stages", 5 + i): stage for i, stage in enumerate(stages)}
    changes |= {(*girder, "loads", 0, "name"): "finishes " * 22, ("report", "firm"): "line\n" * 60}
    for page in pypdfium2.PdfDocument(render(analyse(edit(project("floor-girder"), changes)))):
        text = page.get_textpage()
        assert not (text.get_text_bounded(right=46) + text.get_text_bounded(left=595 - 46)).strip()


def test_a_line_is_referred_to_only_if_its_values_are_the_same():
    story = Story("SI", 400)
    for value in (3, 3, 4):
        k = define("k", minimum(given("x", value, Unit.NONE, "x"), 2.5), Unit.NONE, "k")
        story.blocks([Working("", (define("y", 2 * k, Unit.NONE, "y"),))])
    assert [each._step.symbol for each in story.flowables if isinstance(each, Equation)] == ["k", "y", "y", "k", "y"]


def test_page_one_tells_what_was_assumed_from_what_is_outside_the_program():
    [page] = pages(project("floor-girder"), SUMMARY)
    _, assumed, unchecked, outside, provisions = re.split(
        r"Assumedforwantofinput|Notcheckedforwantofinput|Outsidethisprogram|Provisions\.", squeezed(page)
    )
    assert "atreleaseisanESTIMATE" in assumed
    assert ("Bearing" in unchecked, "Fire" in unchecked, "Fire" in outside) == (True, False, True)
    assert "unconfirmed(†)" in provisions
    assert all(
        squeezed(words) in squeezed(page) for words in ("Span 18 m", "fck = 50 MPa", "imposed 22 kN/m", "Camber:")
    )


def test_advice_stands_apart_from_failures():
    [page] = pages(project("floor-girder"), SUMMARY | {("girders", "G1", "stirrups", 0, "spacing"): 240})
    assert "PASS" in page
    assert re.search(r"Advice:exceeded,butnoruleofthiscode\.End-zone", squeezed(page))


def test_comparisons_are_printed_only_on_request_and_never_corrected_outside_their_tests():
    assert "All codes" not in "".join(pages(project("floor-girder"), {("report", "length"): "full"}))
    asked = squeezed("".join(pages(project("floor-girder"), {("report", "comparisons"): True})))
    assert ("Allcodes" in asked, "Nomodelerrorisapplied" in asked, "Correctedestimate" in asked) == (True, True, False)


def test_a_screening_ratio_is_no_governing_check():
    analysis = analyse(project("floor-girder"))
    screenings = [check for check in analysis.checks if check.is_screening]
    highest, others = governing(deciding(analysis.checks))
    assert max(check.utilisation for check in screenings) > highest[-1].utilisation
    assert not {*screenings} & {*highest, *others}
