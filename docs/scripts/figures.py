"""Draw the figures of the method pages: the window's own plots and drawings of the examples.

.venv/bin/python docs/scripts/figures.py [PAGE ...]
"""

import os
import sys
import tempfile
from functools import cache
from typing import NamedTuple

from PIL import Image
from PySide6.QtGui import QImage, QPainter
from PySide6.QtTest import QTest

import resources
from engine.analysis import analyse
from engine.calc.blocks import Explorer
from engine.calc.drawing import Drawing
from engine.calc.plot import Plot
from engine.calc.rewording import reworded
from engine.codes.words import words_of
from engine.model.file import load
from engine.results.fe.runs import run_load_test
from engine.results.studies.on_request import long_studies, run_study
from gui.application import application
from gui.widgets.drawing_view import DrawingView
from gui.widgets.plot_view import PlotView

WIDTH, COLOURS = 720, 96


class Figure(NamedTuple):
    example: str
    item: str  # its group and its name; or `fe`, a girder and its load test
    topic: str  # empty for any
    title: str  # how that of the plot or drawing begins
    height: int = 300


FIGURES = {
    "materials": Figure("test-girder", "materials/girder mix", "Creep and shrinkage", "Creep"),
    "sections": Figure("floor-girder", "sections/main", "Ultimate moment", "At failure", 230),
    "loads": Figure("floor-girder", "girders/G1", "Moment and shear", "Shear"),
    "girders": Figure("floor-girder", "girders/G1", "Camber and deflection", "Deflection at midspan"),
    "checks": Figure("floor-girder", "girders/G1", "Magnel diagram", "Magnel", 360),
    "ultimate": Figure("floor-girder", "girders/G1", "Resistance", "Shear against"),
    "pre-dimensioning": Figure("pre-dimensioning", "studies/span and load", "", "Span and load"),
    "anchors": Figure("anchors", "anchors/geopolymer 40x35", "Cone models", "Mean cone", 340),
    "model-error": Figure("anchor-tests", "studies/anchor tests", "Plots", "Test against"),
    "uncertainty": Figure("test-girder-as-cured", "studies/After the yard", "", "Camber and deflection"),
    "decks": Figure("bulb-tee-bridge", "decks/Bridge", "Governing position", "Plan"),
    "aashto": Figure("bulb-tee-bridge", "decks/Bridge", "Prestress and losses", "Loss by cause"),
    "practice": Figure("us-girder", "girders", "Resistance", "Shear against"),
    "continuity": Figure("continuous-twins", "decks/geopolymer", "Restraint", "Restraint over"),
    "torsion": Figure("ledge-beam", "girders/LB1", "Torsion", "Lines of action", 340),
    "details": Figure("dapped-double-tee", "girders/DT1", "Dapped ends", "Struts and ties"),
    "finite-elements": Figure("test-girder", "fe/test girder/shear", "Failure", "", 180),
    "finite-elements-tests": Figure("test-girder", "fe/test girder/shear", "Curve", "Load against"),
}


@cache
def project_of(example):
    return load(resources.EXAMPLES / f"{example}.geogirder")


@cache
def analysis_of(example):
    return analyse(project_of(example))


def result_of(figure):
    """A group without a name stands for its first item."""
    project, (group, *names) = project_of(figure.example), figure.item.split("/")
    if group == "fe":
        return run_load_test(project, *names, preview=True)
    if group == "studies" and names[0] in long_studies(project):
        return run_study(project, names[0], workers=1)
    results = getattr(analysis_of(figure.example), group)
    return results[names[0] if names else next(iter(results))]


def pictures_in(blocks):
    for block in blocks:
        if isinstance(block, Explorer):
            yield from pictures_in(block.at_defaults())
        elif isinstance(block, Plot | Drawing):
            yield block


def draw(page, figure):
    project = project_of(figure.example)
    topics = (topic for topic in result_of(figure).topics() if figure.topic in ("", topic.title))
    block = next(each for topic in topics for each in pictures_in(topic.build()) if each.title.startswith(figure.title))
    block, units = reworded(block, words_of(project)), project.report.units
    view = PlotView(block, units, fills=True) if isinstance(block, Plot) else DrawingView(block, units)
    view.resize(WIDTH, figure.height)
    view.show()
    QTest.qWait(100)  # for the axes to find their widths
    image = QImage(view.size(), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        view.paint(painter)
    view.close()
    image.save(file := str(resources.MANUAL / "figures" / f"{page}.png"))
    Image.open(file).convert("RGB").quantize(COLOURS, Image.Quantize.MAXCOVERAGE).save(file, optimize=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as os.environ["GEOGIRDER_HOME"]:
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        app = application()
        (resources.MANUAL / "figures").mkdir(exist_ok=True)
        for page in sys.argv[1:] or FIGURES:
            draw(page, FIGURES[page])
