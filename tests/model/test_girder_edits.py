import pytest

from engine.calc.errors import InputError
from engine.model import girder_edits
from engine.model.edit import edit
from engine.section.shapes.parts import remove_part
from tests.support import project


@pytest.mark.parametrize("example", ["floor-girder", "test-girder"])
@pytest.mark.parametrize("length", [1500, 6000, 30_000])
def test_a_new_length_keeps_everything_on_the_girder(example, length):
    before = project(example)
    name = next(iter(before.girders))
    girder = girder_edits.set_length(before, name, length).girders[name]
    assert girder.length == length
    assert (min(zone.start for zone in girder.stirrups), max(zone.end for zone in girder.stirrups)) == (0, length)


def test_a_new_span_keeps_overhangs_end_zones_and_symmetry():
    girder = girder_edits.set_span(project("floor-girder"), "G1", 12_000).girders["G1"]
    assert (girder.length, girder.lifting_points) == (13_200, (1000, 12_200))
    assert girder.stirrups[2].start + girder.stirrups[2].end == 13_200


def test_the_next_zone_follows_a_moved_edge():
    zones = girder_edits.move_zone_edge(project("floor-girder"), "G1", 0, "to", 1500).girders["G1"].stirrups
    assert (zones[0].end, zones[1].start) == (1500, 1500)


def test_a_moved_stage_takes_its_place_in_order():
    stages = girder_edits.move_stage(project("floor-girder"), "G1", "50 years", 70).girders["G1"].stages
    assert [stage.name for stage in stages[-2:]] == ["50 years", "in service"]


def test_a_topping_cannot_carry_before_it_is_cast():
    with pytest.raises(InputError, match="before it has been cast"):
        girder_edits.move_stage(project("floor-girder"), "G1", "composite", 20)


def test_loads_outlive_their_stage():
    girder = girder_edits.delete_stage(project("floor-girder"), "G1", "in service").girders["G1"]
    assert {load.stage for load in girder.loads} == {"50 years"}


def test_a_cast_stage_goes_with_its_composite_stage_and_can_return():
    precast = girder_edits.delete_stage(project("floor-girder"), "G1", "slab cast")
    assert [stage.action for stage in precast.girders["G1"].stages] == ["release", "load", "observe"]
    cast, name = girder_edits.add_stage(precast, "G1", "cast", 40)
    assert (name, cast.girders["G1"].stages[1].part) == ("slab cast", "slab")


def test_a_topping_goes_with_all_that_is_said_of_it_and_leaves_a_stage_that_is_named():
    said = {
        "notional_sizes": [{"part": "slab", "size": 300}],
        "curing": [{"part": "slab", "until": "composite"}, {"until_day": 2}],
        "storage": {"supports": 1000, "until": "slab cast"},
    }
    before = edit(project("floor-girder"), {("girders", "G1", key): value for key, value in said.items()})
    girder = remove_part(before, before.girders["G1"].section, 1).girders["G1"]
    assert (girder.notional_sizes, [spell.part for spell in girder.curing]) == ((), [None])
    assert [stage.name for stage in girder.stages] == ["release", "slab cast", "in service", "50 years"]
