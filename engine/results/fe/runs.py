"""The way in: a load test, the design loads of a girder, or an anchor, analysed by finite elements."""

from engine.fe.girder_runs import design_case_names
from engine.results.fe.anchors import run_anchor
from engine.results.fe.girders import run_design_loads, run_load_test

__all__ = ["design_case_names", "run_anchor", "run_design_loads", "run_load_test"]
