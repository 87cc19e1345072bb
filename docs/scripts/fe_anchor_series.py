"""Write docs/methods/finite-elements-anchors.md: the concrete models on the anchor paper's five series.

Run from the project's root: python -m docs.scripts.fe_anchor_series
"""

import math

from engine.anchors.published import SOURCE, TESTS
from engine.fe.record import Ending
from engine.model.edit import edit
from engine.model.file import load
from engine.results.fe.runs import run_anchor
from resources import EXAMPLES, MANUAL

MODELS = ("rotating crack", "damaged plasticity")
# The paper's finite element results in kN, from its Tables 9 to 12.
NORMAL = (27.0, 28.6, 33.4, 69.9, 70.2, 72.2, 100.8, 111.6)
CRACKED = {40: (16.7, 16.4, 11.9), 70: (48.5, 47.5, 41.4), 90: (78.4, 77.2, 74.5)}
SLOPED = {"geopolymer": {40: 17.7, 70: 46.5, 90: 75.4}, "normal": {40: 28.6, 70: 70.2, 90: 100.8}}
# Embedment, shank and head, then the result in each concrete.
HEADS = (
    (40, 10, 12, 13.9, 24.4),
    (40, 10, 14, 14.4, 26.5),
    (70, 14, 17.5, 36.1, 54.1),
    (70, 14, 21, 37.7, 58.6),
    (90, 20, 24.5, 62.2, 91.6),
    (90, 20, 29, 67.7, 94.2),
)


def row(label, published, material, embedment, shank=14, head=35, **settings):
    anchor = {"material": material, "embedment": embedment, "shank_diameter": shank, "head_diameter": head}
    anchor |= {"support_radius": 270, "surface_crack": "crack_radius" in settings}
    cells = [f"{material} {embedment:g}, {shank:g}/{head:g}{label}", f"{published:.1f}"]
    for model in MODELS:
        changes = {("anchors", "a"): anchor, ("fe", "anchor"): {"concrete": model, **settings}}
        result = run_anchor(edit(load(EXAMPLES / "anchors.geogirder"), changes), "a")
        peak, mark = result.peak_load / 1e3, "" if result.run.ending is Ending.PEAK else "*"
        cells += [f"{peak:.1f}{mark}", f"{peak / published:.2f}", f"{result.beside['cone_angle'].value:.0f}°"]
    print(cells, flush=True)
    return f"| {' | '.join(cells)} |"


def table(title, against, rows):
    models = "Rotating crack | ratio | cone | Plasticity | ratio | cone"
    head = f"| Concrete and embedment, shank/head | {against} | {models} |"
    return "\n".join([f"## {title}\n", head, "| --- " * 8 + "|", *rows, ""])


def tested(material, loads):
    for test, published in zip(TESTS, loads, strict=True):
        yield row("", published, material, test.embedment, test.shank_diameter, test.head_diameter)


def cohesive(material, embedment, shank=14, head=35, support=270, **settings):
    anchor = {"material": material, "embedment": embedment, "shank_diameter": shank, "head_diameter": head}
    anchor |= {"support_radius": support, "surface_crack": "crack_radius" in settings}
    changes = {("anchors", "a"): anchor, ("fe", "anchor"): settings}
    return run_anchor(edit(load(EXAMPLES / "anchors.geogirder"), changes), "a")


def cells_of(label, published, found):
    """`published` is in kN."""
    mark, split = "" if found.run.ending is Ending.PEAK else "*", found.beside["split_peak_load"].value
    cells = [
        label,
        f"{published:.1f}",
        f"{found.peak_load / 1e3:.1f}{mark}",
        f"{found.peak_load / 1e3 / published:.2f}",
    ]
    print(cells, flush=True)
    return [*cells, f"{split / 1e3 / published:.2f}" if split else "*"]


def cohesive_table(title, first, against, rows, *further):
    heads = [first, against, "Cohesive crack", "ratio", "With radial cracks", *further]
    lines = (f"| {' | '.join(row)} |" for row in (heads, ["---"] * len(heads), *rows))
    return "\n".join([f"## {title}\n", *lines, ""])


