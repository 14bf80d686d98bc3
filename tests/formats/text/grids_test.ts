import assert from "node:assert/strict";
import { scratch } from "../../support/scratch.ts";

const HEADER = "north: 2\nsouth: 0\neast: 2\nwest: 0\nrows: 2\ncols: 2\n";

async function imported(gis, content, words = "") {
  Deno.writeTextFileSync(gis.file("in.txt"), content);
  const { type } = await gis.run("r.in.ascii", {
    input: "in.txt",
    output: "g",
    overwrite: true,
    ...words,
  });
  await gis.exec("g.region raster=g");
  return [type, ...await gis.rows("g")];
}

Deno.test("a grid gives the same map in each form in which people save it", async () => {
  using gis = await scratch();
  const clean = `${HEADER}1 2.5\n* -4\n`;
  for (
    const content of [
      clean,
      `\ufeff${clean.replaceAll("\n", "\r\n\r\n")}`,
      clean.toUpperCase().replaceAll(" ", "\t").trim(),
      clean.replaceAll(" ", ","),
      clean.replaceAll(" ", ";").replace(".", ","),
      clean.replace(".", ","),
      `# made by hand\n${HEADER}null: -9\n1\n25e-1 -9.0 # a gap\n-4\n`,
      "DSAA\n2 2\n0.5 1.5\n0.5 1.5\n-4 2.5\n1.70141e38 -4\n\n1 2.5\n",
    ]
  ) {
    assert.deepEqual(await imported(gis, content), ["DCELL", [1, 2.5], [null, -4]], content);
    assert.equal((await gis.readRaster("g")).grid.north, 2);
  }
});

Deno.test("a grid is CELL only if every value fits", async () => {
  using gis = await scratch();
  assert.deepEqual(await imported(gis, `${HEADER}1 1e3 * 4`), ["CELL", [1, 1000], [null, 4]]);
  assert.deepEqual(await imported(gis, `${HEADER}1 1e-3 * 3000000000`), ["DCELL", [1, 0.001], [
    null,
    3e9,
  ]]);
  const late = `${HEADER.replace("rows: 2", "rows: 400").replace("cols: 2", "cols: 400")}* ${
    "7 ".repeat(159998)
  }0.5`;
  const [type, ...rows] = await imported(gis, late);
  assert.deepEqual([type, rows[0][0], rows[0][1], rows[399][399]], ["DCELL", null, 7, 0.5]);
});

Deno.test("a faulty grid is refused with its line and cause", async () => {
  using gis = await scratch();
  for (
    const [content, pattern] of [
      [`${HEADER}1 2\n3 x\n`, /Line 8 .*"x" is not a number/],
      [`${HEADER}1\n3 4\n`, /4 values, and there are only 3. Line 7 has 1 value/],
      [`${HEADER}1 2\n3 4 5\n`, /there are more.*Line 8 has 3 values/],
      [`${HEADER}1 2\n3 4,500\n`, /Line 8 .*4500 or 4.5/],
      [HEADER.replace("rows", "row"), /Line 5 .*Did you mean "rows"/],
      [HEADER.replace("east: 2", "east: -2"), /east \(-2\) must be greater/],
      [`${HEADER.replace("rows: 2", "rows: 20000000")}1 2\n`, /only 2/],
      ["ncols 2\nnrows 2\n", /Esri.*r.in.gdal/],
    ]
  ) {
    Deno.writeTextFileSync(gis.file("in.txt"), content);
    await gis.refuses("r.in.ascii in.txt output=g", pattern);
  }
});

Deno.test("maps of several bands come back from text in every order", async () => {
  using gis = await scratch(`
    g.region n=300 s=0 w=0 e=500 t=2 b=0 res=1 res3=1 tbres=1
    r.mapcalc "a = if(row() == col(), null(), 10 + row() + col() / 7.)"
    r3.mapcalc "v = if(row() == col(), null(), row() * 1000 + col() + depth() / 4.)"
    r.out.ascii -s a | r.in.ascii -s input=- output=b`);
  assert.deepEqual((await gis.readRaster("b")).cells, (await gis.readRaster("a")).cells);
  const { cells } = await gis.readVolume("v");
  for (const flags of ["-r", "-d", "-rd", "-c"]) {
    await gis.exec(
      `r3.out.ascii ${flags} v precision=2 | r3.in.ascii input=- output=w --overwrite`,
    );
    assert.deepEqual((await gis.readVolume("w")).cells, cells, flags);
  }
});

Deno.test("each style of grid is printed as GRASS prints it", async () => {
  using gis = await scratch(`
    g.region n=2 s=0 w=0 e=3 res=1
    r.mapcalc "f = float(if(col() == 2 && row() == 1, null(), col() * 10 - 15 + row())) / 3"`);
  const printed = async (words) => {
    await gis.exec(`r.out.ascii f output=out.txt --overwrite ${words}`);
    return Deno.readTextFileSync(gis.file("out.txt"));
  };
  assert.equal(await printed("-h"), "-1.333333 * 5.333333 \n-1 2.333333 5.666667 \n");
  assert.equal(
    await printed("-s"),
    "DSAA \n3 2\n0.5 2.5\n0.5 1.5\n-1.333333 5.666667\n-1 2.333333 5.666667 \n\n-1.333333 1.70141e+038 5.333333 \n\n",
  );
  assert.equal(
    await printed("-m"),
    "INTERNAL  1.  (10e12.5)  -1\n-1.33333e+00 0.00000e+00 5.33333e+00\n-1.00000e+00 2.33333e+00 5.66667e+00\n",
  );
});
