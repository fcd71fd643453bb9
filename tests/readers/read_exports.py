"""Reads a run's exports with NumPy and VTK, and checks each against the other and the CSV files."""
import sys
import xml.etree.ElementTree as xml
from pathlib import Path

import numpy as np
from numpy.polynomial import chebyshev
from numpy.testing import assert_allclose, assert_array_equal
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

folder, rest_length = Path(sys.argv[1]), float(sys.argv[2])
run = np.load(folder / "run.npz")
frames, fibers, nodes, _ = run["positions"].shape
last = np.loadtxt(folder / "fibers.csv", delimiter=",", skiprows=1)
assert_array_equal(run["positions"][-1].reshape(-1, 3), last[:, 2:5])
series = np.genfromtxt(folder / "series.csv", delimiter=",", names=True)
assert_array_equal(run["series_stress_xy"], series["stress_xy"])
assert run["format_version"] == 1


def read(part):
    sets = xml.parse(folder / "vtk" / f"{part}.pvd").findall("Collection/DataSet")
    assert_array_equal([float(each.get("timestep")) for each in sets], run["time"])
    for each in sets:
        reader = vtkXMLPolyDataReader()
        reader.SetFileName(str(folder / "vtk" / each.get("file")))
        reader.Update()
        data = reader.GetOutput()
        yield data, vtk_to_numpy(data.GetPoints().GetData())


def along(field, fiber, s, derivative=0):
    domain = [0, run["length"][fiber]]
    fits = [chebyshev.Chebyshev.fit(run["arclength"][fiber], x, nodes - 1, domain) for x in field[fiber].T]
    return np.stack([fit.deriv(derivative)(s) for fit in fits], axis=-1)


for frame, parts in enumerate(zip(read("fibers"), read("links"), read("box"))):
    (lines, points), (links, ends), (box, corners) = parts
    shape, (x, y, z) = run["positions"][frame], run["box"]
    lattice = np.array([[x, 0, 0], [run["strain"][frame] * y, y, 0], [0, 0, z]])

    def assert_lattice_vectors(vectors):
        steps = vectors @ np.linalg.inv(lattice)
        assert_allclose(steps, np.round(steps), atol=1e-9)

    assert (lines.GetNumberOfLines(), box.GetNumberOfLines()) == (fibers, 12)
    assert_lattice_vectors(corners)
    assert_allclose(np.linalg.det(corners[[1, 2, 4]]), x * y * z)
    of_fiber = lambda name: vtk_to_numpy(lines.GetPointData().GetArray(name)).reshape(fibers, len(points) // fibers, -1)
    for fiber, drawn in enumerate(points.reshape(fibers, -1, 3)):
        s = of_fiber("arclength")[fiber, :, 0]
        assert_lattice_vectors(drawn - along(shape, fiber, s))
        assert_allclose(of_fiber("constraint_force")[fiber], along(run["constraint_force"][frame], fiber, s), atol=1e-9)
        slope, bend = along(shape, fiber, s, 1), along(shape, fiber, s, 2)
        curvature = np.linalg.norm(np.cross(slope, bend), axis=1) / np.linalg.norm(slope, axis=1) ** 3
        assert_allclose(of_fiber("curvature")[fiber, :, 0], curvature, atol=1e-7)

    anchors = lambda end: np.array([along(shape, *at) for at in zip(run[f"link_fiber_{end}"], run[f"link_s_{end}"])])
    spans = anchors("b") + run["link_image"] @ lattice - anchors("a")
    assert_allclose(ends[1::2] - ends[::2], spans, atol=1e-9)
    assert_lattice_vectors(ends[::2] - anchors("a"))
    strain = vtk_to_numpy(links.GetCellData().GetArray("strain"))
    assert_allclose(strain, np.linalg.norm(spans, axis=1) / rest_length - 1, atol=1e-9)

print(frames, "frames;", np.count_nonzero(run["link_image"][:, 1]), "links cross in y; strain", run["strain"][-1])
