// Figures for the 3 x 4 maps are from GRASS 8.2.1.
import assert from "node:assert/strict";
import { scratch } from "../../support/scratch.ts";
import { assertClose } from "../../linalg/matrices.ts";

const SMALL = `
  g.region n=3 s=0 w=0 e=4 res=1
  r.mapcalc "x = if(row() == 1 && col() == 1, null(), row() * 3 + col() * col())"
  r.mapcalc "y = if(row() == 3 && col() == 2, null(), (row() * 7 + col() * 5) % 6)"
  r.mapcalc "z = (row() * row() * 5 + col() * 3) % 11"`;

async function printed(gis, line) {
  await gis.exec(`${line} > printed`);
  return Deno.readTextFileSync(gis.file("printed"));
}

Deno.test("r.covar prints GRASS's matrix, over the cells that every map has", async () => {
  using gis = await scratch(SMALL);
  assert.equal(
    await printed(gis, "r.covar map=x,y,z"),
    "N = 10\n39.833333 3.833333 12.277778 \n3.833333 4.100000 -1.366667 \n12.277778 -1.366667 12.233333 \n",
  );
  await gis.exec('r.mapcalc "MASK = row() == 2"; r.mapcalc "flat = 5"');
  assertClose((await gis.run("r.covar", { map: ["x"] })).matrix, [43]);
  const { n, matrix } = JSON.parse(await printed(gis, "r.covar -r map=flat,x format=json"));
  assert.deepEqual([n, matrix], [4, [[null, null], [null, 1]]]);
  assert.match(gis.messages(), /"flat" is constant/);
});

Deno.test("r.regression.line prints GRASS's figures, to a file too", async () => {
  using gis = await scratch(`${SMALL}; r.regression.line -g mapx=x mapy=y output=fit`);
  assert.equal(
    Deno.readTextFileSync(gis.file("fit")),
    "a=1.504603\nb=0.096234\nR=0.299959\nN=10\nF=0.790969\nmeanX=14.500000\nsdX=5.987487\nmeanY=2.900000\nsdY=1.920937\n",
  );
  assert.match(
    await printed(gis, "r.regression.line x mapy=y"),
    /^y = a \+ b\*x\n {3}a \(Offset\): 1.504603\n/,
  );
});

Deno.test("r.regression.multi gives GRASS's figures, residuals and estimates", async () => {
  using gis = await scratch(SMALL);
  const text = await printed(gis, "r.regression.multi mapx=x,y mapy=z residuals=r estimates=e");
  assert.equal(
    text.replaceAll("\n", " "),
    "n=10 Rsq=0.451610 Rsqadj=0.294928 RMSE=2.457187 MAE=1.834510 F=2.882324 b0=1.258274 " +
      "AIC=23.980346 AICc=24.980346 BIC=24.888101  predictor1=x b1=0.373953 Rsq1=0.414372 " +
      "F1=5.289307 AIC1=27.608540 AICc1=27.608540 BIC1=25.911125  predictor2=y b2=-0.682965 " +
      "Rsq2=0.142262 F2=1.815923 AIC2=24.286840 AICc2=24.286840 BIC2=22.589425 ",
  );
  const [residuals, estimates] = [await gis.rows("r"), await gis.rows("e")];
  assert.deepEqual([residuals[0][0], estimates[2][1]], [null, null]);
  assertClose([residuals[1][0], estimates[1][0]], [-2.1929824561403493, 3.1929824561403493]);
});

Deno.test("r.regression.multi recovers a cubic trend in UTM coordinates", async () => {
  using gis = await scratch(`
    g.region n=300 s=0 w=600000 e=603000 res=5
    r.mapcalc "x1 = x()"; r.mapcalc "x2 = x()^2"; r.mapcalc "x3 = x()^3"
    r.mapcalc "trend = ((x() - 601000) / 1000)^3"`);
  const { predictors, RMSE } = await gis.run("r.regression.multi", {
    mapx: ["x1", "x2", "x3"],
    mapy: "trend",
  });
  assertClose(predictors.map(({ b }) => b), [3e-9 * 601000 ** 2, -3e-9 * 601000, 1e-9], 1e-7);
  assert.ok(RMSE < 1e-7);
});

Deno.test("i.pca gives GRASS's components, signs included, raw, stretched and normalized", async () => {
  using gis = await scratch(SMALL);
  const table = [
    "PC1     44.74 ( 0.9338, 0.0763, 0.3495) [79.66%]",
    "PC2      8.93 ( 0.2781, 0.4595,-0.8435) [15.90%]",
    "PC3      2.50 ( 0.2250,-0.8849,-0.4078) [ 4.44%]",
  ];
  assert.equal(await printed(gis, "i.pca input=x,y,z output=pc"), `${table.join("\n")}\n`);
  assert.deepEqual(await gis.rows("pc.3"), [[null, 59, 104, 173], [236, 255, 0, 70], [
    155,
    null,
    219,
    242,
  ]]);
  assert.deepEqual(Deno.readTextFileSync(`${gis.path}/hist/pc.2`).split("\n").slice(9, 12), table);
  await gis.exec("i.pca x,y,z output=raw rescale=0,0; i.pca -n x,y,z output=normal rescale=0,0");
  assertClose((await gis.rows("raw.1"))[1], [-8.441822, -4.668217, 1.431009, 8.939931], 1e-6);
  assertClose((await gis.rows("normal.1"))[1], [-1.721841, -0.88636, 0.660829, 1.960455], 1e-6);
});

