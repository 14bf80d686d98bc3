// A script's commands run in the session's workers, and must act as processes of their own.
import assert from "node:assert/strict";
import { scratch, shell } from "../support/scratch.ts";
import { inTerminal, KEYS, terminalTest } from "../support/terminal.ts";

const ENDLESS =
  "WITH RECURSIVE c(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM c) SELECT max(x) FROM c";
/** The ids of the session's workers, and a wait for a command to be under way. */
const HELPERS = `workers() { grep -lzx -e --serve /proc/[0-9]*/cmdline 2>/dev/null | cut -d/ -f3 |
    while read id; do [ "$(cut -d' ' -f4 /proc/$id/stat 2>/dev/null)" = "$GIS_LOCK" ] && echo $id; done; }
  writing() { until [ -n "$(ls "$MAPSET/.sward/staging")" ]; do sleep 0.02; done; }`;

async function script(text, setup = "") {
  using gis = await scratch(`g.region n=2 s=0 w=0 e=3 res=1; r.mapcalc "a = col()"; ${setup}`);
  gis.release();
  Deno.writeTextFileSync(gis.file("job.sh"), `${HELPERS}\n${text}`);
  return await shell(gis, "sward $MAPSET --exec bash job.sh");
}

Deno.test("one worker runs a script's commands, each in its own folder, environment and umask", async () => {
  const { stdout, stderr } = await script(String.raw`
    g.region -g | grep rows; first=$(workers)
    mkdir 'sub folder'; (cd 'sub folder'; umask 077; r.out.ascii a output=a.txt; stat -c %a a.txt)
    umask 022; r.out.ascii a output=a.txt; stat -c %a a.txt
    GRASS_OVERWRITE=1 r.mapcalc a=1; r.mapcalc a=2; echo $?
    g.gisenv set="NOTE=it's \"\$x\" * é"; g.gisenv NOTE; echo
    PATH=$GISBASE/bin g.list raster '' 2>&1 | cut -c1-5
    [ "$(workers)" = "$first" ] && workers | wc -l`);
  assert.equal(stdout, `rows=2\n600\n644\n1\nit's "$x" * é\nERROR\n1\n`, stderr);
});

Deno.test("streams keep their bytes, order and place, and input is read only on demand", async () => {
  const { stdout, stderr } = await script(String.raw`
    { echo before; r.info -r a; r.info none; r.info -r a; } > both 2>&1; cut -c1-6 both | xargs
    r.out.bin a output=- bytes=2 order=big 2>/dev/null | od -An -tx1 | xargs
    printf 'b\nc\n' | while read name; do r.mapcalc "$name = 1"; done; g.list raster | xargs
    r.in.ascii input=<(r.out.ascii a) output=d; r.info -r d <&- | xargs
    r.info -r a > /dev/full 2>/dev/null; echo $?`);
  assert.deepEqual(stdout.split("\n"), [
    "before min=1 max=3 ERROR: min=1 max=3",
    "00 01 00 02 00 03 00 01 00 02 00 03",
    ...["a b c", "min=1 max=3", "1", ""],
  ], stderr);
});

Deno.test("a pipeline of commands carries more than a pipe holds, and one may end early", async () => {
  const { stdout, stderr } = await script(`set -o pipefail; g.region rows=600 cols=600
    r.stats -1g a | r.in.xyz input=- output=b separator=space --quiet; r.univar -g b | grep -x sum=.*
    r.stats -1 a | head -n 1; echo $?`);
  assert.equal(stdout, `sum=${600 * 200 * (1 + 2 + 3)}\n1\n0\n`, stderr);
});

Deno.test("a worker's crash ends only its command", async () => {
  const { stdout, stderr } = await script(`
    db.execute sql="CREATE TABLE t AS ${ENDLESS}" & writing; kill -KILL $(workers)
    wait $!; echo $?; db.tables; r.info -r a`);
  assert.equal(stdout, "1\nmin=1\nmax=3\n");
  assert.equal(stderr, "ERROR: The command's process ended with SIGKILL.\n");
});

for (const [signal, status] of [["TERM", 143], ["HUP", 129], ["KILL", 137]]) {
  Deno.test(`SIG${signal} to a command ends its work, and the script goes on`, async () => {
    const { stdout, stderr } = await script(`
      db.execute sql="CREATE TABLE t AS ${ENDLESS}" & writing; kill -${signal} $!
      wait $! 2>/dev/null; echo $?; db.execute sql="CREATE TABLE u (a)"; db.tables`);
    assert.equal(stdout, `${status}\nu\n`, stderr);
    if (signal !== "KILL") {
      assert.match(stderr, /db.execute was interrupted, and has changed nothing/);
    }
  });
}

Deno.test("a command that is killed does not take effect afterwards", async () => {
  const { stdout, stderr } = await script(`mkfifo rules; exec 3<>rules
    r.reclass a output=b rules=rules 3>&- & until ls -l /proc/$(workers)/fd 2>/dev/null | grep -q rules; do sleep 0.02; done
    worker=$(workers); kill -STOP $GIS_LOCK; kill -KILL $!; wait $! 2>/dev/null
    echo '* = 1' >&3; exec 3>&-
    until tail -n 1 "$MAPSET/.sward/journal.jsonl" | grep -q r.reclass; do sleep 0.02; done
    kill -CONT $GIS_LOCK; g.list raster`);
  assert.equal(stdout, "a\n", stderr);
});

Deno.test("only the session's user can reach its workers, and commands work without them", async () => {
  const { stdout, stderr } = await script(`stat -c %a "$GISBASE" "\${SWARD_CALLS#*:}"
    SWARD_CALLS= r.info -r a; SWARD_CALLS=$GIS_LOCK:/gone r.info -r a`);
  assert.equal(stdout, "700\n700\nmin=1\nmax=3\nmin=1\nmax=3\n", stderr);
});

Deno.test("the session waits for a command that its script has left running", async () => {
  using gis = await scratch("g.region rows=3000 cols=3000");
  gis.release();
  const { stdout, stderr } = await shell(
    gis,
    `sward $MAPSET --exec bash -c "$JOB"; sward $MAPSET --exec g.list raster`,
    { JOB: `${HELPERS}\nr.mapcalc "late = sin(x())" & writing` },
  );
  assert.equal(stdout, "late\n", stderr);
});

terminalTest("at a terminal a script's command takes typed input, and Ctrl-C ends it", async () => {
  using gis = await scratch("r.mapcalc a=1");
  gis.release();
  const job =
    `r.reclass a output=b rules=-; r.info -r b; echo next; db.select sql="${ENDLESS}"; echo never`;
  await using terminal = inTerminal([gis.path, "--exec", "bash", "-c", job], gis.folder);
  await terminal.expect(/input> $/);
  await terminal.type("1 = 7\rend\r");
  await terminal.expect(/min=7\nmax=7\nnext\n/);
  await terminal.type(KEYS.ctrlC);
  assert.doesNotMatch(await terminal.expect(/Only 1 command has taken effect: r.reclass/), /never/);
  assert.equal(await terminal.status(), 1);
});
