import assert from "node:assert/strict";
import * as fc from "fast-check";
import { create, defineCommand, standard, SwardError } from "../../mod.ts";
import { MemorySink } from "../../src/base/streams.ts";
import { scratch, sward } from "../support/scratch.ts";
import { stateOf } from "../support/state.ts";
import { trials } from "../support/trials.ts";
import { point } from "../support/vectors.ts";

const raster = fc.constantFrom("a", "b", "seed");
const vector = fc.constantFrom("v", "wells");
const small = fc.integer({ min: 1, max: 5 });
const lines = (parts, ...values) =>
  fc.tuple(...values).map((chosen) => String.raw(parts, ...chosen));
const COMMAND = fc.oneof(
  lines`g.region n=${small} e=${small} res=1`,
  lines`g.region rows=${small} res3=0.7 t=${small}`,
  lines`g.region raster=${raster} save=kept --o`,
  lines`g.region region=kept`,
  lines`r.mapcalc "${raster} = ${raster} + rand(0, ${small})" --o`,
  lines`echo "${raster} = row() / ${small}." | r.mapcalc --o`,
  lines`r.mask raster=${raster} --o`,
  lines`r.mask -i raster=${raster} maskcats=${small} --o`,
  lines`r.mask -r`,
  lines`r.null ${raster} setnull=${small}`,
  lines`r.to.rast3 ${raster},${raster} output=volume --o`,
  lines`r3.mask volume maskvalues=${small} --o`,
  lines`r3.to.rast -m volume output=level --o`,
  lines`g.copy vector=wells,v --o`,
  lines`v.db.update ${vector} column=depth query_column="depth + ${small}"`,
  lines`v.to.rast ${vector} output=${raster} attribute_column=depth --o`,
  lines`g.rename raster=${raster},${raster} --o`,
  lines`g.remove -f type=raster,vector name=${fc.oneof(raster, vector)}`,
  lines`g.undo`,
);

/** A mapset with maps and a mask whose making the journal does not know. */
async function inherited() {
  const gis = await scratch(
    'g.region n=4 e=4 res=1; r.mapcalc "seed = row() + col() - 1"; r.mask raster=seed maskcats="2 thru 9"',
  );
  await gis.writeVector(
    "wells",
    [1, 2].map((depth) => point(depth - 0.5, 0.5, { attributes: { depth } })),
  );
  for (const name of ["journal.jsonl", "undo"]) {
    Deno.removeSync(`${gis.path}/.sward/${name}`, { recursive: true });
  }
  return gis;
}

Deno.test("after any commands, undo restores the start, redo the end, and the replay verifies", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(COMMAND, { minLength: 4, maxLength: 14 }), async (commands) => {
      using gis = await inherited();
      const start = stateOf(gis.path);
      for (const line of [...commands, "r.mapcalc 'last = 1'"]) {
        await gis.exec(line).catch((error) => assert.ok(error instanceof SwardError, error.stack));
      }
      const end = stateOf(gis.path);
      await gis.exec("g.history output=all.gis");
      const steps = (await gis.run("g.undo", { flags: "l" })).steps.length;
      await gis.run("g.undo", { steps });
      assert.deepEqual(stateOf(gis.path), start);
      await gis.run("g.redo", { steps });
      assert.deepEqual(stateOf(gis.path), end);

      await gis.run("g.undo", { steps });
      using other = await create(gis.file("project/other"), {
        folder: gis.folder,
        stdout: new MemorySink(),
        stderr: new MemorySink(),
      });
      await other.exec('g.region n=9 res=3; r.mapcalc "MASK = 0"');
      assert.ok((await other.replay("all.gis")).results >= 1);
    }),
    { seed: 41, numRuns: trials(40) },
  );
});

Deno.test("one changed input cell makes a replay fail, and names that map", async () => {
  using gis = await inherited();
  await gis.exec(
    'r.mapcalc "a = seed * 2"; r.mapcalc "unrelated = 1"; r.mapcalc "b = a + 1"; g.history map=b output=b.gis',
  );
  assert.doesNotMatch(Deno.readTextFileSync(gis.file("b.gis")), /unrelated/);
  assert.match(
    (await sward(["replay", gis.file("b.gis")])).stderr,
    /The replay matches: 1 input and 1 result/,
  );
  await gis.exec('r.mask -r; r.mapcalc "seed = seed + (row() == 2 && col() == 3)" --o');
  const { code, stderr } = await sward(["replay", gis.file("b.gis")]);
  assert.deepEqual([code, stderr], [
    1,
    'ERROR: The input raster map "seed" differs from the one that was recorded. Nothing was run.\n',
  ]);
});

