"""A model's wall distance as VTK finds it, from triangles that are made here."""

import time

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkDoubleArray, vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData
from vtkmodules.vtkFiltersCore import vtkImplicitPolyDataDistance


def cell_centres(block):
    """[cell, xyz], with i fastest."""
    points = np.stack(block.points(), -1)
    for axis in range(3):
        if points.shape[axis] > 1:
            points = (np.delete(points, 0, axis) + np.delete(points, -1, axis)) / 2
    return points.reshape(-1, 3, order="F")


def corners(values, boundary):
    """For each face cell, the values at its four corners, in order round it."""
    face = values[boundary.range.slices()].squeeze(boundary.face // 2)
    return np.stack([face[:-1, :-1], face[1:, :-1], face[1:, 1:], face[:-1, 1:]], 2).reshape(
        -1, 4, *face.shape[2:])


def triangles(boundaries):
    """[triangle, corner, xyz] for the live faces of boundaries of 3-D blocks."""
    quads = np.concatenate([
        corners(np.stack(each.block.points(), -1), each)[
            corners(each.block.copy_iblank(), each).all(1)]
        for each in boundaries])
    centres = np.broadcast_to(quads.mean(1, keepdims=True), quads.shape)
    return np.stack([centres, quads, np.roll(quads, -1, 1)], 2).reshape(-1, 3, 3)


def distances(surface, positions):
    """The distances to triangles, and the seconds that VTK's own search took."""
    shared, nodes = np.unique(surface.reshape(-1, 3), axis=0, return_inverse=True)
    points, cells, data = vtkPoints(), vtkCellArray(), vtkPolyData()
    points.SetData(numpy_to_vtk(shared, deep=True))
    cells.SetData(3, numpy_to_vtkIdTypeArray(nodes.ravel().astype(np.int64), deep=True))
    data.SetPoints(points)
    data.SetPolys(cells)
    given, found = numpy_to_vtk(np.ascontiguousarray(positions), deep=True), vtkDoubleArray()
    start = time.perf_counter()
    function = vtkImplicitPolyDataDistance()
    function.SetInput(data)
    function.FunctionValue(given, found)
    return np.abs(vtk_to_numpy(found)), time.perf_counter() - start
