import grass.script as gs
import numpy as np
import pytest
from grass.script import array as garray


def test_cells_are_read():
    assert garray.array("rows", dtype=np.int16)[:, 0].tolist() == [2, 4, 6]
    assert garray.array("gaps")[0].tolist() == [0, 1.5, 1.5, 1.5]
    assert np.isnan(garray.array("gaps", null="nan")[:, 0]).all()


@pytest.mark.parametrize(("dtype", "stored"), [("u1", "CELL"), ("f4", "FCELL"), ("f8", "DCELL")])
def test_cells_are_written(dtype, stored):
    cells = garray.array(dtype=dtype)
    cells[1:] = [[200], [7]]
    assert cells.write("written", title="Mine", null=0) == 0
    info = gs.raster_info("written")
    assert (info.min, info.max, info.datatype, info.title) == (7, 200, stored, '"Mine"')


def test_voxels_go_there_and_back():
    voxels = garray.array3d("volume", null=-1)
    assert voxels[:, :, 0].tolist() == [[11, 12, 13], [21, 22, 23]]
    voxels[0, 0, 0] = 1 / 3
    assert voxels.write("copy", null=-1) == 0
    expected = np.where(voxels == -1, np.nan, voxels)
    np.testing.assert_array_equal(garray.array3d("copy", null="nan"), expected)


@pytest.mark.ours
def test_a_computed_array_writes_its_own_cells():
    cells = garray.array("rows", dtype=None)
    assert (cells.dtype, isinstance(cells.max(), np.integer)) == (np.int32, True)
    np.sqrt(cells.astype(float) ** 2 * 4).write("computed")
    assert gs.raster_info("computed").max == 12
    with pytest.raises(ValueError, match="shape"):
        cells[1:].write("computed")
    with pytest.raises(ValueError, match="32 bits"):
        (cells.astype(np.int64) << 40).write("computed")
