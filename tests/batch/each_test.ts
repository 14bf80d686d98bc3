import assert from "node:assert/strict";
import { open } from "../../mod.ts";
import { exists } from "../../src/base/files.ts";
import { scratch, sward } from "../support/scratch.ts";
import { point } from "../support/vectors.ts";
import { batch, leftovers, linesIn } from "./support.ts";

const GROUND = 'g.region n=1 s=0 w=0 e=3 t=1 b=0 res=1 res3=1; r.mapcalc "base = col()"';

Deno.test("each value's rasters, volumes and vectors come in, and its text is printed in order", async () => {
  using gis = await scratch(GROUND);
  await gis.writeVector("wells", [point(1, 1, { attributes: { name: "old" } })]);
  gis.release();
  Deno.writeTextFileSync(
    gis.file("job.gis"),
    `r.mapcalc "times_$K = base * $K; scrap = base"
    r.colors times_$K color=grey
    echo "2 = $K two" | r.reclass scrap output=class_$K rules=-
    r3.mapcalc "v\${K}d = $K"
    g.copy vector=wells,wells_$K
    echo "done $K"`,
  );
  const outputs = "times_$K,class_$K,v${K}d,wells_$K";
  const { code, stdout, stderr } = await sward(
    ["batch", gis.path, "job.gis", "--each", "K=7,5", "--outputs", outputs, "--jobs", "2"],
    { cwd: gis.folder },
  );
  assert.deepEqual([code, stdout], [0, "done 7\ndone 5\n"], stderr);
  assert.deepEqual(leftovers(gis), []);
  using after = await open(gis.path);
  const cells = async (name) => [...(await after.readRaster(name)).cells];
  assert.deepEqual([await cells("times_7"), await cells("times_5")], [[7, 14, 21], [5, 10, 15]]);
  assert.deepEqual([...(await after.readVolume("v5d")).cells], [5, 5, 5]);
  assert.equal(await after.read("r.category class_7"), "7\ttwo\n");
  assert.match(await after.read("r.colors.out times_5"), /^5 0:0:0\n15 255:255:255\n/);
  assert.equal(await after.read("v.out.ascii wells_5 columns=name"), "1|1|1|old\n");
  assert.doesNotMatch(await after.read("r.info times_5; r.info class_5"), /tmp_batch/);
  assert.doesNotMatch(await after.read("g.list raster"), /scrap/);
  const { reads } = (await after.run("g.history")).find(({ command }) => command === "g.batch");
  assert.deepEqual(reads.map(({ kind, name, mapset }) => `${kind} ${name}@${mapset}`).sort(), [
    "raster base@PERMANENT",
    "table wells@PERMANENT",
    "vector wells@PERMANENT",
  ]);
});

Deno.test("values from a file stay text, whatever they hold and however the file was saved", async () => {
  using gis = await scratch(GROUND);
  const values = [`a, b; touch hit && 'c' "d" \\`, "$(touch hit) `touch hit` $HOME é"];
  Deno.writeTextFileSync(gis.file("my values.txt"), `\ufeff${values.join("\r\n\r\n")}\r\n`);
  await batch(gis, `sh -c 'printf "%s\\n" "$V" >> seen'`, { each_file: "V=my values.txt" });
  assert.deepEqual([linesIn(gis, "seen"), exists(gis.file("hit"))], [values.toSorted(), false]);
});

Deno.test("mistakes are refused before any task runs", async () => {
  using gis = await scratch(GROUND);
  const refuses = (script, options, pattern) =>
    gis.refuses(`g.batch input=- ${options} <<'END'\n${script}\nEND`, pattern);
  const good = 'r.mapcalc "a = 1"';
  await refuses(good, "tiles=3 outputs=a", /takes ROWSxCOLS/);
  await refuses(good, "tiles=0x1 outputs=a", /takes ROWSxCOLS/);
  await refuses(good, "tiles=1x4 outputs=a", /has 3 columns, so it cannot be cut into 4/);
  await refuses(good, "tiles=1x2", /tiles= needs outputs=/);
  await refuses(good, "tiles=1x2 outputs=../a", /cannot be the name/);
  await refuses(good, "each=1,2", /takes NAME=a,b,c/);
  await refuses(good, "each=K=,", /no values for K/);
  await refuses(good, "each=K=1,2 outputs=a", /K=1 and K=2 would both make "a"/);
  await refuses(good, "each=K=1,1 outputs='a$K'", /Give each value once/);
  await refuses(good, "each=K=1 outputs='$K_a'", /holds \$K_a, and the variable is \$\{K\}/);
  await refuses(good, "each=K=a/b outputs='$K'", /"a\/b" cannot be the name/);
  await refuses(good, "each=K=1 time=5", /time= goes with engine=slurm/);
  await refuses(good, "each=K=1 engine=slurm sbatch=--arr=1-9", /with sbatch's --array/);
  await refuses(good, "each=K=1 engine=slurm sbatch='-A geo'", /as --name=value/);
  await refuses('r.mapcalc "$K = 1"', "each=K=a,base outputs='$K'", /"base" exists/);
  await refuses("# nothing", "each=K=1", /holds no command/);
  await refuses(`${good}\nfor i in 1`, "each=K=1", /^stdin:2: /);
  await refuses(`${good}\nr.slop.aspect a`, "each=K=1", /^stdin:2: .*"r\.slope\.aspect"/);
  await refuses("r.univar mapp=a", "each=K=1", /^stdin:1: There is no option mapp=/);
  await refuses("g.mapset PERMANENT", "each=K=1", /must stay in its own mapset/);
  assert.deepEqual(leftovers(gis), []);
});

Deno.test("the program speaks of its own options", async () => {
  using gis = await scratch();
  gis.release();
  const { code, stderr } = await sward(["batch", gis.path, "a.gis", "--each=K=1", "--time=5"]);
  assert.deepEqual([code, stderr], [1, "ERROR: --time goes with --engine slurm.\n"]);
});
