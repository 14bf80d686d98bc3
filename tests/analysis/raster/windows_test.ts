// r.neighbors and r.series. What real GRASS gets right is in the recorded cases aggregates-*.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { assertClose } from "../../support/analysis.ts";
import { directly, putGrid } from "../../support/aggregates.ts";
import { scratch, shell } from "../../support/scratch.ts";
import { trials } from "../../support/trials.ts";

const METHODS = "average,sum,count,minimum,range,stddev,median,perc90,mode,diversity".split(",");
const NINE = "1 2 3 / 4 5 6 / 7 8 9";

async function assertWindows(gis, options, size, holds, methods = METHODS) {
  await gis.exec(`r.neighbors a ${options} size=${size} output=${methods} method=${methods} --o`);
  const cells = await gis.rows("a"), reach = (size - 1) / 2;
  const windows = cells.map((row, y) =>
    row.map((_, x) => {
      const values = [];
      for (let dy = -reach; dy <= reach; dy++) {
        for (let dx = -reach; cells[y + dy] && dx <= reach; dx++) {
          if (holds(dx, dy)) values.push(cells[y + dy][x + dx] ?? null);
        }
      }
      return directly(values);
    })
  );
  for (const method of methods) {
    assertClose(await gis.rows(method), windows.map((row) => row.map((it) => it[method])));
  }
}

Deno.test("windows of any shape and size have the aggregates of their cells", async () => {
  using gis = await scratch();
  const cases = fc.record({
    rows: fc.integer({ min: 1, max: 12 }),
    cols: fc.integer({ min: 1, max: 150 }),
    size: fc.constantFrom(1, 3, 5, 11, 15),
    shape: fc.constantFrom("square", "circle", "file"),
    value: fc.constantFrom("rand(0, 4)", "rand(-1e3, 1e3)", "1e9 + rand(0.0, 1.0)"),
    nulls: fc.constantFrom(0, 5, 80),
  });
  const check = async (it, seed) => {
    await gis.exec(`g.region s=0 w=0 n=${it.rows} e=${it.cols} res=1
      r.mapcalc "a = if(rand(0, 100) < ${it.nulls}, null(), ${it.value})" seed=${seed} --o`);
    const reach = (it.size - 1) / 2, steps = Array.from({ length: it.size }, (_, i) => i - reach);
    const [options, holds] = {
      square: ["", () => true],
      circle: ["-c", (x, y) => x * x + y * y <= reach * reach],
      file: ["weighting_function=file weight=w", (x, y) => (x + 2 * y) % 3 !== 0],
    }[it.shape];
    const weights = steps.map((y) => steps.map((x) => Number(holds(x, y))).join(" "));
    Deno.writeTextFileSync(gis.file("w"), weights.join("\n"));
    await assertWindows(gis, options, it.size, holds);
  };
  await fc.assert(fc.asyncProperty(cases, fc.nat(999), check), { seed: 1, numRuns: trials(12) });
});

Deno.test("windows are right across blocks, with and without nulls in them", async () => {
  using gis = await scratch(`g.region s=0 w=0 n=135 e=135 res=1
    r.mapcalc "a = rand(0.0, 9.0)" seed=1`);
  await assertWindows(gis, "", 3, () => true, ["median", "perc90", "stddev", "mode"]);
  for (const size of [5, 7, 9]) {
    await assertWindows(gis, "", size, () => true, ["median", "perc90"]);
  }
  await assertWindows(gis, "-c", 3, (x, y) => !(x && y), ["median"]);
  await gis.exec(`g.region n=2 e=1100; r.mapcalc "a = rand(0.0, 9.0)" seed=1 --o`);
  await assertWindows(gis, "", 7, () => true, ["average", "count"]);
  await gis.exec("g.region e=100");
  await assertWindows(gis, "", 71, () => true, ["median"]);
});

Deno.test("windows are right across bands, and the same on any number of threads", async () => {
  // A mean or median of a plane is the plane.
  using gis = await scratch(`g.region s=0 w=0 n=600 e=1100 res=1
    r.mapcalc "a = row() / 7. + col() * 1.1"`);
  for (const n of [1, 2]) {
    await gis.exec(
      `r.neighbors a size=5 output=mean${n},mid${n} method=average,median nprocs=${n}`,
    );
  }
  await gis.exec(`g.region grow=-2
    r.mapcalc "off = abs(mean1 - a) > 1e-10 || mid1 != a || mean1 != mean2 || mid1 != mid2"`);
  const { n, max } = await gis.run("r.univar", { map: "off" });
  assert.deepEqual([n, max], [596 * 1096, 0]);
});

