import base64
import io
import subprocess

import pytest


def picture_of(source):
    from PIL import Image

    return Image.open(source).convert("RGBA")


def test_a_kernel_attaches_runs_commands_and_shows_a_map(launcher, outside, tmp_path):
    from jupyter_client.manager import start_new_kernel

    subprocess.run([launcher, "-c", "XY", "-e", tmp_path / "site"], env=outside, check=True)
    kernel, client = start_new_kernel(env=outside, cwd=tmp_path)

    def cell(code, status="ok"):
        outputs = []
        reply = client.execute_interactive(code, timeout=60, output_hook=outputs.append)
        assert reply["content"]["status"] == status, reply["content"]
        return [it["content"] for it in outputs]

    try:
        cell(f"""
import subprocess, sys
sys.path.append(
    subprocess.check_output([{launcher!r}, "--config", "python_path"], text=True).strip()
)
import grass.script as gs
import grass.jupyter as gj
session = gj.init("site/PERMANENT")
""")
        cell("""
gs.run_command("g.region", n=100, s=0, w=0, e=200, res=1)
gs.mapcalc("hills = 0")
gs.mapcalc("hills = sin(x() * 3) * cos(y() * 4)")
gs.write_command("v.in.ascii", input="-", output="wells", stdin="100|50\\n30|20\\n")
""")
        failure = cell("gs.run_command('r.info', map='nothing')", "error")
        assert any(it.get("ename") == "CalledModuleError" for it in failure)
        shown = cell("""
view = gj.Map()
view.d_rast(map="hills")
view.d_vect(map="wells", icon="basic/circle", size=20, fill_color="red")
view.d_legend(raster="hills")
view.show()
""")
    finally:
        client.stop_channels()
        kernel.shutdown_kernel()
    [png] = [base64.b64decode(it["data"]["image/png"]) for it in shown if "data" in it]
    (tmp_path / "shown.png").write_bytes(png)
    picture = picture_of(io.BytesIO(png))
    assert (picture.size, picture.getpixel((300, 150))) == ((600, 300), (255, 0, 0, 255))
    assert len(picture.getcolors(1 << 20)) > 100
    subprocess.run(
        [launcher, tmp_path / "site/PERMANENT", "--exec", "true"], env=outside, check=True
    )


def test_a_map_is_sized_and_saved(tmp_path):
    import grass.jupyter as gj

    view = gj.Map(height=90, use_region=True)
    view.d_rast(map="gaps")
    view.save(tmp_path / "gaps.png")
    picture = picture_of(tmp_path / "gaps.png")
    assert picture.size == (120, 90)
    assert [picture.getpixel((x, 45))[3] for x in (10, 60)] == [0, 255]
    with pytest.raises(AttributeError):
        view.d_nothing()
    with pytest.raises(ValueError):
        view.run("r.info")
