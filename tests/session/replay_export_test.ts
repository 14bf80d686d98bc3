// Replay files from mapsets that have been moved, changed by others, or given odd values.
import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import * as fc from "fast-check";
import { open } from "../../mod.ts";
import { quoteWord } from "../../src/base/quote.ts";
import { MemorySink } from "../../src/base/streams.ts";
import { selfCommand } from "../../src/session/self_command.ts";
import { scratch, sward } from "../support/scratch.ts";
import { trials } from "../support/trials.ts";
import { point } from "../support/vectors.ts";

const GRID = "g.region n=2 e=2 res=1";
const WELLS = 'echo "1|1|old" | v.in.ascii input=- output=wells columns="x int, y int, name text"';

/** Puts another raster's cells in a map's place, as a program that keeps no journal would. */
function replaceCells(gis, from, to) {
  for (const folder of ["cell", "cellhd"]) {
    Deno.copyFileSync(`${gis.path}/${folder}/${from}`, `${gis.path}/${folder}/${to}`);
  }
}

function outsideSql(gis, sql) {
  using database = new DatabaseSync(`${gis.path}/sqlite/sqlite.db`);
  database.exec(sql);
}

async function exportWarnings(gis, options = "") {
  gis.messages();
  await gis.exec(`g.history output=all.gis --overwrite ${options}`);
  return gis.messages().split("\n").filter((line) => line.startsWith("WARNING"));
}

async function assertReplays(file) {
  const { code, stderr } = await sward(["replay", file]);
  assert.equal(code, 0, stderr);
}

Deno.test("export warns of a map that another program changed between two commands, or after them", async () => {
  using gis = await scratch(`${GRID}; r.mapcalc "a = row(); other = 7 * col(); apart = 1"`);
  await gis.exec("r.colors a color=grey; r.null a setnull=1; g.undo");
  assert.deepEqual(await exportWarnings(gis), []);
  replaceCells(gis, "other", "a");
  assert.match(
    `${await exportWarnings(gis)}`,
    /^WARNING: Raster map "a" was changed after r.colors/,
  );
  await gis.exec('r.mapcalc "b = a * 2"');
  assert.match(`${await exportWarnings(gis)}`, /"a" was changed between r.colors and r.mapcalc/);
  assert.deepEqual(await exportWarnings(gis, "map=apart"), []);
});

Deno.test("export warns of a table that another program changed, unless it was made anew since", async () => {
  using gis = await scratch(`${WELLS}; v.db.update wells column=name value=new`);
  assert.deepEqual(await exportWarnings(gis), []);
  outsideSql(gis, "INSERT INTO wells (cat, name) VALUES (9, 'outside')");
  await gis.exec("v.db.update wells column=x value=5 where=cat=1");
  assert.match(
    `${await exportWarnings(gis)}`,
    /^WARNING: Table "wells" was changed after v.in.ascii/,
  );
  await gis.exec(`${WELLS} --overwrite`);
  assert.deepEqual(await exportWarnings(gis), []);
});