Deno.test("a replay that reads no map needs no project, and a changed result or file is named", async () => {
  using gis = await scratch(
    `echo "m = rand(0, 9)" > 'my file.txt'; g.region n=10 e=10 res=2; r.mapcalc file='my file.txt'`,
    { latLong: true },
  );
  const text = await gis.read("g.history output=-");
  Deno.removeSync(gis.file("project"), { recursive: true });
  const replay = (text) => {
    Deno.writeTextFileSync(gis.file("r.gis"), text);
    return sward(["replay", gis.file("r.gis")]);
  };
  assert.equal((await replay(text)).code, 0);
  assert.match(
    (await replay(text.replace(/seed=\d+/, "seed=1"))).stderr,
    /The result raster map "m" differs/,
  );
  assert.match(
    (await replay(`${text}touch ${gis.file("touched")}\n`)).stderr,
    /r\.gis:\d+: "touch" is not a command.*--allow-run/,
  );
  Deno.writeTextFileSync(gis.file("my file.txt"), "m = 1\n");
  assert.match((await replay(text)).stderr, /The input file "my file.txt" differs/);
});

Deno.test("a script's own command, region and mask are replayed", async () => {
  using gis = await inherited();
  const double = defineCommand({
    name: "r.double",
    summary: "Doubles a map.",
    options: { input: standard.rasterInput, output: standard.rasterOutput },
    run: ({ options }, context) =>
      context.run("r.mapcalc", { expression: `${options.output} = 2 * ${options.input}` }),
  });
  {
    using _region = await gis.useRegion({ n: 3, ewres: 2 });
    using _mask = gis.useMask(null);
    await gis.run(double, { input: "seed", output: "twice" });
  }
  gis.define(double);
  await gis.exec("g.history output=r.gis; g.undo");
  assert.deepEqual(await gis.replay("r.gis"), { inputs: 1, results: 1 });
});

Deno.test("undo refuses when another program has changed the map or the table since", async () => {
  using gis = await inherited();
  await gis.exec("v.db.update wells column=depth value=7");
  using database = new (await import("node:sqlite")).DatabaseSync(`${gis.path}/sqlite/sqlite.db`);
  database.exec("UPDATE wells SET depth = 8 WHERE cat = 1");
  await gis.refuses("g.undo", /another program has changed table "wells"/);
  await gis.exec('r.mapcalc "a = 1"');
  Deno.writeTextFileSync(`${gis.path}/cats/a`, "# 1 categories\nMy title\n");
  await gis.refuses(
    "g.undo",
    /Cannot undo "r.mapcalc expression='a = 1'": another program has changed raster map "a"/,
  );
});

Deno.test("old steps are dropped under the limit, and a new change ends redo", async () => {
  using gis = await scratch("g.region n=300 e=300 res=1; g.undo limit=1");
  for (const seed of [1, 2, 3, 4]) {
    await gis.exec(`r.mapcalc "m = rand(0.0, 1.0)" seed=${seed} --o`);
  }
  const { steps, limit } = await gis.run("g.undo", { flags: "l" });
  assert.deepEqual([limit, steps.map(({ line }) => /seed=(\d)/.exec(line)[1])], [1, ["4"]]);
  await gis.refuses("g.undo steps=2", /only 1 step to undo/);
  await gis.exec("g.undo; g.region n=5");
  await gis.refuses("g.redo", /nothing to redo/);
});

Deno.test("the journal has each command's arguments, state, maps and outcome", async () => {
  using gis = await inherited();
  await gis.exec('r.mapcalc -s "a = seed + rand(0, 9)"');
  await gis.refuses("g.region raster=nothing", /no raster/);
  const [made, failed] = JSON.parse(await gis.read("g.history format=json"));
  assert.match(made.line, /^r\.mapcalc expression='a = seed \+ rand\(0, 9\)' seed=\d+$/);
  assert.deepEqual(
    [
      made.region.rows,
      made.mask,
      made.reads.map(({ name }) => name),
      made.writes.map(({ name }) => name),
      made.outcome,
      failed.outcome,
    ],
    [4, "MASK@PERMANENT", ["seed", "MASK"], ["a"], "ok", "failed"],
  );
});

