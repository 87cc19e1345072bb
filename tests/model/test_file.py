import contextlib
import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.analysis import analyse
from engine.calc.errors import InputError
from engine.model import migrations
from engine.model.edit import edit
from engine.model.file import dumps, load, loads, save
from resources import EXAMPLES
from tests.support import path_of, project

TEXT = path_of("floor-girder").read_text(encoding="utf-8").replace("18 m", "Łukasz's 18 m")
SAVED = sorted((Path(__file__).parent / "formats").glob("*.geogirder"))


def holds(whole, part):
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


@pytest.mark.parametrize("file", [*sorted(EXAMPLES.glob("*.geogirder")), *SAVED], ids=lambda file: file.stem)
def test_a_project_opens_whole_and_survives_saving(file, tmp_path):
    save(load(file), tmp_path / "copy.geogirder")
    assert load(tmp_path / "copy.geogirder") == load(file)
    assert holds(json.loads(dumps(load(file))), migrations.migrate(json.loads(file.read_bytes())))


def test_a_saved_file_of_every_format_is_kept():
    assert {json.loads(file.read_bytes())["format"] for file in SAVED} == set(range(1, migrations.FORMAT + 1))
    assert all(analyse(load(file)).checks for file in SAVED)


def test_migrations_run_in_order(monkeypatch):
    monkeypatch.setattr(migrations, "FORMAT", 3)
    monkeypatch.setattr(migrations, "MIGRATIONS", {1: lambda d: d | {"a": 1}, 2: lambda d: d | {"b": d["a"] + 1}})
    assert migrations.migrate({"format": 1}) == {"format": 3, "a": 1, "b": 2}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends(encoding, line_end):
    assert loads(TEXT.replace("\n", line_end).encode(encoding)) == loads(TEXT.encode())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"span": 18000,', '"span": 18000', "is not valid JSON: Expecting ','"),
        ('"span"', '"spann"', 'girders / G1 / spann: Unknown key "spann". Did you mean "span"?'),
        ('"value": 5', '"valeu": 5', 'loads / no. 1 / valeu: Unknown key "valeu". Did you mean "value"?'),
        ('"material": "slab concrete"', '"material": "slab"', 'no. 2 / material: There is no concrete called "slab"'),
        ('"material": "slab concrete"', '"material": "B500B"', '"B500B" is a rebar material, but concrete is needed'),
        (
            "[1000.0, 1143], [1000.0, 1343]",
            "[1000.0, 1343], [1000.0, 1143]",
            "crosses or touches itself near x = 0 mm, y = 1243 mm",
        ),
        ("[-1000.0, 1143], [1000.0, 1143]", "[-1000.0, 1100], [1000.0, 1100]", '"slab" overlaps "girder"'),
        ('"x": [-50, 50]', '"x": [-50, 500]', "strands / no. 5: The strand at x = 500 mm, y = 1083 mm lies outside"),
        ('"day": 90', '"day": 9', '"in service" (day 9) is listed after "composite" (day 63)'),
        ('"day": 63', '"day": 60', '"slab" cannot carry before it has been cast'),
        ('"span": 18000', '"span": 20000', "span: The span (20000 mm) is longer than the girder (19200 mm)"),
        ('"fck": 50', '"fck": NaN', "girder concrete / fck: It must be a finite number"),
        ('"fck": 50', '"fck": true', "fck: It must be a number"),
        ('"fck": 50', '"fck": 50, "fck": 60', "materials / girder concrete / fck: This key stands twice"),
        ('"fck": 50', '"fck": 50,5', "Write numbers with a decimal point"),
        ('"fck": 50', '"fck": 50 MPa', "Give the number without its unit"),
        ('"fck": 50', "“fck”: 50", "Use straight double quotes"),
        ('"span": 18000,', '"span": 18000, // clear', "JSON has no comments"),
        ('"x": [-50, 50]', '"x": [-50, 50,]', "Remove the comma after the last entry"),
        ('"span": 18000', '"span": 18', "span: It must be at least 300 mm, not 18"),
        ('"to": 19200', '"to": 19300', "stirrups / no. 5 / to: 19300 mm lies beyond the girder's end"),
        ('"x": [-50, 50]', '"x": [' + "true," * 100_000 + "0]", "no. 5 / x: It has 100001 entries"),
        ('"name": "finishes"', '"name": 7', "name: It must be text in double quotes, not 7"),
        ('"format": 1', '"format": 99', "from a newer GeoGirder"),
        ('"format": 1', '"format": 1, "x": ' + "[" * 5000 + "]" * 5000, "nested more than"),
    ],
    ids=lambda text: text[:24],
)
def test_bad_input_names_the_place_and_the_cause(old, new, message):
    assert old in TEXT
    with pytest.raises(InputError) as caught:
        loads(TEXT.replace(old, new).encode())
    assert message in str(caught.value)


def test_whole_numbers_may_have_a_point():
    assert loads(TEXT.replace('"format": 1', '"format": 1.0').replace('"legs": 2', '"legs": 2.0').encode()) == loads(
        TEXT.encode()
    )


def test_a_code_page_is_not_guessed():
    with pytest.raises(InputError, match=r"line 3.*Save it as UTF-8"):
        loads(TEXT.encode("cp1250"))


def test_a_failed_save_leaves_the_file_as_it_was(tmp_path, monkeypatch):
    file = tmp_path / "p.geogirder"
    save(project("floor-girder"), file)

    def disk_full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", disk_full)
    with pytest.raises(InputError, match="No space left"):
        save(edit(project("floor-girder"), {("title",): "new"}), file)
    assert list(tmp_path.iterdir()) == [file]
    assert load(file) == project("floor-girder")


JUNK = st.binary(max_size=6) | st.sampled_from([b"null", b"-1", b"1e308", b"[]", b"{}", b'""', b"0", b'"\\ud800"'])


@settings(max_examples=200)
@given(st.floats(0, 1), st.integers(0, 12), JUNK)
def test_damaged_files_give_only_clean_errors(where, cut, junk):
    content = TEXT.encode()
    at = content.find(b": ", int(where * len(content))) + 2
    with contextlib.suppress(InputError):
        damaged = loads(content[:at] + junk + content[at + cut :])
        assert loads(dumps(damaged)) == damaged
