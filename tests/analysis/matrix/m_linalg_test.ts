import assert from "node:assert/strict";
import { InterruptedError } from "../../../mod.ts";
import { toRows } from "../../../src/linalg/mod.ts";
import { scratch } from "../../support/scratch.ts";
import { assertClose, hilbert, matrixOf, randomFrom } from "../../linalg/matrices.ts";

const textOf = (matrix) => toRows(matrix).map((row) => `${row.join(" ")}\n`).join("");

async function withFiles(files) {
  const gis = await scratch();
  for (const [name, text] of Object.entries(files)) Deno.writeTextFileSync(gis.file(name), text);
  gis.printed = async (line) => {
    await gis.exec(`${line} > printed`);
    return Deno.readTextFileSync(gis.file("printed"));
  };
  return gis;
}

Deno.test("m.linalg runs each routine by its C name", async () => {
  using gis = await withFiles({
    spd: "2 1\n1 2\n",
    upper: "2 1\n0 2\n",
    tall: "3 0\n4 5\n0 0\n",
    b: "4\n5\n",
  });
  const run = (operation, matrix, rhs) => gis.run("m.linalg", { operation, matrix, rhs });
  for (const name of ["solv", "solvps", "solvtd", "lstsq"]) {
    assertClose((await run(name, "spd", "b")).solution, [1, 2]);
  }
  assertClose((await run("solvru", "upper", "b")).solution, [0.75, 2.5]);
  for (const name of ["minv", "psinv"]) {
    assertClose((await run(name, "spd")).inverse, [2 / 3, -1 / 3, -1 / 3, 2 / 3]);
  }
  assertClose((await run("ruinv", "upper")).inverse, [0.5, -0.25, 0, 0.5]);
  for (const name of ["eigval", "eigen"]) assertClose((await run(name, "spd")).values, [3, 1]);
  assertClose((await run("evmax", "spd")).vector, [Math.SQRT1_2, Math.SQRT1_2]);
  const widths = { svdval: undefined, sv2val: undefined, svduv: 3, sv2uv: 3, svdu1v: 2, sv2u1v: 2 };
  for (const [name, width] of Object.entries(widths)) {
    const { values, u } = await run(name, "tall");
    assertClose(values, [45 ** 0.5, 5 ** 0.5]);
    assert.equal(u?.[0].length, width);
  }
  for (const [name, value] of Object.entries({ norm: 45 ** 0.5, frobenius: 50 ** 0.5, cond: 3 })) {
    assertClose((await run(name, "tall")).value, value);
  }
  assert.deepEqual(await run("rank", "tall"), { rank: 2 });
  assert.deepEqual((await run("multiply", "tall", "b")).matrix, [[12], [41], [0]]);
});

Deno.test("m.linalg prints rows that read back exactly, parts, shell lines and JSON", async () => {
  using gis = await withFiles({ a: "3 0\n0 4\n", b: "1 1\n", bands: "0 2 0\n0 4 0\n" });
  assert.equal(await gis.printed("m.linalg solv matrix=a rhs=b"), "0.3333333333333333\n0.25\n");
  assert.equal(await gis.printed("m.linalg minv matrix=a | m.linalg minv matrix=-"), "3 0\n0 4\n");
  assert.equal(
    await gis.printed("m.linalg eigen matrix=a"),
    "# values\n4\n3\n# vectors\n0 1\n1 0\n",
  );
  assert.equal(await gis.printed("m.linalg eigen matrix=a part=vectors"), "0 1\n1 0\n");
  assert.equal(
    await gis.printed("m.linalg eigen matrix=a format=shell"),
    "values=4,3\nvectors_1=0,1\nvectors_2=1,0\n",
  );
  assert.equal(await gis.printed("m.linalg -b solvtd matrix=bands rhs=b"), "0.5\n0.25\n");
  assert.deepEqual(JSON.parse(await gis.printed("m.linalg solv matrix=a rhs=a format=json")), {
    solution: [[1, 0], [0, 1]],
    condition: 4 / 3,
  });
});

Deno.test("m.linalg reads spreadsheets' files and r.covar's output", async () => {
  using gis = await withFiles({ sheet: "\uFEFFa;b;\r\n1,5;2;\r\n\r\n3;4,25;\r\n" });
  assert.equal(await gis.printed("m.linalg transpose matrix=sheet"), "1.5 3\n2 4.25\n");
  await gis.exec('g.region n=2 s=0 w=0 e=2 res=1; r.mapcalc "a = row()"; r.mapcalc "b = col()"');
  assert.equal(await gis.printed("r.covar -r map=a,b | m.linalg eigval matrix=-"), "1\n1\n");
});

Deno.test("m.linalg warns of an ill-conditioned system, but not of mere units", async () => {
  using gis = await withFiles({
    h5: textOf(hilbert(5)),
    h8: textOf(hilbert(8)),
    units: "1e200 0\n0 1e-200\n",
  });
  await gis.exec("m.linalg minv matrix=h5; m.linalg minv matrix=units");
  assert.equal(gis.messages(), "");
  await gis.exec("m.linalg psinv matrix=h8");
  assert.match(gis.messages(), /ill-conditioned: its condition number is 1\.53e\+10/);
});

Deno.test("m.linalg names what is wrong with its input", async () => {
  using gis = await withFiles({
    a: "1 2\n2 4\n",
    ragged: "1 2\n3\n",
    nan: "1 2\n3 NaN\n",
    empty: "",
    long: "1\n".repeat(6000),
  });
  await gis.refuses("m.linalg minv matrix=a output=out", /singular/);
  await gis.refuses("m.linalg minv matrix=ragged", /Line 2 .* 1 number/);
  await gis.refuses("m.linalg minv matrix=nan", /Line 2 .* "NaN"/);
  await gis.refuses("m.linalg minv matrix=empty", /no numbers/);
  await gis.refuses("m.linalg svduv matrix=long", /too large.*sv2u1v/);
  await gis.refuses(
    "m.linalg transpose matrix=long | m.linalg multiply matrix=long rhs=-",
    /6000 x 6000/,
  );
  await gis.refuses("m.linalg solv matrix=a", /needs rhs=/);
  await gis.refuses("m.linalg eigen matrix=a rhs=a", /takes no rhs=/);
  await gis.refuses("m.linalg eigen matrix=a part=u", /has: values, vectors/);
  await gis.refuses("m.linalg solvtd -b matrix=a rhs=a", /three numbers/);
  await gis.refuses("m.linalg solv matrix=- rhs=-", /Only one/);
});

Deno.test("A large m.linalg job gives results and errors from its thread, and can be stopped", async () => {
  const n = 420;
  using gis = await withFiles({
    ones: textOf(matrixOf(n, n, () => 1)),
    noise: textOf(matrixOf(n, n, randomFrom(1))),
  });
  assertClose((await gis.run("m.linalg", { operation: "norm", matrix: "ones" })).value, n, 1e-13);
  await gis.refuses("m.linalg eigen matrix=noise", /not symmetric/);

  const { performInterruptibly } = await import("../../../src/analysis/matrix/matrix_job.ts");
  const stop = new AbortController();
  const job = performInterruptibly({ operation: "svduv", matrix: hilbert(n) }, stop.signal);
  stop.abort();
  await assert.rejects(job, InterruptedError);
});