for (const format of [1, 2]) {
  Deno.test(`a journal of format ${format} is exported after its mapset has been renamed`, async () => {
    using gis = await scratch(
      `g.mapset -c draft; ${GRID}; r.mapcalc "a = row()"; r.mapcalc "b = 2*a@draft-a@draft"`,
    );
    gis.release();
    const [draft, final] = ["draft", "final"].map((name) => gis.file(`project/${name}`));
    if (format === 1) {
      const path = `${draft}/.sward/journal.jsonl`;
      const entries = Deno.readTextFileSync(path).trim().split("\n").map((line) =>
        JSON.parse(line)
      );
      Deno.writeTextFileSync(
        path,
        entries.map(({ mapset: _, order: __, ...rest }) => `${JSON.stringify(rest)}\n`).join(""),
      );
    }
    Deno.renameSync(draft, final);
    {
      using moved = await open(final, { folder: gis.folder, stderr: new MemorySink() });
      await moved.exec('r.mapcalc "c = b@final + 1"; g.history map=c output=c.gis');
    }
    const text = Deno.readTextFileSync(gis.file("c.gis"));
    assert.match(text, /a = row\(\).*b = 2\*a-a.*c = b \+ 1/s);
    assert.doesNotMatch(text, /#: input|draft/);
    await assertReplays(gis.file("c.gis"));
  });
}

Deno.test("a thousand maps are exported and checked with 1,024 open files", async () => {
  const all = Array.from({ length: 1000 }, (_, i) => `m${i} = ${i}`);
  using gis = await scratch(GRID);
  for (let at = 0; at < all.length; at += 50) {
    await gis.run("r.mapcalc", { expression: all.slice(at, at + 50).join("; ") });
  }
  gis.release();
  const script =
    'ulimit -n 1024; m=$1; shift; "$@" "$m" --exec g.history output=all.gis && "$@" replay all.gis';
  const { code, stderr } = await new Deno.Command("sh", {
    args: ["-c", script, "sh", gis.path, ...selfCommand()],
    cwd: gis.folder,
  }).output();
  assert.equal(code, 0, new TextDecoder().decode(stderr));
  assert.equal(Deno.readTextFileSync(gis.file("all.gis")).match(/^#: result/gm).length, 1000);
});

const awkward = fc.string({
  minLength: 1,
  unit: fc.oneof(
    fc.constantFrom(..."'\"\\$`!#;|&<>~*=,@ \t\n\r\u2028\u0085\ufeff", "\nEOF\n", "\r\n", "$'"),
    fc.string({ unit: "grapheme", minLength: 1, maxLength: 1 }),
  ),
});

Deno.test("a value with any characters is replayed as it was given", async () => {
  const values = [...await fc.sample(awkward, { numRuns: trials(60), seed: 1 }), "a\0b"];
  using gis = await scratch();
  await gis.exec("v.in.ascii input=- output=wells", {
    input: values.map(() => "1|1|x\n").join(""),
  });
  for (const [index, value] of values.entries()) {
    await gis.run("v.db.update", {
      map: "wells",
      column: "str_1",
      value,
      where: `cat=${index + 1}`,
    });
  }
  await gis.exec("g.history output=all.gis");
  using other = await scratch();
  other.release();
  const { code, stderr } = await sward(["replay", gis.file("all.gis"), other.path]);
  assert.equal(code, 0, stderr);
  using database = new DatabaseSync(`${other.path}/sqlite/sqlite.db`);
  assert.deepEqual(
    database.prepare("SELECT hex(str_1) AS bytes FROM wells ORDER BY cat").all().map((it) =>
      it.bytes
    ),
    values.map((value) => new TextEncoder().encode(value).toHex().toUpperCase()),
  );
});

Deno.test("bash reads a quoted word as it was given", async () => {
  const values = await fc.sample(awkward, { numRuns: trials(300), seed: 2 });
  const script = `printf '%s\\0' ${values.map((value) => quoteWord(value)).join(" ")}`;
  const { stdout } = await new Deno.Command("bash", { args: ["-c", script] }).output();
  assert.deepEqual(new TextDecoder("utf-8", { ignoreBOM: true }).decode(stdout).split("\0"), [
    ...values,
    "",
  ]);
});

Deno.test("a text with an apostrophe is exported as SQL, since GRASS would not escape it", async () => {
  using gis = await scratch();
  await gis.writeVector("wells", [point(1, 1, { attributes: { name: "x" } })]);
  await gis.exec(`v.db.update wells column=name value="O'Brien"; g.history output=all.gis`);
  assert.match(
    Deno.readTextFileSync(gis.file("all.gis")),
    /^v.db.update map=wells .*query_column="'O''Brien'"$/m,
  );
  assert.doesNotMatch(Deno.readTextFileSync(gis.file("all.gis")), / value=/);
});
