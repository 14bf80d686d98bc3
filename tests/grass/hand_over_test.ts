// Tools run in real GRASS, as transactions. Expected values are derived from the inputs.
import assert from "node:assert/strict";
import { exists, listFolder } from "../../src/base/files.ts";
import { selfCommand } from "../../src/session/self_command.ts";
import { outside, select } from "../support/database.ts";
import { scratch, shell, snapshot, sward } from "../support/scratch.ts";
import { grassTest, handingOver, unlessStuck } from "./support.ts";

const NOISE = 'r.mapcalc "noise = rand(0.0, 1)" seed=1';
const WELLS = `v.in.ascii input=- output=wells columns="x integer,y integer,depth integer" <<END
5|5|10
15|5|20
25|5|30
END`;
const DATABASE = "sqlite/sqlite.db";

/** The mapset's files, with its database as tables and rows. */
function stateOf(gis) {
  const { [DATABASE]: database, ...files } = snapshot(gis.path);
  const objects = database
    ? select(gis, "SELECT type, name, sql FROM sqlite_master ORDER BY 2")
    : [];
  const rows = objects.filter(([type]) => type === "table")
    .map(([, name]) => select(gis, `SELECT rowid, * FROM "${name}"`));
  return { files, objects, rows };
}

grassTest(
  "a tool runs in GRASS, is journalled with its maps, and is undone and redone",
  async () => {
    using gis = await handingOver('r.mapcalc "ramp = col()"; r.mapcalc "other = 1"');
    const before = stateOf(gis);
    await gis.exec("r.resamp.filter ramp out=top fil=bo rad=1.1");
    assert.deepEqual((await gis.rows("top"))[7].slice(-3), [38, 39, 39.5]);
    const { grass, reads, writes, line } = (await gis.run("g.history")).at(-1);
    assert.match(grass, /^\d+\.\d/);
    assert.equal(line, "r.resamp.filter input=ramp output=top filter=bo radius=1.1");
    assert.deepEqual([reads, writes].map((it) => it.map(({ name }) => name)), [["ramp"], ["top"]]);
    assert.match(await gis.read("g.history last=2"), /r.resamp.filter .*# GRASS \d/);
    const after = stateOf(gis);
    await gis.exec("g.undo");
    assert.deepEqual(stateOf(gis), before);
    await gis.exec("g.redo");
    assert.deepEqual(stateOf(gis), after);
  },
);

grassTest(
  "edits in place, prefixes, signatures and datasets are all undone, and replay",
  async () => {
    using gis = await handingOver();
    const start = stateOf(gis);
    const lines = [
      ...[NOISE, 'r.mapcalc "band = row() + noise"', WELLS],
      "v.edit wells tool=delete cats=2",
      "v.transform wells output=moved xshift=3",
      "db.dropcolumn -f table=moved column=depth",
      "r.texture band output=grain method=contrast,asm",
      "i.group group=scene subgroup=all input=noise,band",
      "i.cluster group=scene subgroup=all signaturefile=kinds classes=2",
      "i.maxlik group=scene subgroup=all signaturefile=kinds output=classes",
      "t.create output=series title=t description=d",
      "t.register -i input=series maps=noise,band start=2020-01-01 increment='1 month'",
      "t.rast.series series output=peak method=maximum",
    ];
    for (const line of lines) await unlessStuck((signal) => gis.exec(line, { signal }));
    assert.doesNotMatch(gis.messages(), /again/);
    assert.equal(await gis.read("v.out.ascii wells"), "5|5|1\n25|5|3\n");
    assert.deepEqual(await gis.rows("peak"), await gis.rows("band"));
    const files = Object.entries(snapshot(gis.path));
    assert.deepEqual(
      files.filter(([, it]) => atob(it).includes("staging")).map(([path]) => path),
      [],
    );

    for (const map of ["", "map=classes", "map=peak"]) {
      await gis.exec(`g.history ${map} output=r.gis --overwrite`);
      const replay = (...flags) =>
        unlessStuck((signal) =>
          sward(["replay", gis.file("r.gis"), ...flags], { env: gis.environment, signal })
        );
      if (!map) {
        assert.match(
          (await replay()).stderr,
          /hands commands to GRASS \d.*needs --allow-run/,
        );
      }
      const { code, stderr } = await replay("--allow-run");
      assert.equal(code, 0, stderr);
      assert.match(stderr, /^This replay hands commands to GRASS.*The replay matches/s);
    }
    for (const _ of lines) await gis.exec("g.undo");
    assert.deepEqual(stateOf(gis), start);
  },
);

grassTest(
  "a replay file that does not say so still hands nothing over without --allow-run",
  async () => {
    using gis = await handingOver();
    for (
      const line of ["r.surf.random a", "r.mapcalc a=1; r.out.gdal a output=a.nc format=netCDF"]
    ) {
      Deno.writeTextFileSync(gis.file("r.gis"), `export SWARD_GRASS=auto\n${line}`);
      await assert.rejects(gis.replay("r.gis"), /only with --allow-run/);
    }
  },
);

grassTest(
  "a tool that fails or is killed half way leaves the mapset and files as they were",
  async () => {
    using gis = await handingOver(`${NOISE}\n${WELLS}\necho earlier > out.txt`);
    gis.addOn(
      "r.half",
      ["G_OPT_R_INPUT", "G_OPT_V_MAP", "G_OPT_F_OUTPUT", "\n#% key: last\n#% type: string"],
      `r.mapcalc --o "$GIS_OPT_INPUT = 2"; r.colors $GIS_OPT_INPUT color=grey; g.region res=5
     v.edit $GIS_OPT_MAP tool=delete cats=1; db.execute sql="DELETE FROM $GIS_OPT_MAP"
     echo new > "$GIS_OPT_OUTPUT"; eval "$GIS_OPT_LAST"`,
    );
    const line = (last) => `r.half noise map=wells output=out.txt --o last='${last}'`;
    await gis.refuses(
      line("g.message -e oops; exit 1"),
      /GRASS's r.half failed, so nothing was changed: oops/,
    );
    await gis.refuses(line("kill -KILL $$"), /GRASS's r.half was ended by SIGKILL/);

    const before = snapshot(gis.path);
    gis.release();
    const [program, ...start] = selfCommand();
    for (const signal of ["SIGINT", "SIGKILL"]) {
      const child = new Deno.Command(program, {
        args: [
          ...[
            ...start,
            gis.path,
            "--exec",
            "r.half",
            "noise",
            "map=wells",
            "output=out.txt",
            "--o",
          ],
          `last=echo $$ > ${signal}; until [ -e done ]; do sleep 0.1; done; rm ${signal}`,
        ],
        ...{ cwd: gis.folder, env: gis.environment, stdin: "null", stderr: "null" },
      }).spawn();
      while (!exists(gis.file(signal))) await new Promise((resolve) => setTimeout(resolve, 20));
      child.kill(signal);
      assert.ok(!(await child.status).success);
    }
    Deno.writeTextFileSync(gis.file("done"), "");
    while (exists(gis.file("SIGKILL"))) await new Promise((resolve) => setTimeout(resolve, 20));
    assert.equal((await sward([gis.path, "--exec", "g.list", "all"])).code, 0);
    assert.deepEqual(snapshot(gis.path), before);
    assert.deepEqual(listFolder(`${gis.path}/.sward/staging`), []);
    assert.equal(Deno.readTextFileSync(gis.file("out.txt")), "earlier\n");
  },
);

grassTest("cell data is linked, and a copy over a map does not reach its original", async () => {
  using gis = await handingOver(`${NOISE}; r.mapcalc "seven = 7.0"`);
  gis.addOn(
    "r.over",
    ["G_OPT_R_MAP"],
    `eval "$(g.findfile element=fcell file=$GIS_OPT_MAP)"; stat -c %i "$file"
     r.mapcalc "five = 5.0"; g.copy raster=five,$GIS_OPT_MAP --o`,
  );
  const [before, { ino }] = [stateOf(gis), Deno.statSync(`${gis.path}/fcell/noise`)];
  assert.equal(await gis.read("r.over noise"), `${ino}\n`);
  assert.equal((await gis.rows("noise"))[3][3], 5);
  await gis.exec("g.undo");
  assert.deepEqual(stateOf(gis), before);
});

for (
  const [use, body, check, expected] of [
    ["reads a map", 'r.mapcalc "sum = a + b"', "r.info -r sum", "min=3\nmax=3\n"],
    [
      "passes over a failure",
      'r.mapcalc "sum = b" || r.mapcalc "sum = 0"',
      "r.info -r sum",
      "min=2\nmax=2\n",
    ],
    ["removes maps", "g.remove -f raster,vector pattern=[bw]*", "g.list all; db.tables", "a\n"],
    ["renames a map", "g.rename raster=b,c", "r.info -r c", "min=2\nmax=2\n"],
    ["copies a map", "g.copy raster=b,c", "r.info -r c", "min=2\nmax=2\n"],
    [
      "reads a vector",
      "v.to.rast wells output=c use=attr attr=depth",
      "r.info -r c",
      "min=10\nmax=30\n",
    ],
    [
      "edits a table",
      "db.execute sql='DELETE FROM wells WHERE cat > 1'",
      "v.db.select -c wells",
      "1|5|5|10\n",
    ],
    ["replaces a map", 'r.mapcalc "b = 9" --o', "r.info -r b", "min=9\nmax=9\n"],
  ]
) {
  grassTest(`a tool that ${use} that it was not given does as in the whole mapset`, async () => {
    using gis = await handingOver(`r.mapcalc a=1; r.mapcalc b=2; ${WELLS}`);
    gis.addOn("r.sly", ["G_OPT_R_MAP"], `echo once; ${body}`);
    const before = stateOf(gis);
    assert.equal(await gis.read("r.sly a"), "once\n");
    assert.equal(await gis.read(check), expected);
    await gis.exec("g.undo");
    assert.deepEqual(stateOf(gis), before);
  });
}

grassTest("a tool has the mask, a reclass's base, and a script's own region and mask", async () => {
  using gis = await handingOver(`r.mapcalc "ramp = col()"; r.mapcalc "north = row() <= 4"
    echo 1 thru 10 = 1 | r.reclass ramp output=west rules=-; r.mask west`);
  const cells = async () => {
    const copying = { input: "ramp", output: "copy", filter: "box", radius: 0.4 };
    await gis.tool("r.resamp.filter", { ...copying, overwrite: true });
    using _ = gis.useMask(null);
    return (await gis.run("r.univar", { map: "copy" })).n;
  };
  assert.equal(await cells(), 400);
  {
    using _ = gis.useMask("north");
    assert.equal(await cells(), 160);
  }
  using _ = await gis.useRegion({ n: 3 });
  assert.equal(await cells(), 30);
  assert.match(Deno.readTextFileSync(`${gis.path}/WIND`), /north: +40/);
  assert.match(Deno.readTextFileSync(`${gis.path}/cellhd/MASK`), /reclass/);
});

grassTest("a table keeps its rowids, indexes and triggers, and another program's row", async () => {
  using gis = await handingOver(`${NOISE}; ${WELLS}
    db.execute sql="DELETE FROM wells WHERE cat = 1; CREATE INDEX by_depth ON wells (depth);
      CREATE TABLE log (id INTEGER PRIMARY KEY AUTOINCREMENT, cat);
      CREATE TRIGGER noting AFTER UPDATE ON wells BEGIN INSERT INTO log (cat) VALUES (new.cat); END"`);
  gis.addOn(
    "v.deepen",
    ["G_OPT_V_MAP"],
    `echo run >> runs; until [ -e go ]; do sleep 0.05; done
     db.execute sql="UPDATE $GIS_OPT_MAP SET depth = depth + 1"`,
  );
  const { objects } = stateOf(gis);
  const running = gis.exec("v.deepen wells");
  while (!exists(gis.file("runs"))) await new Promise((resolve) => setTimeout(resolve, 20));
  outside(gis, "INSERT INTO wells (cat, depth) VALUES (9, 90)");
  Deno.writeTextFileSync(gis.file("go"), "");
  await running;
  assert.deepEqual(select(gis, "SELECT rowid, cat, depth FROM wells"), [[2, 2, 21], [3, 3, 31], [
    4,
    9,
    91,
  ]]);
  assert.deepEqual(select(gis, "SELECT * FROM log"), [[1, 2], [2, 3], [3, 9]]);
  assert.deepEqual(stateOf(gis).objects, objects);
});

grassTest("a built-in command goes to GRASS only for what it lacks", async () => {
  using gis = await handingOver("r.mapcalc a=1");
  await gis.exec(
    "r.out.ascii a output=own.txt; r.out.gdal a output=a.nc format=netCDF type=Byte -c",
  );
  assert.match(Deno.readTextFileSync(gis.file("a.nc")), /^CDF/);
  const entries = (await gis.run("g.history")).filter(({ command }) => /^r\.out/.test(command));
  assert.deepEqual(entries.map(({ grass, outcome }) => [!!grass, outcome]), [[false, "ok"], [
    true,
    "ok",
  ]]);
  await gis.exec("r.out.gdal a output=a.tif createopt=COMPRESS=LZMA; r.in.gdal -o a.tif output=b");
  assert.ok((await gis.run("g.history")).at(-1).grass);
  assert.match(await gis.read("r.univar -g b"), /^sum=1600$/m);
  await assert.rejects(gis.run("r.in.gdal", { input: "a.tif", output: "c" }), /LZMA/);
  await gis.exec("echo '1|1' | v.in.ascii input=- output=p; v.build p option=dump");
  assert.ok((await gis.run("g.history")).at(-1).grass);
  // In GRASS 8.2 this can only be srtm_plus.
  await gis.exec("r.colors a color=srtm_p");
  assert.equal((await gis.run("g.history")).at(-1).grass, undefined);
  await gis.refuses("r.out.ascii a outptu=x", /There is no option outptu=. Did you mean "output"/);
  await gis.refuses("r.texture a output=c sise=3", /Did you mean "size"/);
});

grassTest("piped input is journalled, and a script's own input is left to its loop", async () => {
  using gis = await handingOver('r.mapcalc "a = col() * 1.0"');
  await gis.exec("echo 1:40:1:2 | r.quant a rules=-");
  assert.match(Deno.readTextFileSync(`${gis.path}/cell_misc/a/f_quant`), /^1:40:1:2/);
  assert.equal((await gis.run("g.history")).at(-1).input.text, "1:40:1:2\n");
  gis.release();
  const { stdout, stderr } = await shell(
    gis,
    `sward $MAPSET --exec bash -c 'printf "c\\nd\\n" | while read name; do r.rescale.eq a out=$name to=1,2; done
      echo 1:2:3:4 | r.quant a rules=-; g.list raster; r.rescale.eq none out=f to=1,2; echo $?'`,
    gis.environment,
  );
  assert.equal(stdout, "a\nc\nd\n1\n", stderr);
});

grassTest("help and the interface description are the tool's own", async () => {
  using gis = await handingOver();
  assert.match(await gis.read("help r.geomorphon"), /elevation=.*search.*This is GRASS \d/s);
  assert.match(
    await gis.read("r.geomorphon --interface-description"),
    /<parameter name="elevation"/,
  );
  assert.match(await gis.read("help grass"), /r\.geomorphon/);
  await gis.refuses("r.geomorphno", /Did you mean "r.geomorphon"/);
  await gis.refuses("d.barscale", /cannot draw on Sward's monitors/);
  await gis.exec("GRASS_RENDER_IMMEDIATE=png GRASS_RENDER_FILE=bar.png d.northarrow");
  assert.ok(exists(gis.file("bar.png")));
});

Deno.test("without GRASS, its tools are named as such, with the nearest built-in way", async () => {
  using gis = await scratch();
  await gis.refuses(
    "r.plane a",
    /r.plane is a GRASS tool that is not built in. Built in: r.mapcalc/,
  );
  await gis.refuses("help d.text", /d.text is a GRASS tool.*\nUnset SWARD_GRASS=never/);
  await gis.refuses("r.mapcalk", /Did you mean "r.mapcalc"/);
  await gis.refuses("export SWARD_GRASS=/no/grass; r.plane", /SWARD_GRASS must be auto, never or/);
  gis.release();
  const { stderr } = await shell(gis, "sward $MAPSET --exec bash -c v.net");
  assert.match(stderr, /^ERROR: v.net is a GRASS tool that is not built in/);
});
