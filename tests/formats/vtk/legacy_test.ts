// Includes GRASS's defects D13 to D20. VTK's own reader checks every format in .ci/checks/vtk.sh.
import assert from "node:assert/strict";
import { scratch } from "../../support/scratch.ts";

const SMALL = `g.region n=2 s=0 w=0 e=2 res=1 res3=1 b=0 t=2 tbres=1
r.mapcalc "a = row() * 10 + col()"; r.mapcalc "top = 8"; r.mapcalc "low = 2"
r3.mapcalc "v = depth() * 100 + row() * 10 + col()"`;

/** The lines after the title, without their trailing spaces. */
async function written(gis, line) {
  return (await gis.read(line)).trimEnd().split("\n").slice(3).map((text) => text.trimEnd());
}

const numbersAfter = (lines, keyword) =>
  lines.find((line) => line.startsWith(keyword)).split(" ").slice(1).map(Number);

Deno.test("an image has its rows from the south, as in GRASS", async () => {
  using gis = await scratch(SMALL);
  assert.deepEqual(await written(gis, "r.out.vtk a precision=1"), [
    "DATASET STRUCTURED_POINTS",
    "DIMENSIONS 3 3 1",
    "SPACING 1.000000 1.000000 0.000000",
    "ORIGIN 0.000000 0.000000 0.000000",
    "CELL_DATA 4",
    "SCALARS a float 1",
    "LOOKUP_TABLE default",
    "21.0 22.0",
    "11.0 12.0",
  ]);
});

Deno.test("D13: vectors alone get their CELL_DATA line", async () => {
  using gis = await scratch(SMALL);
  assert.deepEqual((await written(gis, "r.out.vtk vectormaps=a,a,a")).slice(4, 6), [
    "CELL_DATA 4",
    "VECTORS Vector_Data float",
  ]);
});

Deno.test("D14: cells of one arc second keep their size", async () => {
  using gis = await scratch("", { latLong: true });
  await gis.exec('g.region n=0:00:01N s=0 w=0 e=1 res=0:00:01; r.mapcalc "a = 1"');
  assert.equal(numbersAfter(await written(gis, "r.out.vtk a"), "SPACING")[0], 1 / 3600);
});

Deno.test("D15: heights in lat/long become degrees, unless -l is given", async () => {
  using gis = await scratch("", { latLong: true });
  await gis.exec('g.region b=1000 t=1001 tbres=0.5; r3.mapcalc "v = 1"');
  const spacing = async (line) => numbersAfter(await written(gis, line), "SPACING")[2];
  assert.equal(await spacing("r3.out.vtk v"), 0.000004491576);
  assert.equal(await spacing("r3.out.vtk -l v"), 0.5);
});

Deno.test("D16: one depth of points lies midway between the surfaces", async () => {
  using gis = await scratch(`${SMALL}\ng.region tbres=2`);
  const lines = await written(gis, "r3.out.vtk -sp v top=top bottom=low zscale=3 precision=1");
  assert.deepEqual(lines.slice(3, 7).map((line) => line.split(" ")[2]), Array(4).fill("15.0"));
});

Deno.test("D17: ASCII layers keep GRASS's order, from the north", async () => {
  using gis = await scratch(SMALL);
  const lines = await written(gis, "r3.out.vtk -sp v top=top bottom=low precision=1");
  assert.deepEqual(lines.slice(3, 8), [
    "0.5 1.5 2.0",
    "1.5 1.5 2.0",
    "0.5 0.5 2.0",
    "1.5 0.5 2.0",
    "0.5 1.5 8.0",
  ]);
});

Deno.test("D18: few decimals do not shrink a volume", async () => {
  using gis = await scratch(`${SMALL}\ng.region res3=0.25 tbres=1`);
  for (const precision of [0, 1]) {
    const lines = await written(gis, `r3.out.vtk v precision=${precision}`);
    assert.deepEqual(numbersAfter(lines, "SPACING"), [0.25, 0.25, 1]);
  }
});

Deno.test("D19: double is declared where float would spoil a value or a point", async () => {
  using gis = await scratch(`${SMALL}\nr.mapcalc "huge = 1.0e39"; r.mapcalc "odd = 16777217"`);
  const scalars = (await written(gis, "r.out.vtk a,huge,odd")).filter((it) => /^SCALARS/.test(it));
  assert.deepEqual(scalars, ["SCALARS a float 1", "SCALARS huge double 1", "SCALARS odd double 1"]);
  assert.equal((await written(gis, "r.out.vtk a elevation=a"))[1], "POINTS 4 float");
  await gis.exec('g.region s=5846925 n=5846925.5 w=0 e=0.5 res=0.25; r.mapcalc "fine = 1"');
  assert.equal((await written(gis, "r.out.vtk fine elevation=fine"))[1], "POINTS 4 double");
});

Deno.test("D19: an infinite cell is written as null, and null=nan is refused", async () => {
  using gis = await scratch(`${SMALL}\nr.mapcalc "wild = if(row() == 1, exp(1000), 1)"`);
  assert.deepEqual((await written(gis, "r.out.vtk wild null=-9 precision=0")).slice(-2), [
    "1 1",
    "-9 -9",
  ]);
  assert.match(gis.messages(), /2 infinite cells/);
  await gis.refuses("r.out.vtk a null=nan output=a.vtk", /null/);
});

Deno.test("D20: two colour maps are refused", async () => {
  using gis = await scratch(SMALL);
  await gis.refuses("r.out.vtk rgbmaps=a,a output=a.vtk", /three maps/);
});

Deno.test("an XML name that does not suit the layout is refused with the one that does", async () => {
  using gis = await scratch(SMALL);
  await gis.refuses("r.out.vtk a elevation=a output=a.vti", /\.vtp\./);
  await gis.refuses("r3.out.vtk -s v top=top bottom=low output=a.vts", /\.vtu\./);
});

Deno.test("a file is the same on one thread and on several", async () => {
  using gis = await scratch(`g.region n=300 e=310 res=1 res3=1 b=0 t=25 tbres=1
    r3.mapcalc "v = if(col() % 7, row() * 0.37 + depth(), null())"`);
  for (const name of ["vtk precision=2", "vti"]) {
    await gis.exec(
      `r3.out.vtk v nprocs=1 output=one.${name}; r3.out.vtk v nprocs=2 output=two.${name}`,
    );
    const [one, two] = ["one", "two"].map((stem) =>
      Deno.readFileSync(gis.file(`${stem}.${name.slice(0, 3)}`))
    );
    assert.ok(Buffer.from(one).equals(two));
  }
});

Deno.test("v.out.vtk -c shifts points as r.out.vtk -c does", async () => {
  using gis = await scratch(SMALL);
  await gis.writeVector("p", [{ type: "point", x: [0.5], y: [0.5], attributes: { depth: 2.5 } }]);
  const vector = await written(gis, "v.out.vtk -c -n p");
  const surface = await written(gis, "r.out.vtk -c a elevation=a");
  const place = (line) => line.split(" ").slice(0, 2).map(Number);
  assert.deepEqual([place(vector[2]), place(surface[2])], [[0, 0], [0, 0]]);
  assert.deepEqual(vector.slice(-3), ["SCALARS depth double 1", "LOOKUP_TABLE default", " 2.5"]);
});