Deno.test("a huge or infinite value leaves no trace once the window has passed it", async () => {
  using gis = await scratch();
  await putGrid(gis, "a", "0.1 3e38 0.1 0.1 0.1 -Infinity 0.1 0.1 0.1");
  await gis.exec("r.neighbors a output=mean,spread,mid method=average,stddev,median");
  assertClose(await gis.rows("mean"), [
    1.5e38,
    1e38,
    1e38,
    .1,
    ...Array(3).fill(-Infinity),
    .1,
    .1,
  ]);
  assert.deepEqual((await gis.rows("spread"))[0].slice(3), [0, null, null, null, 0, 0]);
  assertClose(await gis.rows("mid"), [1.5e38, ...Array(8).fill(0.1)]);
});

Deno.test("a window may be far larger than the region, and quantiles of integers are real", async () => {
  using gis = await scratch();
  await putGrid(gis, "a", "1 2 / 3 10", "CELL");
  for (const size of ["size=3", "size=1000001", "-c size=99"]) {
    await gis.exec(`r.neighbors a ${size} output=m,q,mean method=median,quart1,average --o`);
    for (const [name, value] of Object.entries({ m: 2.5, q: 1.75, mean: 4 })) {
      assertClose(await gis.rows(name), Array(4).fill(value));
    }
  }
  await gis.exec("g.region res=0.0002");
  await gis.refuses("r.neighbors -a a output=x size=9001 memory=500", /size=9001 needs about/);
});

Deno.test("weights that cancel give a sum, and gauss= gives Gaussian weights", async () => {
  using gis = await scratch();
  await putGrid(gis, "a", NINE);
  Deno.writeTextFileSync(gis.file("w"), "\uFEFF# Laplace\r\n0\t1 0\r\n1 -4 1\r\n0 1 0\r\n");
  await gis.exec("r.neighbors a output=edges method=sum weighting_function=file weight=w");
  assertClose(await gis.rows("edges"), [2, 1, -4, -3, 0, -7, -16, -11, -22]);
  await gis.refuses(
    "r.neighbors a output=x method=stddev weighting_function=file weight=w",
    /"w" has negative weights, which method=stddev/,
  );
  await gis.exec("r.neighbors a output=blurred gauss=1");
  const [side, corner] = [Math.exp(-0.5), Math.exp(-1)];
  assertClose((await gis.rows("blurred"))[0][0], (1 + 6 * side + 5 * corner) / (1 + side) ** 2);
});

Deno.test("cells that are not selected keep their fractions", async () => {
  using gis = await scratch();
  await putGrid(gis, "a", "0.5 1.5 2.5");
  await putGrid(gis, "chosen", "* 0 *");
  await gis.exec("r.neighbors a selection=chosen output=n method=count");
  assert.deepEqual(await gis.rows("n"), [[0.5, 3, 2.5]]);
});

Deno.test("r.neighbors names what is wrong with its options", async () => {
  using gis = await scratch();
  await putGrid(gis, "a", "2000000000 2000000000", "CELL");
  Deno.writeTextFileSync(gis.file("short"), "1 1 1\n1 1 1\n");
  Deno.writeTextFileSync(gis.file("comma"), "1 1 1\n1 0,5 1\n1 1 1\n");
  for (
    const [options, pattern] of [
      ["size=4", /size= must be odd/],
      ["method=sum", /method=sum gives 4000000000, which is too large/],
      ["method=sum,count", /output= has 1 map and method= has 2/],
      ["method=quantile", /needs 1 value in quantile=/],
      ["output=x method=sum,count", /output= names "x" twice/],
      ["weighting_factor=1", /weighting_factor= needs weighting_function=/],
      ["weight=short", /weight= needs weighting_function=file/],
      ["weighting_function=gaussian", /needs weighting_factor=/],
      ["weighting_function=gaussian weighting_factor=0", /cannot be 0/],
      ["weighting_function=exponential weighting_factor=900", /weighting_factor= gives/],
      ["-c weighting_function=file weight=short", /-c cannot be used with/],
      ["weighting_function=file weight=short", /"short" holds 6 weights, and size=3/],
      ["weighting_function=file weight=comma", /Line 2 of "comma".*not 0,5/],
    ]
  ) await gis.refuses(`r.neighbors a output=x ${options}`, pattern);
  await gis.exec(`r.mapcalc "none = null()"; r.neighbors none output=x,n method=median,count`);
  assert.match(gis.messages(), /Every cell of "x" is null/);
  assert.deepEqual([await gis.rows("x"), await gis.rows("n")], [[[null, null]], [[0, 0]]]);
});

