"""Exports with the Sward command in the arguments, and checks what VTK's readers find.

Every map is a formula of x, y and the depth, so each value can be checked where VTK puts it.
"""

import math
import subprocess
import sys
import tempfile
from pathlib import Path

import vtk

WEST, SOUTH, STEP = 500000, 5846925, 0.25
COLS, ROWS, DEPTHS = 6, 5, 3
EAST, NORTH = WEST + COLS * STEP, SOUTH + ROWS * STEP
X, Y = f"((x() - {WEST}) * 4)", f"((y() - {SOUTH}) * 4)"
MAPS = f"""
g.region w={WEST} e={EAST} s={SOUTH} n={NORTH} res={STEP} res3={STEP} b=10 t=16 tbres=2 -s
r.mapcalc "value = {X} + 10 * {Y}"
r.mapcalc "whole = int({X})"
r.mapcalc "top = 20 + {X}"
r.mapcalc "low = 2"
r.mapcalc "holed = if(row() == 3 && col() == 3, null(), top)"
r.mapcalc "gappy = if(isnull(holed), null(), whole)"
r3.mapcalc "value = {X} + 10 * {Y} + 100 * (depth() - 1)"
r3.mapcalc "whole = floor({X})"
r3.mapcalc "gappy = if(row() == 3 && col() == 3, null(), 1)"
v.in.ascii -z input=- output=well z=3 <<END
x,y,z,depth
{WEST + 0.125},{SOUTH + 0.125},20.5,7.5
END
v.out.vtk -c -n well output=well.vtk
r.out.vtk -c value elevation=top output=centred.vtp
r.out.vtk gappy output=gappy.vti
r.out.vtk gappy,value output=gappy2.vti
r3.out.vtk gappy output=gappy3.vti
"""
BALL = """
g.region w=499970 e=500030 s=5000000 n=5000060 res3=2 b=-60 t=0 tbres=1.5
r3.mapcalc "ball = 50 - sqrt((x() - 500000)^2 + (y() - 5000031)^2 + (z() + 29)^2)"
r3.out.isosurface ball level=25 output=ball.vtp
r3.out.isosurface ball level=25 output=ball.vtk
r3.out.isosurface ball level=25 output=ball.glb
"""
FIELDS = "input=value,whole rgbmaps=whole,whole,whole vectormaps=value,value,value"
EDGES = [WEST, EAST, SOUTH, NORTH]
CENTRES = [WEST + STEP / 2, EAST - STEP / 2, SOUTH + STEP / 2, NORTH - STEP / 2]
PLACES = COLS * ROWS
# name: command, XML ending, bounds, cells, and the cells that are left when one height is null
LAYOUTS = {
    "image": ("r.out.vtk z=3", "vti", EDGES + [3, 3], PLACES, None),
    "image-points": ("r.out.vtk -p z=3", "vti", CENTRES + [3, 3], 20, None),
    "quads": ("r.out.vtk elevation=top", "vtp", CENTRES + [20.5, 25.5], 20, 16),
    "strips": ("r.out.vtk -t elevation=top", "vtp", CENTRES + [20.5, 25.5], ROWS - 1, 6),
    "vertices": ("r.out.vtk -v elevation=top", "vtp", CENTRES + [20.5, 25.5], ROWS, ROWS),
    "sheet": ("r.out.vtk -s elevation=top", "vts", CENTRES + [20.5, 25.5], 20, 16),
    "volume": ("r3.out.vtk", "vti", EDGES + [10, 16], PLACES * DEPTHS, None),
    "volume-points": ("r3.out.vtk -p", "vti", CENTRES + [11, 15], 40, None),
    "boxes": ("r3.out.vtk -s top=top bottom=low", "vtu", EDGES + [2, 25.5], 90, 87),
    "layers": ("r3.out.vtk -sp top=top bottom=low", "vts", CENTRES + [2, 25.5], 40, 32),
}


def load(path):
    is_legacy = path.suffix == ".vtk"
    reader = vtk.vtkDataSetReader() if is_legacy else vtk.vtkXMLGenericDataObjectReader()
    if is_legacy:
        reader.ReadAllScalarsOn()
        reader.ReadAllColorScalarsOn()
    messages = vtk.vtkStringOutputWindow()
    vtk.vtkOutputWindow.SetInstance(messages)
    reader.SetFileName(str(path))
    reader.Update()
    assert messages.GetOutput() == "", messages.GetOutput()
    return reader.GetOutput()


def assert_close(found, expected):
    assert all(abs(a - b) < 1e-4 for a, b in zip(found, expected, strict=True)), (found, expected)


def places(data):
    """The arrays, and the place that each of their tuples belongs to."""
    if data.GetPointData().HasArray("value"):
        return data.GetPointData(), [data.GetPoint(i) for i in range(data.GetNumberOfPoints())]
    boxes = [data.GetCell(i).GetBounds() for i in range(data.GetNumberOfCells())]
    return data.GetCellData(), [[(b[a] + b[a + 1]) / 2 for a in (0, 2, 4)] for b in boxes]


def depth_at(name, x, z):
    if name.startswith("volume"):
        return (z - 11) / 2
    part = (z - 2) / (18 + x)
    return {"boxes": part * DEPTHS - 0.5, "layers": part * (DEPTHS - 1)}.get(name, 0)


def check_values(name, data):
    arrays, where = places(data)
    hidden = arrays.GetArray("vtkGhostType")
    colours = arrays.GetArray("RGB_Image") or arrays.GetArray("RGB_Voxel")
    for i, (east, north, z) in enumerate(where):
        if hidden and hidden.GetValue(i):
            continue
        x, y = (east - WEST) / STEP, (north - SOUTH) / STEP
        value = x + 10 * y + 100 * depth_at(name, x, z)
        assert_close(arrays.GetArray("value").GetTuple(i), [value])
        assert_close(arrays.GetArray("Vector_Data").GetTuple(i), [value] * 3)
        assert_close(arrays.GetArray("whole").GetTuple(i), [math.floor(x)])
        assert_close(colours.GetTuple(i), [math.floor(x)] * 3)
    assert len({north for _, north, _ in where}) == ROWS


