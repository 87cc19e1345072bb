"""A run for ParaView: VTK files of the concrete and the steel at each step, and a collection that plays them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from engine.calc.arrays import Array
from engine.fe.elements import Indices, shape_functions
from engine.fe.record import Mesh, Run, Step
from engine.model.output import Kind, check_output, make_folder, write_file

_LINE, _QUADRILATERAL = 3, 9


def write_vtk(path: Path, run: Run) -> None:
    """`path` is the collection (.pvd). The converged steps go in a folder of the same name beside it."""
    folder = path.with_name(f"{path.stem}-steps")
    check_output(path, Kind.VTK)
    make_folder(folder)
    root = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    collection = ElementTree.SubElement(root, "Collection")
    for number, step in enumerate(run.steps, 1):
        grids = {"concrete": _concrete, **({"steel": _steel} if len(run.mesh.steel) else {})}
        for part, (name, grid) in enumerate(grids.items() if step.converged else ()):
            file = f"{number:03}{'-steel' * part}.vtu"
            write_file(folder / file, grid(run.mesh, step), Kind.VTK)
            where = {"timestep": str(number), "part": str(part), "name": name, "file": f"{folder.name}/{file}"}
            ElementTree.SubElement(collection, "DataSet", where)
    write_file(path, ElementTree.tostring(root, "utf-8", xml_declaration=True), Kind.VTK)


def _add(parent: ElementTree.Element, name: str, values: NDArray[Any], components: int = 1) -> ElementTree.Element:
    kind, form = ("Int32", "d") if values.dtype.kind == "i" else ("Float32", ".7g")
    array = ElementTree.SubElement(parent, "DataArray", type=kind, Name=name, format="ascii")
    array.set("NumberOfComponents", str(components))
    array.text = " ".join(format(value, form) for value in values.ravel().tolist())
    return array


def _concrete(mesh: Mesh, step: Step) -> bytes:
    values = {
        "crack_width": step.crack_width,
        "crack_normal": np.stack([np.cos(step.crack_angle), np.sin(step.crack_angle), 0 * step.crack_angle], axis=1),
        "largest_principal_strain": step.strains[0],
        "smallest_principal_strain": step.strains[1],
        "largest_principal_stress": step.stresses[0],
        "smallest_principal_stress": step.stresses[1],
        "part": mesh.part,
    }
    if len(mesh.joint):
        values["joint_slip"] = np.interp(mesh.nodes[mesh.cells, 0].mean(axis=1), mesh.joint, step.joint_slip)
    return _grid(step, mesh.nodes if step.nodes is None else step.nodes, step.displacement, mesh.cells, values)


def _steel(mesh: Mesh, step: Step) -> bytes:
    """`kind` counts strands, bars and stirrups from 0."""
    ends = mesh.steel.reshape(-1, 2)
    values = {"stress": step.steel_stress, "strain": step.steel_strain, "slip": step.steel_slip}
    labels = {"kind": mesh.steel_kind, "part": mesh.steel_part}
    return _grid(
        step, ends, _with_concrete(mesh, step, ends), np.arange(len(ends)).reshape(-1, 2), {**values, **labels}
    )


def _with_concrete(mesh: Mesh, step: Step, ends: Array) -> Array:
    """The displacement of the concrete round each end of a piece of steel."""
    corners, far = mesh.nodes[mesh.cells], 10 * np.ptp(mesh.nodes)
    tree = KDTree(np.column_stack([corners.mean(axis=1), far * mesh.part]))
    cell = tree.query(np.column_stack([ends, far * np.repeat(mesh.steel_part, 2)]))[1]
    natural = 2 * (ends - corners[cell, 0]) / (corners[cell, 2] - corners[cell, 0]) - 1
    return np.asarray((shape_functions(*natural.T)[0][..., None] * step.displacement[mesh.cells[cell]]).sum(axis=1))


def _grid(step: Step, nodes: Array, moved: Array, cells: Indices, values: Mapping[str, NDArray[Any]]) -> bytes:
    root = ElementTree.Element("VTKFile", type="UnstructuredGrid", version="0.1")
    grid = ElementTree.SubElement(root, "UnstructuredGrid")
    whole = ElementTree.SubElement(grid, "FieldData")
    for name, value in (("load", step.load), ("deflection", step.deflection)):
        _add(whole, name, np.array([value], dtype=float)).set("NumberOfTuples", "1")
    (count, corners), flat = cells.shape, ((0, 0), (0, 1))
    piece = ElementTree.SubElement(grid, "Piece", NumberOfPoints=str(len(nodes)), NumberOfCells=str(count))
    _add(ElementTree.SubElement(piece, "PointData"), "displacement", np.pad(moved, flat), 3)
    data = ElementTree.SubElement(piece, "CellData")
    for name, each in values.items():
        _add(data, name, each, each.size // count)
    _add(ElementTree.SubElement(piece, "Points"), "position", np.pad(nodes, flat), 3)
    shapes = ElementTree.SubElement(piece, "Cells")
    _add(shapes, "connectivity", cells)
    _add(shapes, "offsets", corners * np.arange(1, count + 1))
    _add(shapes, "types", np.full(count, _LINE if corners == 2 else _QUADRILATERAL))
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True))
