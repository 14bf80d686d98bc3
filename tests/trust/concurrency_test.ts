import assert from "node:assert/strict";
import { open } from "../../mod.ts";
import { listFolder } from "../../src/base/files.ts";
import { quoteWords } from "../../src/base/quote.ts";
import { selfCommand } from "../../src/session/self_command.ts";
import { scratch, snapshot, sward } from "../support/scratch.ts";
import { point } from "../support/vectors.ts";

/** Runs session files side by side in one mapset, as parallel jobs under bash do. */
async function inParallel(gis, scripts) {
  gis.release();
  scripts.forEach((script, index) => Deno.writeTextFileSync(gis.file(`${index}.gis`), script));
  const jobs = scripts.map((_, index) =>
    `sward --attached ${index}.gis > ${index}.out & pids="$pids $!"`
  );
  const bash = `${jobs.join("\n")}\nfor pid in $pids; do wait $pid || exit 1; done`;
  const { code, stderr } = await sward([gis.path, "--exec", "bash", "-c", bash], {
    cwd: gis.folder,
  });
  assert.equal(code, 0, stderr);
  return scripts.map((_, index) => Deno.readTextFileSync(gis.file(`${index}.out`)));
}

function repeated(count, line) {
  return Array.from({ length: count }, (_, index) => line(index)).join("\n");
}

Deno.test("parallel writers of different maps and tables all succeed", async () => {
  using gis = await scratch("g.region n=5 e=5 res=1");
  await gis.writeVector("wells", [point(1, 1, { attributes: { depth: 0 } })]);
  await inParallel(
    gis,
    ["a", "b", "c", "d"].map((job) =>
      `g.copy vector=wells,${job}\n` +
      repeated(
        8,
        (i) =>
          `r.mapcalc "${job}${i} = ${i}"; v.db.update ${job} column=depth query_column="depth + 1"`,
      )
    ),
  );
  using next = await open(gis.path);
  assert.equal(listFolder(`${gis.path}/cell`).length, 32);
  for (const job of "abcd") {
    assert.equal((await Array.fromAsync(next.features(job)))[0].attributes.depth, 8);
  }
  assert.equal((await next.run("g.history")).length, 2 + 4 * 17);
});

Deno.test("a reader never sees half of an overwrite, and writers of one map leave one whole version", async () => {
  using gis = await scratch('g.region n=30 e=30 res=1; r.mapcalc "m = 1"');
  const [, , seen] = await inParallel(gis, [
    repeated(60, () => 'r.mapcalc "m = 1" --overwrite'),
    repeated(60, () => 'r.mapcalc "m = if(col() > 15, 2.5, null())" --overwrite'),
    repeated(120, () => "r.stats -cn m"),
  ]);
  const versions = new Set(seen.trim().split("\n").map((line) => line.replace("2.5-2.5", "2.5")));
  assert.ok(versions.isSubsetOf(new Set(["1 900", "2.5 450"])), [...versions].join("\n"));
  const { type, cells } = await gis.readRaster("m");
  assert.deepEqual([...new Set(cells)], type === "CELL" ? [1] : [NaN, 2.5]);
});

Deno.test("a reader that closes the pipe ends the command quietly", async () => {
  using gis = await scratch('g.region n=1000 e=1000 res=1; r.mapcalc "m = x()"');
  gis.release();
  const script = `set -o pipefail; ${
    quoteWords([...selfCommand(), gis.path])
  } --exec r.out.vtk m | head -1`;
  const { code, stdout, stderr } = await new Deno.Command("bash", { args: ["-c", script] })
    .output();
  assert.deepEqual([code, new TextDecoder().decode(stdout), stderr.length], [
    0,
    "# vtk DataFile Version 3.0\n",
    0,
  ]);
  assert.deepEqual(listFolder(gis.path).filter((name) => name === ".gislock"), []);
});

Deno.test("a read-only project can be read and exported, and says why it cannot be written", async () => {
  using gis = await scratch('g.region n=2 e=2 res=1; r.mapcalc "m = col()"');
  gis.release();
  const chmod = (mode) =>
    new Deno.Command("chmod", { args: ["-R", mode, gis.file("project")] }).outputSync();
  // Root writes anywhere, unless it gives that up.
  const start = [
    ...Deno.uid() === 0 ? ["setpriv", "--bounding-set=-dac_override"] : [],
    ...selfCommand(),
    gis.path,
    "--exec",
  ];
  const run = (...words) =>
    new Deno.Command(start[0], { args: [...start.slice(1), ...words], cwd: gis.folder }).output();
  const before = snapshot(gis.path);
  chmod("a-w");
  try {
    assert.equal((await run("r.out.vtk", "m", "output=m.vtk")).code, 0);
    assert.match(
      new TextDecoder().decode((await run("r.mapcalc", "n = m")).stderr),
      /^ERROR: The mapset .* is read-only/,
    );
  } finally {
    chmod("u+w");
  }
  assert.deepEqual(snapshot(gis.path), before);
  assert.match(Deno.readTextFileSync(gis.file("m.vtk")), /SCALARS m float/);
});
