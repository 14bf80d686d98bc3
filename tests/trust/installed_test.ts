// Sward under the permissions that users give it, which are those of these tests too.
import assert from "node:assert/strict";
import { PERMISSIONS } from "../../src/session/self_command.ts";
import { ROOT, scratch, shell } from "../support/scratch.ts";

Deno.test("the launcher, the install task and the test tasks ask for the same permissions", () => {
  const flags = PERMISSIONS.join(" ");
  const { tasks } = JSON.parse(Deno.readTextFileSync(`${ROOT}/deno.json`));
  for (const name of ["install", "sward", "demo", "test", "fuzz"]) {
    assert.ok(tasks[name].includes(` ${flags} `) && !tasks[name].includes(" -A "), name);
  }
  assert.ok(Deno.readTextFileSync(`${ROOT}/bin/sward`).includes(`:-${flags}}`));
});

Deno.test("the installed launcher rasterises a file by an attribute", async () => {
  using gis = await scratch("g.region n=2 s=0 w=0 e=3 res=1", { latLong: true });
  gis.release();
  const geometry = { type: "Polygon", coordinates: [[[0, 0], [2, 0], [2, 1], [0, 1], [0, 0]]] };
  Deno.writeTextFileSync(
    gis.file("lot.geojson"),
    JSON.stringify({ type: "Feature", properties: { rent: 7 }, geometry }),
  );
  const { stdout, stderr } = await shell(
    gis,
    `sward "$MAPSET" --exec v.to.rast lot.geojson output=r attribute_column=rent &&
      sward "$MAPSET" --exec r.stats -cn r`,
  );
  assert.equal(stdout, "7 2\n", stderr);
});

Deno.test("the installed launcher reads and writes the shell's devices, pipes and links", async () => {
  using gis = await scratch('g.region n=1 s=0 w=0 e=2 res=1; r.mapcalc "a = col()"');
  gis.release();
  const { stdout, stderr } = await shell(
    gis,
    `set -e; ln -s "$MAPSET/.." linked
    sward linked/PERMANENT --exec bash -ec '
      r.mapcalc file=<(echo "b = a + 1")
      echo "c = b + 1" | r.mapcalc file=/dev/stdin
      r.stats -n c output=/dev/null
      r.stats -n c output=/dev/stdout
      r.stats -n b output=>(cat); wait $!
      r.stats -n a output=/dev/stderr'`,
  );
  assert.deepEqual([stdout, stderr], ["3\n4\n2\n3\n", "1\n2\n"]);
});

Deno.test("a session file redirects to and from devices under the installed launcher", async () => {
  using gis = await scratch();
  gis.release();
  Deno.writeTextFileSync(
    gis.file("job.gis"),
    `echo hidden > /dev/null; echo hidden >> /dev/null; cat < /dev/null; cat < /dev/stdin
    echo a > /dev/stdout; echo b >> /dev/stdout; echo c > /dev/stderr; echo d >> /dev/stderr
    g.message e 2> /dev/stdout`,
  );
  const ours = await shell(gis, 'echo typed | sward "$MAPSET" --exec job.gis');
  assert.deepEqual(ours, { code: 0, stdout: "typed\na\nb\ne\n", stderr: "c\nd\n" });
});
