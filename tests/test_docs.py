"""The manual's samples run, its links lead somewhere, and its generated pages are current."""

import json
import re
import runpy
import shlex
import shutil
import sys

import jsonschema
import pytest
from packaging.utils import canonicalize_name

from engine import cli
from engine.analysis import analyse
from engine.model.file import loads
from installer.build.licences import runtime_libraries
from resources import EXAMPLES, MANUAL
from tests.support import ROOT, path_of

PAGES = [ROOT / "README.md", *sorted(MANUAL.rglob("*.md"))]
GENERATORS = runpy.run_path(str(MANUAL / "scripts" / "reference_pages.py"))


def links(page):
    return re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8"))


def samples(page):
    return re.findall(r"^```(sh|python|json)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES[1:] if samples(page)], ids=lambda page: page.stem)
def test_samples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(EXAMPLES, tmp_path / "examples"))
    monkeypatch.setenv("GEOGIRDER_PASSWORD", "sample")
    for language, text in samples(page):
        if language == "python":
            exec(text, {"__name__": "sample"})
        elif language == "json" and '"format"' in text:
            assert analyse(loads(text.encode())).checks
        elif language == "json":  # a few keys, tried on the floor girder
            keys = json.loads(path_of("floor-girder").read_bytes()) | json.loads(f"{{{text}}}")
            assert analyse(loads(json.dumps(keys).encode())).checks
        for command, *arguments in (shlex.split(line, comments=True) for line in text.splitlines() if language == "sh"):
            assert (command, cli.run(arguments, None)) == ("geogirder", 0), arguments


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    assert [link for link in links(page) if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_to_headings_find_them(page):
    def headings(file):
        found = re.findall(r"^#+ (.+)", file.read_text(encoding="utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-")) for heading in found}

    wanted = re.findall(r"\]\((?!http)([^)#]*)#([^)]+)", page.read_text(encoding="utf-8"))
    assert [(file, to) for file, to in wanted if to not in headings(page.parent / file if file else page)] == []


def test_the_readmes_arguments_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    [arguments] = re.findall(r"`python installer/start.py (.+?)`", PAGES[0].read_text(encoding="utf-8"))
    assert cli.run(shlex.split(arguments), None) == 0


def test_every_page_is_linked_from_another():
    linked = {(page.parent / link).resolve() for page in PAGES for link in links(page)}
    assert [page for page in PAGES[1:] if page.resolve() not in linked] == []


def test_the_notices_name_every_library_that_is_shipped():
    words = re.findall(r"[\w-]+", (MANUAL / "third-party.md").read_text(encoding="utf-8"))
    shipped = {canonicalize_name(library.name) for library in runtime_libraries(sys.path)}
    assert "numpy" in shipped
    assert shipped - set(map(canonicalize_name, words)) == set()


@pytest.mark.parametrize("generator", ["codes", "schema"])
def test_generated_pages_are_current(generator):
    name, text = GENERATORS[generator]()
    assert (MANUAL / name).read_text(encoding="utf-8") == text, "run docs/scripts/reference_pages.py"


def test_the_examples_fit_the_schema():
    validator = jsonschema.Draft202012Validator(json.loads((MANUAL / "project.schema.json").read_bytes()))
    for example in EXAMPLES.iterdir():
        validator.validate(json.loads(example.read_bytes()))
    assert not validator.is_valid({"format": 1, "titel": ""})
