"""Which gaps between stations are divided, for utilisations whose peaks are known."""

import numpy as np
import pytest

from engine.calc.check import Check, Identity, Status
from engine.checks import running
from engine.checks.peaks import stations_toward_peaks
from engine.model.edit import edit
from engine.running.context import context_of
from tests.check_cases import reinforced

X = np.sort([*np.arange(0, 1001, 50.0), 520 - 0.001, 520 + 0.001])


def found_peak(utilisation):
    used = utilisation(X)
    check = Check(Identity("a", "a", "a"), Status.PASS, utilisation=np.nanmax(used), stations=X, utilisations=used)
    further = stations_toward_peaks([check], X)
    return np.nanmax(utilisation(np.append(X, further))), len(further)


def test_a_peak_on_a_station_needs_no_more():
    assert found_peak(lambda x: 0.9 - ((x - 300) / 1000) ** 2) == (pytest.approx(0.9), 0)


@pytest.mark.parametrize(("end", "beyond"), [(333, 0.1), (333, np.nan), (545, np.nan), (545, 0.1)])
def test_a_check_is_followed_to_where_it_drops_or_ends(end, beyond):
    assert found_peak(lambda x: np.where(x < end, x / 1000, beyond))[0] == pytest.approx(end / 1000, abs=2e-3)


def test_a_spike_that_the_slopes_point_to_is_found():
    peak, _ = found_peak(lambda x: 0.8 - np.abs(x - 333) / 500)
    assert peak == pytest.approx(0.8, abs=2e-3)


def test_only_the_part_of_a_gap_that_may_hold_the_peak_is_divided_finely():
    def to_a_drop(top):
        return lambda x: np.where(x < 349, x / 1000, np.where(x < 900, 0.1, top))

    (peak, few), (_, many) = found_peak(to_a_drop(0.34)), found_peak(to_a_drop(0.1))
    assert peak == pytest.approx(0.349, abs=1e-3)
    assert few < many / 2


def test_a_mirrored_check_gets_mirrored_stations():
    x = np.arange(0, 1001, 50.0)
    from_end = np.minimum(x, 1000 - x)
    used = np.where(from_end < 333, from_end / 1000, 0.1)
    check = Check(Identity("a", "a", "a"), Status.PASS, utilisation=used.max(), stations=x, utilisations=used)
    further = np.array(stations_toward_peaks([check], x))
    assert len(further) and further == pytest.approx(1000 - further[::-1])


def test_checks_end_at_the_critical_sections_and_not_at_a_station_that_is_named_so():
    def edges(project):
        context = context_of(project)
        stations = running.unchecked_girder(project, "beam", context.materials, context.code).layout.stations
        return stations.x[stations.with_more([]).is_edge].tolist()

    plain = reinforced(15)
    named = edit(plain, {("girders", "beam", "stations"): {"critical shear section": 3333}})
    assert edges(named) == edges(plain) != []


def test_the_last_checks_get_their_stations_even_if_the_first_never_have_enough(monkeypatch):
    def toward_peaks(checks, state):
        is_rest = any(check.id == "long-term-deflection" for check in checks)
        return [4321.0] if is_rest else [float(state.x[:2].mean())]

    monkeypatch.setattr(running, "_toward_peaks", toward_peaks)
    context = context_of(project := reinforced(15))
    assert 4321.0 in running.checked_girder(project, "beam", context.materials, context.code).state.x
