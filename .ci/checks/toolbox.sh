#!/usr/bin/env bash
# Loads the QGM and QGC files that QGIS ships, and runs tools from them. QGIS is not installed.
set -euo pipefail
source .ci/tools.sh
install_packages python3

root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
sward() { deno run -RWE --allow-run --allow-net --allow-sys "$root/src/main.ts" "$@"; }

download() { apt-get download -qq qgis-plugin-grass-common 2>/dev/null; }
download || { apt-get update -qq && download; }
dpkg -x qgis-plugin-grass-common_*.deb qgis
export MODULES=$work/qgis/usr/share/qgis/grass/modules

sward toolbox list --dir "$MODULES" --format json >list.json 2>list.log
sward toolbox catalog --dir "$MODULES" --output site
[ ! -s list.log ] || { cat list.log; exit 1; }

# Python's XML parser says what each file holds. Every available tool must also open.
python3 - "$root/commands" <<'END'
import json, os, pathlib, sys, xml.etree.ElementTree as xml

modules = pathlib.Path(os.environ["MODULES"])
commands = {path.stem for path in pathlib.Path(sys.argv[1]).glob("*/*.ts")}
listed = {tool["name"]: tool for tool in json.load(open("list.json"))}
files = sorted(modules.glob("*.qgm"))
assert len(files) > 400, len(files)
for path in files:
    tag = xml.parse(path).getroot()
    label, module = " ".join(tag.get("label").split()), tag.get("module")
    # Only GRASS has a driver for PostgreSQL.
    needs_grass = tag.find("option[@key='driver'][@answer='pg'][@hidden='yes']") is not None
    available = module in commands and not needs_grass
    expected = dict(name=path.stem, label=label, module=module, available=available)
    assert listed[path.stem] == expected, (listed[path.stem], expected)

page = open("site/index.html", encoding="utf-8").read()
for entry in xml.parse(modules / "default.qgc").findall("modules/section/section/section/grass"):
    if entry.keys() == ["name"] and entry.get("name").startswith(("r.", "v.")):
        name = entry.get("name")
        assert name not in listed or f'data-name="{name}"' in page, name

available = [path.stem for path in files if listed[path.stem]["available"]]
with open("open.gis", "w") as script:
    script.writelines(f"toolbox run {name} --dir $MODULES --help\n" for name in available)
print(f"ok   {len(files)} tools load, and {len(available)} are available")
END
sward --tmp-project XY --exec open.gis 2>open.log || { tail -n 3 open.log; exit 1; }

cat >run.gis <<'END'
g.region n=2 s=0 w=0 e=4 res=1
r.mapcalc "zones = if(col() < 3, 7, 9)"
toolbox run r.to.vect.area --dir $MODULES input=zones output=lots
toolbox run v.to.rast.attr --dir $MODULES input=lots attribute_column=value output=guided
v.to.rast input=lots use=attr attribute_column=value output=plain
r.out.ascii -h guided output=guided.txt
r.out.ascii -h plain output=plain.txt
END
sward --tmp-project XY --exec run.gis
cmp guided.txt plain.txt
[ "$(xargs <guided.txt)" = "7 7 9 9 7 7 9 9" ]
echo "ok   v.to.rast.attr gives the map of the plain command"

sward toolbox check --dir "$MODULES" >check.txt 2>/dev/null && exit 1
grep 'v.outlier.qgm:7: warning: .*ansewr.*Did you mean "answer"' check.txt >/dev/null
echo "ok   check finds the typos"
