"""From an analysis to its pages, with the project and its results attached."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import date

from reportlab.platypus import Flowable, PageBreak

from engine.analysis import Analysis
from engine.calc.check import Notice
from engine.calc.progress import Progress, silent
from engine.calc.result import ItemResult
from engine.model.attached import PROJECT, RESULTS
from engine.model.file import dumps
from engine.model.project import Project
from engine.report.chapters import write_chapter, write_chapters
from engine.report.drafts import Drafts
from engine.report.front_page import front_page
from engine.report.layout import Paper, set_pages
from engine.report.shortening import MOST_PAGES, ranks_of
from engine.report.story import Entry, Story
from engine.report.typography import lacking_notice

PRINTING = "printing.json"
# In points: the contents' heading, half a line of them, and what the estimate of a report's length may be short by.
_CONTENTS, _ENTRY, _SLACK = 35, 5, 300


@dataclass(frozen=True)
class Printing:
    """What the pages hold that the project does not give. It is attached, so that they can be set again."""

    date: str
    warnings: tuple[str, ...] = ()  # of the long runs, and about fonts
    appended: tuple[tuple[int, str, int], ...] = ()  # the long runs in the contents: level, title and page
    appended_pages: int = 0
    omitted: tuple[str, ...] = ()  # what was left out to keep it short

    @classmethod
    def from_json(cls, content: bytes) -> Printing:
        tree = json.loads(content)
        appended = tuple((int(bool(level)), str(title), int(page)) for level, title, page in tree["appended"])
        return cls(
            str(tree["date"]),
            tuple(map(str, tree["warnings"])),
            appended,
            int(tree["appended_pages"]),
            tuple(map(str, tree.get("omitted", ()))),
        )


def font_notices(project: Project) -> list[str]:
    return lacking_notice(dumps(project).decode(), "typed")


def render(analysis: Analysis, extras: Sequence[ItemResult] = (), progress: Progress = silent) -> bytes:
    """`extras` are results of long runs, which are printed as further chapters. The signature fields are empty."""
    project = analysis.project
    loose_anchors = [anchor for anchor in project.anchors.values() if not anchor.lifting]
    has_more = extras or project.decks or loose_anchors or analysis.studies or project.report.comparisons
    story = _story(analysis, frozenset(), progress, Drafts())
    if project.report.length != "standard" or len(project.girders) != 1 or has_more:
        return _set(analysis, extras, story, progress)[0]
    # Each round leaves out more, so it ends. Setting the pages is slow, so their number is estimated first,
    # and a little more is left out than seems needed, to spare another round.
    page = Paper.named(project.report.paper).body_height
    while True:
        excess = story.length(page, _CONTENTS + _ENTRY * len(story.entries)) + _SLACK - (MOST_PAGES - 1) * page
        omitted = story.to_omit(excess + _SLACK * (excess > 0))
        if seems_to_fit := omitted == story.omitted:
            pdf, pages = _set(analysis, (), story, progress)
            if (omitted := story.to_omit((pages - MOST_PAGES) * page)) == story.omitted:
                return pdf
        story.drafts.start_over(was_set=seems_to_fit)
        story = _story(analysis, omitted, progress, story.drafts)


def _set(analysis: Analysis, extras: Sequence[ItemResult], story: Story, progress: Progress) -> tuple[bytes, int]:
    project = analysis.project
    own = len(story.entries)
    if extras and own:
        story.flowables.append(PageBreak())
        for extra in extras:
            write_chapter(story, f"{extra.noun}: {extra.name}", extra, project)
    theirs = (str(Notice(notice.text, notice.subject or extra.name)) for extra in extras for notice in extra.warnings)
    warnings = (*theirs, *font_notices(project))
    printing = Printing(date.today().isoformat(), warnings, omitted=tuple(sorted(story.omitted)))

    def attachments(places: Mapping[str, int], pages: int) -> dict[str, bytes]:
        appended = tuple((entry.level, entry.title, places[entry.key]) for entry in story.entries[own:])
        whole = replace(printing, appended=appended, appended_pages=pages + 1 - appended[0][2] if appended else 0)
        results, record = (json.dumps(tree).encode() for tree in (analysis.to_json(), asdict(whole)))
        return {PROJECT: dumps(project), RESULTS: results, PRINTING: record}

    return set_pages(project, _front(analysis, printing), story, attachments, progress)


def set_again(analysis: Analysis, printing: Printing) -> bytes:
    """The pages up to the long runs, as they were printed if `analysis` is theirs."""
    story = _story(analysis, frozenset(printing.omitted), silent, Drafts())
    story.entries += [
        Entry(level, title, f"absent{i}", page) for i, (level, title, page) in enumerate(printing.appended)
    ]
    story.absent_pages = printing.appended_pages
    return set_pages(analysis.project, _front(analysis, printing), story, lambda *_: {}, silent)[0]


def _story(analysis: Analysis, omitted: frozenset[str], progress: Progress, drafts: Drafts) -> Story:
    settings = analysis.project.report
    story = Story(
        settings.units,
        Paper.named(settings.paper).text_width,
        is_full=settings.length == "full",
        words=analysis.words,
        omitted=omitted,
        ranks=ranks_of(analysis.checks),
        drafts=drafts,
    )
    if settings.length != "summary":
        write_chapters(story, analysis, progress)
    return story


def _front(analysis: Analysis, printing: Printing) -> list[Flowable]:
    settings = analysis.project.report
    warnings = {str(notice): notice for notice in (*map(Notice, printing.warnings), *analysis.warnings)}
    paper = Paper.named(settings.paper)
    return front_page(
        analysis, list(warnings.values()), settings.date or printing.date, paper.text_width, paper.front_height
    )
