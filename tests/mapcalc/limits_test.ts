// Map algebra sees its own writes or refuses, and gives a result or a refusal at any size.
import assert from "node:assert/strict";
import { scratch } from "../support/scratch.ts";

const REGION = "g.region n=1 s=0 w=0 e=2 t=1 b=0 res=1 res3=1";

for (const command of ["r.mapcalc", "r3.mapcalc"]) {
  Deno.test(`${command} never reads the old cells of a map that it has assigned`, async () => {
    using gis = await scratch(`${REGION}; ${command} "a = 100"`);
    const reads = ["a[0,0]", "a[0,1,0]", "@a", "#a", "r#a", "a@PERMANENT", '"a@PERMANENT"[0,1]'];
    for (const read of reads) {
      await gis.refuses(`${command} --o 'a = 1; b = ${read}'`, /"a" is made by this expression/);
    }
    await gis.refuses(`${command} --o 'a@PERMANENT = 1; b = a[0,0]'`, /is made by this/);
    await gis.refuses(`${command} --o 'b = eval(a = 1, a[0,0])'`, /is made by this/);
    // As GRASS 8.2.1 gives them, but for the last, which is the value just assigned.
    const allowed = {
      "b = eval(a = 1, a@PERMANENT)": 100,
      "b = a[0,0]; a = 1": 100,
      "a = a + 1; b = a": 2,
      "a@PERMANENT = 7; b = a": 7,
    };
    for (const [text, value] of Object.entries(allowed)) {
      await gis.exec(`${command} --o '${text}'`);
      const rows = command === "r.mapcalc" ? await gis.rows("b") : (await gis.depths("b"))[0];
      assert.deepEqual(rows, [[value, value]], text);
    }
  });
}

Deno.test("a reclass of a map that is assigned is not read", async () => {
  using gis = await scratch(
    `${REGION}; r.mapcalc "a = 1"; echo "1 = 5" | r.reclass a output=r rules=-`,
  );
  await gis.refuses("r.mapcalc --o 'a = 2; b = r'", /"r" is a reclass of "a"/);
});

Deno.test("100,000 terms or arguments give their result", async () => {
  using gis = await scratch(`${REGION}; r.mapcalc "m = col()"`);
  const n = 100_000, many = (term: string, between: string) => Array(n).fill(term).join(between);
  const falling = Array.from({ length: n + 1 }, (_, i) => n - i).join();
  const cases: [string, number[]][] = [
    [many("m", "+"), [n, 2 * n]],
    [many("0.5", "-"), [1 - n / 2, 1 - n / 2]],
    [many("1", "&&"), [1, 1]],
    [`or(${many("0", ",")}, m - 1)`, [0, 1]],
    [`max(${falling})`, [n, n]],
    [`nmedian(null(), ${falling})`, [n / 2, n / 2]],
    [Array(20_000).fill("if(m == 1, 2, 3)").join("+"), [40_000, 60_000]],
    [`${"if(m == 9, 0, ".repeat(490)}m${")".repeat(490)}`, [1, 2]],
  ];
  for (const [text, row] of cases) {
    await gis.run("r.mapcalc", { expression: `a = ${text}`, overwrite: true });
    assert.deepEqual(await gis.rows("a"), [row], text.slice(0, 20));
  }
});

Deno.test("what is too large is refused with its size and the way out", async () => {
  using gis = await scratch(REGION);
  const cases: [string, RegExp][] = [
    ["1+".repeat(300_000), /more than 500,000 .* Split it/],
    ["rand(0,2)+".repeat(30_000), /more than 20,000 .* Split it/],
    ...["1^", "-", "(", "1?1:", "t="].map((
      it,
    ): [string, RegExp] => [it.repeat(100_000), /more than 500 deep\. Give/]),
  ];
  for (const [text, message] of cases) {
    Deno.writeTextFileSync(gis.file("e"), `a = ${text}1`);
    await gis.refuses("r.mapcalc file=e", message);
  }
});

Deno.test("a long sum runs over many cells, with branches, variables and neighbours", async () => {
  using gis = await scratch('g.region n=50 s=0 w=0 e=40 res=1; r.mapcalc "m = col()"');
  const sum = (term: string) => Array(3000).fill(term).join("+");
  await gis.run("r.mapcalc", {
    expression: `a = if(m > 1, eval(t = ${sum("m")}, t) + ${sum("m[0,-1]")}, 0.5); b = t + row()`,
  });
  const grid = (cell: (row: number, col: number) => number) =>
    Array.from({ length: 50 }, (_, r) => Array.from({ length: 40 }, (_, c) => cell(r + 1, c + 1)));
  assert.deepEqual(await gis.rows("a"), grid((_, col) => col > 1 ? 3000 * (2 * col - 1) : 0.5));
  assert.deepEqual(await gis.rows("b"), grid((row, col) => 3000 * col + row));
});

Deno.test("a long sum keeps each weight, offset and map apart", async () => {
  using gis = await scratch(
    'g.region n=3 s=0 w=0 e=1 res=1; r.mapcalc "p = row(); q = 10.0 * row()"',
  );
  const weights = Array.from({ length: 2000 }, (_, i) => (i - 700) / 8);
  const terms = weights.map((it, i) => `${it.toFixed(3)} * ${i % 3 ? "p[1,0]" : "q[-1,0]"}`);
  await gis.run("r.mapcalc", { expression: `a = ${terms.join("+")} + 1.0e-7 * 1.0e22` });
  const middle = weights.reduce((sum, it, i) => sum + it * (i % 3 ? 3 : 10), 0) + 1e-7 * 1e22;
  assert.deepEqual(await gis.rows("a"), [[null], [middle], [null]]);
});