Deno.test("i.pca -f rebuilds the inputs from the leading components", async () => {
  using gis = await scratch(
    `${SMALL}; i.pca -f x,y,z output=f percent=90; i.pca -fn x,y,z output=n percent=90`,
  );
  assertClose((await gis.rows("f.3"))[1], [1.613026, 4.750173, 5.905432, 9.409564], 1e-6);
  assertClose((await gis.rows("n.3"))[1], [1.615512, 4.606756, 5.257065, 9.145079], 1e-6);
  // One component holds all of two maps that lie on a line.
  await gis.exec('r.mapcalc "twice = 2 * z + 1"; i.pca -f z,twice output=one');
  assertClose((await gis.rows("one.2"))[1], [3, 9, 15, 21]);
});

Deno.test("i.pca takes the bands of a group", async () => {
  using gis = await scratch(SMALL);
  Deno.mkdirSync(`${gis.path}/group/image`, { recursive: true });
  Deno.writeTextFileSync(`${gis.path}/group/image/REF`, "x PERMANENT\ny PERMANENT\nz PERMANENT\n");
  await gis.exec("i.pca input=image output=pc");
  assert.deepEqual((await gis.rows("pc.1"))[1], [1, 56, 144, 254]);
});

Deno.test("Adding 1e9 or 1e15 to a band changes no variance, slope or component", async () => {
  // Of 1 to n, the variance is (n² - 1) / 12. The grid is many bands high.
  using gis = await scratch('g.region n=700 s=0 w=0 e=300 res=1; r.mapcalc "c = col()"');
  const count = 700 * 300,
    [ofRows, ofCols] = [700, 300].map((n) => (n * n - 1) / 12 * count / (count - 1));
  for (const offset of ["1000000000.0", "1000000000000000.0"]) {
    await gis.exec(`r.mapcalc --o "high = row() + ${offset}"; r.mapcalc --o "sum = 2 * high + c"`);
    assertClose((await gis.run("r.covar", { map: ["high", "c"] })).matrix, [ofRows, 0, 0, ofCols]);
    assertClose((await gis.run("r.regression.line", { mapx: "high", mapy: "sum" })).b, 2);
    const fit = await gis.run("r.regression.multi", { mapx: ["high", "c"], mapy: "sum" });
    assertClose(fit.predictors.map(({ b }) => b), [2, 1], 1e-12);
    const { components } = await gis.run("i.pca", {
      input: ["c", "high"],
      output: `pc${offset.length}`,
    });
    assertClose(components.map(({ eigenvalue }) => eigenvalue), [ofRows, ofCols]);
  }
});

Deno.test("No result depends on the number of threads", async () => {
  using gis = await scratch(`
    g.region n=1100 s=0 w=0 e=1000 res=1
    r.mapcalc "a = if(row() < 200, null(), row() * col() % 251)"; r.mapcalc "b = (row() + a) % 17"`);
  const [one, two] = await Array.fromAsync([1, 2], async (nprocs) => [
    await gis.run("r.regression.multi", { mapx: ["a"], mapy: "b", nprocs }),
    (await gis.run("i.pca", { input: ["a", "b"], output: `pc${nprocs}`, nprocs })).components,
    Deno.readFileSync(`${gis.path}/cell/pc${nprocs}.2`),
  ]);
  assert.deepEqual(one, two);
});

Deno.test("Input that has no answer is refused with its cause, and nothing is written", async () => {
  using gis = await scratch(`${SMALL}
    r.mapcalc "flat = 0.1"; r.mapcalc "none = null()"; r.mapcalc "sum = 0.1 * x + y"
    r.mapcalc "huge = if(row() == 2, exp(1000), 1)"; r.mapcalc "pc.2 = 1"`);
  await gis.refuses("r.covar map=x,none", /No cell has a value.*g.region raster=x/);
  await gis.refuses("r.covar map=x,huge", /"huge" has values that are infinite/);
  await gis.refuses("r.regression.multi mapx=x,flat mapy=z residuals=r", /"flat" is constant/);
  await gis.refuses("r.regression.multi mapx=x,y,sum mapy=z", /"sum" follows linearly/);
  await gis.refuses("r.regression.multi mapx=x mapy=z residuals=r estimates=r", /both "r"/);
  await gis.refuses("i.pca -n input=x,flat output=out", /"flat" is constant/);
  await gis.refuses("i.pca input=x output=out", /one raster map/);
  await gis.refuses("i.pca input=x,y output=pc", /"pc.2" exists/);
  await gis.exec("g.region n=2 s=1 w=0 e=2");
  await gis.refuses("r.regression.multi mapx=x,y mapy=z", /Only 2 cells .* 3 are needed/);
});
