import assert from "node:assert/strict";
import { exists, listFolder } from "../../src/base/files.ts";
import { scratch, scratchFolder, sward } from "../support/scratch.ts";

Deno.test("region, mask and maps last from one start to the next, and across mapsets", async () => {
  using folder = scratchFolder();
  const run = (...args) => sward(args, { cwd: folder.path });
  assert.equal((await run("-c", "XY", "-e", "p")).code, 0);
  await sward(["p"], {
    cwd: folder.path,
    input: 'g.region n=2 e=2 res=1\nr.mapcalc "m = col()"\nr.mask raster=m\n',
  });
  assert.match(
    (await run("p/PERMANENT", "--exec", "r.mask.status", "format=shell")).stdout,
    /present=1/,
  );
  assert.match(
    (await run("-c", "p/work", "--exec", "g.region", "raster=m", "-g")).stdout,
    /cells=4/,
  );
  assert.match((await run("-c", "XY", "p", "-e")).stderr, /already exists/);
  assert.match(
    (await run("p/wrok", "--exec", "g.region", "-p")).stderr,
    /no mapset "wrok". Did you mean "work"/,
  );
  await run("--tmp-mapset", "p", "--exec", "r.mapcalc", "n = m");
  assert.deepEqual(listFolder(`${folder.path}/p`), ["PERMANENT", "work"]);
});

Deno.test("a session file stops at its first error, and names the file and line", async () => {
  using folder = scratchFolder();
  const script = "\uFEFFecho $1\r\n\r\ng.region raster=nothing\r\necho later\r\n";
  Deno.writeFileSync(`${folder.path}/job.gis`, Buffer.from(script, "utf16le"));
  assert.deepEqual(
    await sward(["--tmp-project", "XY", "--exec", "job.gis", "first"], { cwd: folder.path }),
    {
      code: 1,
      stdout: "first\n",
      stderr: 'ERROR: job.gis:3: There is no raster map "nothing".\n',
    },
  );
});

Deno.test("a mapset in use is refused by process id, and a dead session's is taken over", async () => {
  using gis = await scratch();
  const args = [gis.path, "--exec", "g.region", "-p"];
  assert.match((await sward(args)).stderr, new RegExp(`in use by process ${Deno.pid}`));
  gis.release();
  const dead = new Deno.Command("true").spawn();
  await dead.status;
  Deno.writeFileSync(`${gis.path}/.gislock`, new Uint8Array(Int32Array.of(dead.pid).buffer));
  const { code, stderr } = await sward(args);
  assert.deepEqual([code, exists(`${gis.path}/.gislock`)], [0, false]);
  assert.match(stderr, /Took over .* no longer running/);
});

Deno.test("a program finds the commands on its PATH, and its status is passed on", async () => {
  const script =
    'eval "$(g.gisenv)"; g.mapset -c other --q; g.region n=7; g.region -g | grep "^n="; echo $MAPSET $(g.gisenv get=MAPSET); exit 3';
  assert.deepEqual(await sward(["--tmp-location", "XY", "--exec", "bash", "-c", script]), {
    code: 3,
    stdout: "n=7\nPERMANENT other\n",
    stderr: "",
  });
});

Deno.test("the launcher's own mistakes are named", async () => {
  assert.match((await sward(["--version"])).stdout, /^Sward \d/);
  assert.deepEqual(await sward(["--exce"]), {
    code: 1,
    stdout: "",
    stderr: 'ERROR: There is no option --exce. Did you mean "--exec"?\n',
  });
});

Deno.test("a shell script's header declares its options, through g.parser", async () => {
  using folder = scratchFolder();
  const header = [
    "module",
    " description: Makes a map",
    "end",
    "option G_OPT_R_OUTPUT",
    "end",
    "option",
    " key: size",
    " type: integer",
    " options: 1-9",
    " answer: 3",
    "end",
    "flag",
    " key: n",
    "end",
  ];
  const body =
    '[ "$1" = @ARGS_PARSED@ ] || exec g.parser "$0" "$@"\nr.mapcalc "$GIS_OPT_OUTPUT = 1" && echo $GIS_OPT_SIZE $GIS_FLAG_N\n';
  Deno.writeTextFileSync(
    `${folder.path}/r.mine`,
    `#!/bin/sh\n${header.map((line) => `#%${line}\n`).join("")}${body}`,
    { mode: 0o755 },
  );
  const lines = "./r.mine -n m; ./r.mine m; ./r.mine out=m size=10 --o; ./r.mine m si=5 --o";
  assert.deepEqual(
    await sward(["--tmp-project", "XY", "--exec", "sh", "-c", lines], { cwd: folder.path }),
    {
      code: 0,
      stdout: "3 1\n5 0\n",
      stderr:
        'ERROR: Raster map "m" exists. Use --overwrite to replace it.\nERROR: size= must be from 1 to 9, not 10.\n',
    },
  );
});

Deno.test("a command or a script in the wrong place is answered with the right one", async () => {
  using folder = scratchFolder();
  Deno.writeTextFileSync(`${folder.path}/my job.py`, "");
  const exec = ["--tmp-project", "XY", "--exec"];
  for (
    const [args, pattern] of [
      [["replya", "a.gis"], /Did you mean "sward replay"\?/],
      [[".", "g.region", "-p"], /"g\.region"\. A command goes after --exec/],
      [["r.info", "dem"], /sward MAPSET --exec r\.info/],
      [["batch", "a", "b", "--overlapp"], /'--overlapp'\. Did you mean --overlap\?\n$/],
      [[...exec, "g.region -p"], /Leave out the quotes/],
      [[...exec, "./my job.py"], /not executable\. Write: python3 '\.\/my job\.py'/],
      [[...exec, "r.geomorphon"], /r.geomorphon is a GRASS tool that is not built in/],
      [
        [...exec, "r.mapcalc", "a", "=", "b"],
        /^ERROR: [^\n]*Put the expression in quotes[^\n]*\n$/,
      ],
    ]
  ) {
    const { code, stderr } = await sward(args, { cwd: folder.path });
    assert.equal(code, 1);
    assert.match(stderr, pattern);
  }
});

Deno.test("a command's help needs no mapset", async () => {
  for (const args of [["r.slope.aspect", "--help"], ["help", "r.slope.aspect"]]) {
    assert.match((await sward(args)).stdout, /elevation=/);
  }
});

Deno.test("g.tempfile makes an empty file, or with -d only a name, for the session", async () => {
  const script = 'f=$(g.tempfile $$) d=$(g.tempfile -d pid=$$); test -f "$f" -a ! -s "$f" && ' +
    'mkdir "$d" && echo "$f"';
  const { code, stdout } = await sward(["--tmp-project", "XY", "--exec", "bash", "-c", script]);
  assert.equal(code, 0);
  assert.throws(() => Deno.statSync(stdout.trim()), Deno.errors.NotFound);
});
