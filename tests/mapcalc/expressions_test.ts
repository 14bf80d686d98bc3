// Expected values are those of GRASS 8.2.1.
import assert from "node:assert/strict";
import { scratch } from "../support/scratch.ts";

const VALUES = {
  CELL: {
    "-7/2": -3,
    "-7%3": -1,
    "7/0": null,
    "010 + 0x10": 26,
    "65536*65536": 0,
    "3000000000": -1294967296,
    "2147483647+1": null,
    "2^3^2": 512,
    "-2^2": 4,
    "2^-1": null,
    "0^0": 1,
    "3^40": 689956897,
    "1<<33": 2,
    "-8>>>1": 2147483644,
    "~5 + xor(5,3)": 0,
    "1<2<3": 1,
    "1?2:0?3:4": 2,
    "!0+1": 2,
    "float(0.1)==0.1": 0,
    "0&&&null()": 0,
    "1|||null()": 1,
    "1||null()": null,
    "min(1,null())": null,
    "nmax(1,null())": 1,
    "if(null(),1,2)": null,
    "if(1,2,null())": 2,
    "if(2.5)": 1,
    "round(-2.5)": -2,
    "round(7.3,2,1)": 7,
    "round(7,0)": null,
    "int(3.0e9)": null,
    "median(-1,-2)": -1,
    "nmedian(1,null(),4)": 2,
    "mode(1,2,2,3,3)": 3,
    "isnull(0.0/0)": 1,
    "eval(t=2,t=t+1,t)": 3,
    "if(0,t=5,1)+t": 6,
    "depth()": 1,
  },
  FCELL: {
    "float(1)+16777217": 16777216,
    "round(7.3,0.5f)": 7.5,
    "if(-1,1,2,3.5f)": 3.5,
    "float(1.0e40)": Infinity,
  },
  DCELL: {
    "1800.-1": 1799,
    "-7.5%2": -1.5,
    "sin(30)": 0.49999999999999994,
    "atan(-1,-1)": 225,
    "sqrt(-1)": null,
    "log(0)": null,
    "log(8,2)": 3,
    "pow(-8,1.0/3)": null,
    "if(0,2.5)": 0,
    "graph(1.5,1,10,2,20)": 15,
    "graph2(5,1,2,10,20)": 20,
    "graph(1.5,2,10,1,20)": null,
    "z()": null,
  },
};

for (const [type, values] of Object.entries(VALUES)) {
  Deno.test(`expressions give GRASS's ${type} values`, async () => {
    using gis = await scratch();
    for (const [expression, value] of Object.entries(values)) {
      await gis.run("r.mapcalc", { expression: `o = ${expression}`, overwrite: true });
      assert.deepEqual([expression, (await gis.readRaster("o")).type, await gis.rows("o")], [
        expression,
        type,
        [[value]],
      ]);
    }
  });
}

Deno.test("rand() draws GRASS's sequence, a row for each call in turn", async () => {
  using gis = await scratch("g.region n=2 s=0 w=0 e=4 res=1");
  await gis.exec('r.mapcalc "a = rand(0,1000); b = rand(0,1000)" seed=1');
  assert.deepEqual(await gis.rows("a"), [[969, 186, 650, 11], [642, 297, 589, 472]]);
  assert.deepEqual(await gis.rows("b"), [[494, 830, 840, 982], [84, 913, 689, 629]]);
});

Deno.test("rand() follows drand48 across bands and threads", async () => {
  using gis = await scratch("g.region n=1500 s=0 w=0 e=1000 res=1");
  await gis.exec('r.mapcalc "a = rand(0.0, 1.0)" seed=7 nprocs=2');
  const { cells } = await gis.readRaster("a");
  let state = 7n << 16n | 0x330en;
  assert.ok(
    cells.every((value) =>
      value === Number(state = BigInt.asUintN(48, state * 0x5deece66dn + 11n)) / 2 ** 48
    ),
  );
});

Deno.test("a seed that Sward chooses is reported and gives the same map again", async () => {
  using gis = await scratch("g.region n=2 s=0 w=0 e=4 res=1");
  const { seed } = await gis.run("r.mapcalc", { expression: "a = rand(0, 1000000)" });
  await gis.run("r.mapcalc", { expression: "b = rand(0, 1000000)", seed });
  assert.deepEqual(await gis.rows("b"), await gis.rows("a"));
});

Deno.test("offsets read neighbours, across bands, and null outside the region", async () => {
  using gis = await scratch(
    'g.region n=400 s=0 w=0 e=1000 res=1; r.mapcalc "a = row() * 10000 + col()"',
  );
  await gis.exec('r.mapcalc "b = a[-1,2] + a[150,-3] - 2 * a"');
  const expected = (row, col) => row >= 1 && row < 250 && col >= 3 && col < 998 ? 1489999 : null;
  assert.ok(
    (await gis.rows("b")).every((cells, row) =>
      cells.every((value, col) => value === expected(row, col))
    ),
  );
});

Deno.test("r3.mapcalc computes with integers and stores doubles", async () => {
  using gis = await scratch(
    'g.region t=2 tbres=1; r3.mapcalc "w = 7 * depth() / 2"; r3.mapcalc "h = w[0,0,1] / 2"',
  );
  assert.deepEqual([await gis.depths("w"), await gis.depths("h")], [[[[3]], [[7]]], [[[3.5]], [[
    null,
  ]]]]);
});

Deno.test("an expression without spaces is not taken for an option", async () => {
  using gis = await scratch(
    "r.mapcalc a=1; r.mapcalc e=a+1; r.mapcalc 'f=e==2' --o; r.mapcalc exp='s=f*4'",
  );
  assert.deepEqual(await gis.rows("s"), [[4]]);
});

Deno.test("a sum of thousands of terms is no deeper than one", async () => {
  using gis = await scratch(`r.mapcalc "a = ${Array(5000).fill("1").join(" + ")}"`);
  assert.deepEqual(await gis.rows("a"), [[5000]]);
});

Deno.test("a map's name never reaches the generated code", async () => {
  using gis = await scratch();
  await gis.run("r.mapcalc", { expression: '"a];Deno.exit(1);`${x}" = 3' });
  await gis.run("r.mapcalc", { expression: 'b = "a];Deno.exit(1);`${x}" * 2' });
  assert.deepEqual(await gis.rows("b"), [[6]]);
});

Deno.test("mistakes are named, and no statement's map is made", async () => {
  using gis = await scratch('r.mapcalc "height = 1.5"');
  for (
    const [expression, cause] of [
      ["b = 1; c = heigth", /no raster map "heigth". Did you mean "height"/],
      ["b = sqr(2)", /no function sqr\(\). Did you mean "sqrt"/],
      ["b = (1 + 2", /expected "\)"/],
      ["b = 1 2", /expected an operator, not "2"\.\n {2}b = 1 2\n {8}\^/],
      ["b = height && 1", /"&&" takes integers only/],
      ["b = if()", /if\(\) takes 1 to 4 arguments, not 0/],
      ["b = 1; c = b[1,0]", /"b" is made by this expression/],
      ["b = 1; height = 2", /"height" exists/],
      ["1 + 1", /makes no map/],
      [`b = ${"(".repeat(600)}1${")".repeat(600)}`, /nested more than 500 deep/],
    ]
  ) await gis.refuses(`r.mapcalc expression='${expression}'`, cause);
});
