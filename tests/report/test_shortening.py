import re

import pypdfium2
from pytest import approx

from engine.analysis import analyse
from engine.calc.blocks import Column, Table
from engine.calc.check import Status, format_utilisation
from engine.model.edit import edit
from engine.report import rendering
from engine.report.rerun import rerun
from engine.report.shortening import abridged, deciding, governing
from tests.report.test_recomputing import recomputed_from_the_pages
from tests.support import project

GIRDER = ("girders", "G1")


def squeezed(text):
    return re.sub(r"\s", "", text)


def pages_of(pdf):
    with pypdfium2.PdfDocument(pdf) as document:
        return [squeezed(page.get_textpage().get_text_range()) for page in document]


def test_a_girder_that_fails_nearly_everything_keeps_to_25_pages_and_lists_each_failure():
    typed = project("us-girder")
    own = typed.girders["G1"]
    changes = {(*GIRDER, "loads", 1, "value"): 6 * own.loads[1].value, (*GIRDER, "handling", "lifting_factor"): 3}
    for i in range(26):
        changes[(*GIRDER, "loads", len(own.loads) + i)] = own.loads[0].model_dump(by_alias=True, exclude_unset=True) | {
            "name": f"services {i + 1}",
            "value": 0.5,
        }
    analysis = analyse(edit(typed, changes))
    pages = pages_of(pdf := rendering.render(analysis))
    failures = [check for check in analysis.checks if check.status is Status.FAIL]
    assert len(failures) >= 10
    assert len(pages) <= 25
    body = "".join(pages[1:])
    for check in failures:
        assert re.search(rf"{re.escape(squeezed(check.title))}.{{0,90}}{format_utilisation(check.utilisation)}✖", body)
        assert squeezed(check.limit.unit.text(check.limit.at(check.index), "US")) in body
    assert rerun(pdf).holds


def test_the_five_governing_checks_outlast_everything_else(monkeypatch):
    monkeypatch.setattr(rendering, "MOST_PAGES", 3)
    analysis = analyse(project("floor-girder"))
    pdf = rendering.render(analysis)
    highest = sorted(check.utilisation for check in analysis.checks if check.utilisation is not None)[-5:]
    assert recomputed_from_the_pages(pdf) == approx(highest, abs=0.0051)
    assert len(pages_of(pdf)) <= 8


def test_page_one_passes_over_no_check_that_is_higher_than_those_it_calls_the_highest():
    made = deciding(analyse(project("floor-girder")).checks)
    highest, others = governing(made)
    rest = [each.utilisation for each in made if each not in highest and not each.is_screening]
    assert min(check.utilisation for check in highest) >= max(rest)
    assert {"bending", "shear-reinforced"} <= {check.id for check in others}


def test_an_abridged_table_keeps_its_sum_and_counts_what_it_skips():
    rows = (*((f"row {i}", 1.0) for i in range(100)), ("Sum", 100.0))
    short = abridged(Table("", (Column("Row"), Column("Value")), rows)).rows
    [gap] = [label for label, value in short if value is None]
    assert (short[-1], len(short) - 1 + int(gap.split()[1])) == (rows[-1], 101)