/** Exports all of the journal and the making of `out`, and checks each in a temporary mapset. */
async function assertReplays(gis) {
  for (const selection of ["", "map=out"]) {
    await gis.exec(`g.history ${selection} output=check.gis --o`);
    const { code, stderr } = await sward(["replay", "check.gis"], { cwd: gis.folder });
    assert.equal(code, 0, `${selection}: ${stderr}`);
  }
}

/** In the mapset `work`, with a raster `a` that is 1 in PERMANENT, 2 in `two` and 3 in `three`. */
function amongMapsets(script) {
  return scratch(`g.region n=2 e=2 res=1 -s; r.mapcalc "a = 1"
    g.mapset -c two; r.mapcalc "a = 2"; r.mapcalc "b = 20"
    g.mapset -c three; r.mapcalc "a = 3"; r.mapcalc "b = 30"
    g.mapset -c work; ${script}`);
}

for (
  const [what, script, value] of [
    [
      "a reclass whose base has changed since",
      `r.mapcalc "m = 1"; echo -e "1 = 5\\n2 = 6" | r.reclass m output=out rules=-
      r.mapcalc "m = 2" --o`,
      6,
    ],
    [
      "a map that hid another until it was removed",
      `r.mapcalc "a = a@PERMANENT + 4"; r.mapcalc "c = a"; g.remove -f type=raster name=a
      r.mapcalc "out = 10 * c + a"`,
      51,
    ],
    [
      "a search path that changes",
      `g.mapsets two operation=add; r.mapcalc "c = b"; g.mapsets two operation=remove
      g.mapsets work,three,PERMANENT operation=set; r.mapcalc "out = c + b + a"`,
      53,
    ],
    [
      "a table that only a subquery reads",
      `echo "0.5|1.5|7" | v.in.ascii input=- output=p columns="x double, y double, n int"
      db.execute sql="create table t (id integer)"; db.execute sql="insert into t values (1)"
      v.to.rast p output=out use=cat where="cat in (select id from t)"`,
      1,
    ],
    [
      "a name with a dash and its mapset",
      `r.mapcalc '"my-map" = 5'; g.copy raster=my-map@work,out; r.mapcalc '"my-map" = 7' --o`,
      5,
    ],
  ]
) {
  Deno.test(`a replay follows ${what}`, async () => {
    using gis = await amongMapsets(script);
    assert.equal((await gis.rows("out"))[0][0], value);
    await assertReplays(gis);
  });
}

Deno.test("a replay leaves alone a value that looks like a map's full name", async () => {
  using gis = await amongMapsets(`r.mapcalc "me = 1"
    echo "1|1|x" | v.in.ascii input=- output=out columns="x int, y int, mail text"
    v.db.update out column=mail value=me@work`);
  await assertReplays(gis);
});

Deno.test("an export that was edited is an input, and an input that was rewritten is warned of", async () => {
  using gis = await amongMapsets("r.out.ascii a output=a.txt");
  const pause = () => new Promise((resolve) => setTimeout(resolve, 50));
  const edited = Deno.readTextFileSync(gis.file("a.txt")).replace(/^1 1/m, "8 9");
  await pause();
  Deno.writeTextFileSync(gis.file("a.txt"), edited);
  await gis.exec("r.in.ascii a.txt output=out");
  assert.deepEqual(await gis.rows("out"), [[8, 9], [1, 1]]);
  await assertReplays(gis);
  assert.equal(Deno.readTextFileSync(gis.file("a.txt")), edited);

  Deno.writeTextFileSync(gis.file("rules.txt"), `1 = 2\n${"# too long to keep\n".repeat(1000)}`);
  await gis.exec("r.reclass a output=first rules=rules.txt");
  await pause();
  await gis.exec("echo '1 = 3' > rules.txt; g.history map=first output=-");
  assert.match(gis.messages(), /rules\.txt" has been written since r\.reclass read it/);
});

Deno.test("a short input file that was reused and then removed is replayed as it was read", async () => {
  using gis = await amongMapsets(`echo '1 = 2' > rules.txt; r.reclass a output=first rules=rules.txt
    echo '1 = 30' > rules.txt; r.reclass a output=second rules=rules.txt
    echo 'out = first + second' > rules.txt; r.mapcalc file=rules.txt`);
  Deno.removeSync(gis.file("rules.txt"));
  assert.deepEqual(await gis.rows("out"), [[32, 32], [32, 32]]);
  await assertReplays(gis);
  assert.doesNotMatch(gis.messages(), /WARNING/);
});