def cohesive_tests():
    """The peak on each mesh, for the tests of the middle size; on the default one for all."""
    meshes = {"h_ef/9": {"divisions": 9}, "h_ef/36": {"divisions": 36}}
    meshes |= {f"Tilted {tilt}°": {"mesh_tilt": tilt} for tilt in (20, 35)}
    rows = []
    for test in TESTS:
        sizes = ("geopolymer", test.embedment, test.shank_diameter, test.head_diameter)
        found = cohesive(*sizes)
        cells = cells_of("{1}, {2}/{3}".format(*sizes), test.peak_load / 1e3, found)
        peaks = (cohesive(*sizes, **each).peak_load if test.size == "2.5T" else 0 for each in meshes.values())
        cone = f"{found.beside['cone_angle'].value:.0f}°"
        rows.append([*cells, cone, *(f"{peak / 1e3:.1f}" if peak else "" for peak in peaks)])
    return cohesive_table("Cohesive crack: the eight tests", "Embedment, shank/head", "Test", rows, "cone", *meshes)


def cohesive_series():
    for test, published in zip(TESTS, NORMAL, strict=True):
        sizes = ("normal", test.embedment, test.shank_diameter, test.head_diameter)
        yield cells_of("B: {} {}, {}/{}".format(*sizes), published, cohesive(*sizes))
    for depth, loads in CRACKED.items():
        label = f"C: geopolymer {depth}, 14/35, crack at 1.5 h_ef"
        yield cells_of(label, loads[-1], cohesive("geopolymer", depth, crack_radius=1.5))
    for depth, published in SLOPED["geopolymer"].items():
        yield cells_of(
            f"D: geopolymer {depth}, 14/35, sloped 20°", published, cohesive("geopolymer", depth, head_slope=20)
        )
    for depth, shank, head, published, _ in HEADS:
        yield cells_of(f"E: geopolymer {depth}, {shank}/{head}", published, cohesive("geopolymer", depth, shank, head))


def cohesive_sizes():
    """Against the concrete capacity design model times its factor for the head's size, which sum up many tests."""
    for depth in (50, 100, 200, 400):
        shank, head = 0.16 * depth, 0.35 * depth
        found = cohesive("normal", depth, shank, head, support=None)
        ccd = found.beside["ccd"].value
        factor = (math.pi / 4 * (head**2 - shank**2) / (ccd / (15 * 34))) ** 0.1
        yield cells_of(f"{depth}, {shank:g}/{head:g}", ccd * factor / 1e3, found)


def cohesive_tables():
    yield cohesive_tests()
    first = "Series, concrete and embedment, shank/head"
    yield cohesive_table("Cohesive crack: the paper's other series", first, "Paper's FE", cohesive_series())
    against = "CCD with the head's factor"
    yield cohesive_table("Cohesive crack: normal concrete, by size", "Embedment, shank/head", against, cohesive_sizes())


def tables():
    yield from cohesive_tables()
    yield table(
        "Smeared cracks: the eight tests (series A)",
        "Test",
        tested("geopolymer", [test.peak_load / 1e3 for test in TESTS]),
    )
    yield table("Smeared cracks: normal concrete (series B)", "Paper's FE", tested("normal", NORMAL))
    cracks = (
        row(f", crack at {radius:g} h_ef", published, "geopolymer", depth, crack_radius=radius)
        for depth, loads in CRACKED.items()
        for radius, published in zip((0.5, 1.0, 1.5), loads, strict=True)
    )
    yield table("Smeared cracks: surface cracks (series C)", "Paper's FE", cracks)
    sloped = (row("", load, mix, depth, head_slope=20) for mix in SLOPED for depth, load in SLOPED[mix].items())
    yield table("Smeared cracks: heads sloped at an assumed 20° (series D)", "Paper's FE", sloped)
    heads = (row("", loads[i], mix, depth, d, dh) for i, mix in enumerate(SLOPED) for depth, d, dh, *loads in HEADS)
    yield table("Smeared cracks: small and medium heads (series E)", "Paper's FE", heads)
    meshes = (
        row(f", h_ef/{divisions}", test.peak_load / 1e3, "geopolymer", test.embedment, divisions=divisions)
        for test in TESTS
        if test.size == "2.5T"
        for divisions in (12, 27)
    )
    yield table("Smeared cracks: other meshes", "Test", meshes)


if __name__ == "__main__":
    opening = (
        f"# Anchor finite elements against {SOURCE}\n\n"
        "Peak loads in kN and sizes in mm, with default settings (flat heads, elements of h_ef/18) unless a row says\n"
        "otherwise. A ratio above 1 is unsafe; * marks a run that found no peak. The tested cones lay at 19° to 23°.\n"
        "[The comparison](finite-elements-tests.md) sums them up. Made by `python -m docs.scripts.fe_anchor_series`.\n"
    )
    (MANUAL / "methods" / "finite-elements-anchors.md").write_text("\n".join([opening, *tables()]), encoding="utf-8")
