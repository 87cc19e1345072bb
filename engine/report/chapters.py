"""What the report holds after page one, and in which order."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from engine.analysis import Analysis
from engine.calc.blocks import Block, Column, Fact, Facts, Table, Text, Topic
from engine.calc.check import Status
from engine.calc.editions import IN_KIPS
from engine.calc.parameters import Parameter
from engine.calc.progress import Progress, Update
from engine.calc.result import ItemResult
from engine.calc.secondary_sources import explained
from engine.calc.units import with_display_units
from engine.codes.annexes import applied
from engine.model.project import Project
from engine.report.checks import UNCONFIRMED, checks_table, unworked_table
from engine.report.overview import clauses_used
from engine.report.shortening import MOST_PAGES, Need, key_of, shortened_in_words
from engine.report.story import Story

_SAVED_OF_A_CHECK = 0.85
NOUNS = {
    "materials": "Material",
    "sections": "Section",
    "girders": "Girder",
    "decks": "Deck",
    "anchors": "Anchor",
    "studies": "Study",
}


def chapter_keys(project: Project) -> dict[str, str]:
    """The chapters that can be left out, by the key that `report.left_out` holds."""
    return {f"{group}/{name}": f"{noun}: {name}" for group, noun in NOUNS.items() for name in getattr(project, group)}


def write_chapters(story: Story, analysis: Analysis, progress: Progress) -> None:
    project = analysis.project
    settings, titles = project.report, chapter_keys(analysis.project)
    story.heading(0, "Basis of the calculation")
    left_out = [titles[key] for key in settings.left_out if key in titles]
    story.blocks(story.drafts.known(_basis, lambda: list(_basis(analysis, left_out))))
    story.blocks([Text(shortened_in_words(story.omitted))] * bool(story.omitted))
    items = [(titles[f"{group}/{item.name}"], group, item) for group, item in analysis.items()]
    items = [each for each in items if each[0] not in left_out]
    # A standard report has little to say of each material, so they share a chapter.
    materials = [each for each in items if each[1] == "materials" and not story.is_full]
    if materials:
        story.heading(0, "Materials")
    for title, _, item in materials:
        story.heading(1, title)
        for topic, blocks in _topics(story, title, item, project):
            _write_topic(story, f"{title}/{topic.title}", Need.INPUT, blocks)
    for number, (title, _, item) in enumerate(items[len(materials) :]):
        progress(Update(0.05 + 0.55 * number / len(items), title))
        write_chapter(story, title, item, project)


def write_chapter(story: Story, title: str, item: ItemResult, project: Project) -> None:
    story.heading(0, title)
    for topic, blocks in _topics(story, title, item, project):
        story.heading(1, topic.title)
        _write_topic(story, f"{title}/{topic.title}", Need.INPUT if topic.is_input else Need.TOPIC, blocks)
    made = [check for check in item.checks if check.utilisation is not None]
    groups = {
        group: [check for check in made if check.group == group] for group in dict.fromkeys(c.group for c in made)
    }
    if made:
        story.heading(1, "Summary of the checks")
        story.table(checks_table("", ((check.title, check) for checks in groups.values() for check in checks)))
    unworked = [check for checks in groups.values() for check in checks if f"{title}/{check.id}" in story.omitted]
    if unworked:
        story.table(unworked_table(unworked, story.units))
    for group, listed in groups.items():
        if not (checks := [check for check in listed if check not in unworked]):
            continue
        story.heading(1, f"Checks: {group[:1].lower()}{group[1:]}" if group else "Checks")
        for check in checks:
            derivation = story.drafts.known((title, check.id), partial(item.derivation, check))
            # Its row among those that are not worked, and what later checks took from it, still need room.
            with story.may_omit(f"{title}/{check.id}", story.ranks.get(key_of(check)), _SAVED_OF_A_CHECK):
                story.check(check, derivation)
    for status in (Status.NOT_CHECKED, Status.NOT_APPLICABLE):
        by_reason: dict[str, list[str]] = {}
        for check in (check for check in item.checks if check.status is status):
            by_reason.setdefault(check.reason, []).append(check.title + f" ({check.citation})" * bool(check.citation))
        if rows := tuple(
            ("; ".join(titles), with_display_units(why, story.units)) for why, titles in by_reason.items()
        ):
            story.heading(1, status.value.capitalize())
            story.table(Table("", (Column("Check"), Column("Why")), rows))


def _write_topic(story: Story, key: str, need: Need, blocks: Sequence[Block]) -> None:
    if key in story.omitted:
        story.blocks([Text(f"It is left out to keep within {MOST_PAGES} pages. The full report has it.", "note")])
        return
    with story.may_omit(key, (need, 0)):
        story.topic(blocks)


def _topics(story: Story, chapter: str, item: ItemResult, project: Project) -> Iterator[tuple[Topic, Sequence[Block]]]:
    """The mean basis is itself a comparison with tests."""
    settings, basis = project.report, project.basis
    is_full = settings.length == "full"
    wanted = {"standard": True, "full": is_full, "on request": settings.comparisons or basis == "mean", "never": False}
    for topic in item.topics():
        if not wanted[topic.report]:
            continue
        if blocks := story.drafts.known((chapter, topic.title), topic.build if is_full else topic.brief or topic.build):
            yield topic, blocks


def _basis(analysis: Analysis, left_out: list[str]) -> Iterator[Block]:
    project, code = analysis.project, analysis.code
    if project.notes:
        yield Text(project.notes)
    in_kips = bool(code.own_standards & IN_KIPS)
    worked = "kip, in, ksi and days" if in_kips else "lb, in, psi and days"
    worked = "N, mm, MPa and days" if project.report.units == "SI" else worked
    yield Text(
        "Tension, sagging moment and downward deflection are positive. x runs from a girder's left end, y upward "
        f"from the section's origin, and days count from casting. Formulas are worked in {worked}, with as many "
        "digits as it takes to recompute each line. A symbol is the cited clause's, and means what the note beside "
        "it says. A value with no origin in brackets is calculated: from the geometry, or in the table before it. "
        "The project is attached to this file, which GeoGirder opens."
    )
    if in_kips:
        yield Text(
            "This code is written in kip and ksi. Its constants are converted exactly, so units change no result."
        )
    elif project.report.units == "US" and code.edition.system != "US":
        yield Text("This code is written in SI units. Its constants govern, and its empirical lines stay in N and mm.")
    yield Text(
        "No provision was compared with an official copy of the standard. Each check names the secondary source whose "
        f"numbers it agrees with; {UNCONFIRMED} marks a provision that has none. A borrowed clause is another "
        "standard's, standing in where this code's rule is not known. Advice is a rule that this code does not have, "
        "and never fails a design."
    )
    if sources := explained(clause.checked_against for clause in clauses_used(analysis, with_practice=True)):
        yield Table("Secondary sources", (Column("Cited as"), Column("What it is")), tuple(sources.items()))
    own = code.own_standards | code.bridges.standards
    known = code.parameters_of(bool(project.decks)).values()
    printed = [each for each in known if not each.group or each.key in code.overrides]
    facts = (_in_words(each, Fact.of(code.materials.value_of(each), own)) for each in printed)
    if project.materials:
        yield Facts(f'Parameters of {code.title} (those changed for this project are marked "input")', tuple(facts))
    if annex := applied(project):
        by_source: dict[str, list[str]] = {}
        for key, each in annex.values.items():
            by_source.setdefault(each.source or "not confirmed", []).append(f"{key} = {each.value:g}")
        sourced = tuple((source, ", ".join(values)) for source, values in by_source.items())
        yield Table(f"{annex.name}, in N, mm and MPa", (Column("Checked against"), Column("Values")), sourced)
        if annex.notes:
            yield Text(annex.notes, "note")
    if left_out:
        yield Text(
            f"These chapters are left out; page one still covers their checks: {'; '.join(left_out)}.", "warning"
        )


def _in_words(parameter: Parameter, fact: Fact) -> Fact:
    """A switch is typed as 0 or 1, and read as no or yes."""
    if not (parameter.is_whole and parameter.high == 1 and fact.label.startswith("1 ")):
        return fact
    return replace(fact, label=fact.label[2:].replace("_", ""), value="yes" if fact.value else "no", symbol="")