def probe(data, point):
    source = vtk.vtkPointSource()
    source.SetOutputPointsPrecision(vtk.vtkAlgorithm.DOUBLE_PRECISION)
    source.SetCenter(point)
    source.SetRadius(0)
    source.SetNumberOfPoints(1)
    prober = vtk.vtkProbeFilter()
    prober.SetInputConnection(source.GetOutputPort())
    prober.SetSourceData(data)
    prober.SetCellLocatorPrototype(vtk.vtkStaticCellLocator())
    prober.Update()
    return prober.GetOutput().GetPointData().GetArray("value").GetTuple(0)


def check_volumes(data):
    sizes = vtk.vtkCellSizeFilter()
    sizes.SetInputData(data)
    sizes.Update()
    assert sizes.GetOutput().GetCellData().GetArray("Volume").GetRange()[0] > 0


def visible_cells(data):
    cells = range(data.GetNumberOfCells())
    return sum(data.IsCellVisible(i) for i in cells) if data.IsA("vtkStructuredGrid") else len(cells)


def check_layout(folder, name):
    _, ending, bounds, cells, cells_with_gap = LAYOUTS[name]
    for file in [f"{name}.vtk", f"{name}.binary.vtk", f"{name}.{ending}"]:
        print(file)
        data = load(folder / file)
        assert_close(data.GetBounds(), bounds)
        assert data.GetNumberOfCells() == cells
        check_values(name, data)
        # GRASS's ASCII layers are inside out, and are kept so.
        if "r3" in LAYOUTS[name][0] and file != "layers.vtk":
            check_volumes(data)
        if name.startswith("volume") or name == "boxes":
            z = 13 if name != "boxes" else 2 + 20.5 / 2
            assert_close(probe(data, (WEST + 2.5 * STEP, SOUTH + 1.5 * STEP, z)), [117.5])
    types = [places(data)[0].GetArray(it).GetDataTypeAsString() for it in ("value", "whole")]
    assert types == ["double", "double" if "r3" in LAYOUTS[name][0] else "int"], types
    assert "32633" in data.GetFieldData().GetAbstractArray("CRS").GetValue(0)
    if cells_with_gap:
        data = load(folder / f"{name}.holed.{ending}")
        assert visible_cells(data) == cells_with_gap, visible_cells(data)
        assert_close(data.GetBounds(), bounds)
        check_values(name, data)


def check_nulls_and_offset(folder):
    gap = 2 * COLS + 2
    lone = load(folder / "gappy.vti").GetCellData().GetArray("vtkGhostType")
    assert [i for i in range(PLACES) if lone.GetValue(i)] == [gap]
    for file in ["gappy2.vti", "gappy3.vti"]:
        values = load(folder / file).GetCellData().GetArray("gappy")
        assert [i for i in range(PLACES) if math.isnan(values.GetValue(i))] == [gap]
    surface, well = load(folder / "centred.vtp"), load(folder / "well.vtk")
    centre = [(WEST + EAST) / 2, (SOUTH + NORTH) / 2, 0]
    assert_close(surface.GetFieldData().GetArray("Offset").GetTuple(0), centre)
    assert_close(well.GetPoint(0), surface.GetPoint(0))
    assert well.GetCellData().GetArray("depth").GetValue(0) == 7.5


def check_ball(folder):
    scene = vtk.vtkGLTFReader()
    scene.SetFileName(str(folder / "ball.glb"))
    scene.Update()
    part = scene.GetOutput().NewIterator()
    part.InitTraversal()
    meshes = [load(folder / "ball.vtp"), load(folder / "ball.vtk"), part.GetCurrentDataObject()]
    for mesh, centre in zip(meshes, [(500000, 5000031, -29)] * 2 + [(0, 31, -1)]):
        edges = vtk.vtkFeatureEdges()
        edges.SetInputData(mesh)
        edges.FeatureEdgesOff()
        edges.Update()
        assert edges.GetOutput().GetNumberOfCells() == 0, "the surface is not closed"
        mass = vtk.vtkMassProperties()
        mass.SetInputData(mesh)
        mass.Update()
        assert abs(mass.GetVolume() / (4 / 3 * math.pi * 25**3) - 1) < 0.01, mass.GetVolume()
        assert math.dist(mesh.GetCenter(), centre) < 0.1, mesh.GetCenter()
    assert meshes[0].GetPointData().GetScalars().GetRange() == (25, 25)
    assert meshes[1].GetPointData().GetScalars().GetRange() == (25, 25)
    print("ok ball")


def main():
    script = MAPS
    for name, (command, ending, _, _, cells_with_gap) in LAYOUTS.items():
        line = f"{command} {FIELDS} output={name}"
        script += f"{line}.vtk\n{line}.binary.vtk format=binary\n{line}.{ending}\n"
        if cells_with_gap:
            script += f"{line.replace('=top', '=holed')}.holed.{ending}\n"
    with tempfile.TemporaryDirectory() as path:
        folder = Path(path)
        (folder / "exports.gis").write_text(script + BALL)
        launch = ["--tmp-project", "EPSG:32633", "--exec", "exports.gis"]
        subprocess.run(sys.argv[1:] + launch, cwd=folder, check=True)
        for name in LAYOUTS:
            check_layout(folder, name)
        check_nulls_and_offset(folder)
        check_ball(folder)


main()
