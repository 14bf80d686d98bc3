#!/usr/bin/env bash
# Has real GRASS query a vector through the topology and indexes that Sward wrote, and again after
# its own v.build. The answers must be the same.
set -euo pipefail
source .ci/tools.sh
install_packages grass-core python3

root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# 900 cells that share their edges, a hole or an island in each third one, lines and 3D points.
python3 - <<'EOF'
import random
random.seed(3)
def feature(out, kind, points, *cats):
    print(kind, len(points), len(cats), file=out)
    for row in (*points, *cats):
        print("", *row, file=out)
def place():
    return random.uniform(0, 300), random.uniform(0, 300)
with open("cells.txt", "w") as out:
    for i in range(31):
        for j in range(30):
            feature(out, "B", [(10 * i, 10 * j), (10 * i, 10 * j + 10)])
            feature(out, "B", [(10 * j + 10, 10 * i), (10 * j, 10 * i)])
    for cell in range(900):
        x, y = 10 * (cell % 30), 10 * (cell // 30)
        feature(out, "C", [(x + 1, y + 1)], (1, random.randint(1, 200)), (2, cell + 1))
        if cell % 3 == 0:
            feature(out, "B", [(x + 3, y + 3), (x + 8, y + 3), (x + 5, y + 8), (x + 3, y + 3)])
        if cell % 6 == 0:
            feature(out, "C", [(x + 5, y + 5)], (1, 500 + cell))
    for cat in range(1, 6):
        feature(out, "L", [place(), place()], (1, 2000 + cat))
with open("points.txt", "w") as out:
    for cat in range(500):
        print(*place(), cat, sep="|", file=out)
with open("probes.txt", "w") as out:
    print(*(value for _ in range(200) for value in place()), sep=",", file=out)
EOF

cat > write.gis <<'EOF'
v.in.ascii -n cells.txt output=raw format=standard
v.db.addtable raw columns="kind integer"
v.db.update raw column=kind value="cat % 7"
v.extract raw layer=-1 output=cells
v.in.ascii -z points.txt z=3 output=points
EOF
sward=(deno run -RWE --allow-run --allow-net --allow-sys --quiet --config "$root/deno.json" "$root/src/main.ts")
"${sward[@]}" -c XY -e project
"${sward[@]}" project/PERMANENT --exec write.gis

cat > ask.sh <<'EOF'
set -euo pipefail
export GRASS_OVERWRITE=1 GRASS_VERBOSE=0
ask() {
  v.info -e cells | grep -x level=2
  v.info -gt cells
  v.what -g cells coordinates="$(cat probes.txt)" type=area | grep -v '^Database'
  v.what -g points coordinates="$(cat probes.txt)" distance=8
  v.extract cells output=some where="kind = 3"
  v.to.db -p some option=area
  v.extract cells output=some layer=2 cats=100-200,777
  v.to.db -p some layer=2 option=perimeter
  v.select ainput=points binput=some blayer=2 output=inside
  v.category inside option=print
  v.extract cells output=roads type=line
  v.select ainput=cells atype=area binput=roads output=crossed
  v.category crossed layer=2 option=print
  v.db.select -r cells where="cat = 2003"
}
ask > sward.txt
v.build cells
v.build points
ask > grass.txt
EOF
grass project/PERMANENT --exec bash ask.sh 2> log.txt || { cat log.txt; exit 1; }
diff grass.txt sward.txt
[ "$(grep -c '^Category=' sward.txt)" -gt 300 ]
echo "GRASS gives the same $(wc -l < sward.txt) lines from Sward's indexes as from its own."