const SERIES = `g.region s=0 w=0 n=1 e=1 res=1; r.mapcalc "a = 1; b = 2; c = 3; end = 10"`;

async function seriesOf(gis, options, methods) {
  const names = methods.map((_, i) => `out${i}`);
  await gis.exec(`r.series ${options} output=${names} method=${methods} --o`);
  return (await Promise.all(names.map((name) => gis.rows(name)))).flat(2);
}

Deno.test("even weights leave the quantiles of a series as they are", async () => {
  using gis = await scratch(SERIES);
  const methods = ["quart1", "median", "quart3", "quantile"];
  for (const weights of ["", "weights=2,2,2,2"]) {
    const found = await seriesOf(gis, `a,b,c,end ${weights} quantile=0.25`, methods);
    assert.deepEqual(found, [1.75, 2.5, 4.75, 1.75]);
  }
  Deno.writeTextFileSync(gis.file("list"), "a|0|\r\n|\r\nb\r\nend\r\n c | 1\r\n");
  assert.deepEqual(
    await seriesOf(gis, "file=list", ["median", "average", "minimum", "diversity"]),
    [3, 5, 1, 4],
  );
});

Deno.test("weighted trends and moments are those of repeated maps, at any scale", async () => {
  using gis = await scratch(SERIES);
  // The points (0, 1), (1, 2), (1, 2) and (2, 10).
  const methods = ["slope", "offset", "detcoeff", "kurtosis"];
  const fourth = (2.75 ** 4 + 2 * 1.75 ** 4 + 6.25 ** 4) / 4;
  for (const weights of ["1,2,1", "0.1,0.2,0.1"]) {
    assertClose(
      await seriesOf(gis, `a,b,end weights=${weights}`, methods),
      [4.5, -0.75, 40.5 / 52.75, fourth / (52.75 / 4) ** 2 - 3],
    );
  }
});

Deno.test("r.series names what is wrong with its options", async () => {
  using gis = await scratch(`${SERIES}; echo "a|x" > list; echo > empty`);
  for (
    const [options, pattern] of [
      ["a,b weights=1", /input= has 2 maps and weights= has 1/],
      ["a,b weights=1,-1", /weights= must be at least 0/],
      ["a range=3,1", /range= takes two numbers, the lower first/],
      ["file=list", /Line 1 of "list".*weight must be a number/],
      ["file=empty", /"empty" names no map/],
      ["file=list weights=1", /file= and weights= cannot be used together/],
    ]
  ) await gis.refuses(`r.series ${options} output=x method=sum`, pattern);
});

Deno.test("a series may have more maps than there may be open files, and more values than are held", async () => {
  using gis = await scratch(
    `g.region s=0 w=0 n=1 e=5500 res=1; r.mapcalc "m0 = col(); top = 9000"`,
  );
  const names = Array.from({ length: 1100 }, (_, i) => `m${i}`);
  for (const name of names.slice(1)) {
    for (const folder of ["cell", "cellhd"]) {
      Deno.copyFileSync(`${gis.path}/${folder}/m0`, `${gis.path}/${folder}/${name}`);
    }
  }
  Deno.writeTextFileSync(gis.file("list"), [...names, "top"].join("\n"));
  gis.release();
  const { stdout, stderr } = await shell(
    gis,
    `ulimit -n 1024; sward $MAPSET <<END
      r.series file=list output=mid,total method=median,sum
      r.mapcalc "ok = mid == col() && total == 1100 * col() + 9000"; r.stats -c ok\nEND`,
  );
  assert.equal(stdout, "1 5500\n", stderr);
});
