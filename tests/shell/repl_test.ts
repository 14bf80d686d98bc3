import assert from "node:assert/strict";
import { exists } from "../../src/base/files.ts";
import { scratch, scratchFolder } from "../support/scratch.ts";
import { inTerminal, KEYS, terminalTest } from "../support/terminal.ts";
import { point } from "../support/vectors.ts";

const PROMPT = /project\/PERMANENT > $/;

terminalTest("Tab completes commands, options, values, maps, columns and files", async () => {
  using gis = await scratch(
    'r.mapcalc "elevation = 1"; r3.mapcalc "elements = 1"; echo "b = 2" > recipe.txt',
  );
  await gis.writeVector("wells", [point(0.5, 0.5, { attributes: { depth: 3, driller: "Ada" } })]);
  gis.release();
  await using terminal = inTerminal([gis.path], gis.folder);
  for (
    const [keys, completed] of [
      [
        "v.to.r\t in\twe\t use=c\t lab\tdr\t",
        /v\.to\.rast input=wells use=cat label_column=driller$/,
      ],
      ["g.region raster=ele\t raster_3d=ele\t", /raster=elevation raster_3d=elements$/],
      ["r.mapcalc file=rec\t --ov\t", /file=recipe\.txt --overwrite $/],
      ['r.mapcalc "a = 2 * ele\t', /2 \* elevation$/],
      ["v.to.rast wells type=\t\t", /point +line +boundary +centroid +area/],
    ]
  ) {
    await terminal.expect(PROMPT);
    await terminal.type(keys);
    await terminal.expect(completed);
    await terminal.type(KEYS.ctrlC);
  }
});

terminalTest(
  "a bare sward reopens the last mapset, with its history, which Ctrl-R searches",
  async () => {
    using gis = await scratch();
    gis.release();
    {
      await using first = inTerminal([gis.path], gis.folder);
      await first.expect(PROMPT);
      await first.type("echo alpha-$PWD\recho beta\r");
      await first.expect(/\nbeta\n.* > $/);
      await first.type(KEYS.ctrlD);
      assert.equal(await first.status(), 0);
    }
    await using second = inTerminal([], gis.folder);
    await second.expect(PROMPT);
    await second.type(KEYS.up + KEYS.enter);
    await second.expect(/\nbeta\n.* > $/);
    await second.type(`${KEYS.ctrlR}alp${KEYS.enter}`);
    await second.expect(/\nalpha-\//);
  },
);

terminalTest("Ctrl-C stops a long command, changes nothing and returns to the prompt", async () => {
  using gis = await scratch("g.region n=500000 e=50000 res=1");
  gis.release();
  await using terminal = inTerminal([gis.path], gis.folder);
  await terminal.expect(PROMPT);
  await terminal.type('r.mapcalc "huge = int(sin(x()))"\r');
  await terminal.expect(/r\.mapcalc [█░]+ \d+%/);
  await terminal.type(KEYS.ctrlC);
  await terminal.expect(/Interrupted\. Nothing was changed\.\n.* > $/);
  assert.deepEqual([exists(`${gis.path}/cell/huge`), [
    ...Deno.readDirSync(`${gis.path}/.sward/staging`),
  ]], [false, []]);
  await terminal.type("exit 4\r");
  assert.equal(await terminal.status(), 4);
});

terminalTest(
  "the prompt marks masks, and a paste runs line by line up to its first error",
  async () => {
    using gis = await scratch();
    gis.release();
    await using terminal = inTerminal([gis.path], gis.folder);
    await terminal.expect(PROMPT);
    await terminal.type("r.mapcalc <<EOF\rm = 1\rEOF\rr.mask \\\r\traster=m\r");
    await terminal.expect(/PERMANENT \[MASK\] > $/);
    await terminal.type('r3.mapcalc "RASTER3D_MASK = 1"\r');
    await terminal.expect(/\[MASK\] \[3D MASK\] > $/);
    await terminal.type("g.region n=-1\rr.mask -r\r");
    await terminal.expect(/ERROR: .*north.*\n.*were not run\.\n.*\[MASK\] \[3D MASK\] > $/);
  },
);

terminalTest("the first start offers to create a project", async () => {
  using folder = scratchFolder();
  await using terminal = inTerminal([], folder.path);
  await terminal.expect(/In a new project/);
  await terminal.type(KEYS.up + KEYS.up + KEYS.enter);
  await terminal.expect(/Folder for the project/);
  await terminal.type(`${KEYS.ctrlU}made${KEYS.enter}`);
  await terminal.expect(/Its CRS/);
  await terminal.type(KEYS.enter);
  await terminal.expect(/made\/PERMANENT > $/);
  await terminal.type("echo ready\r");
  await terminal.expect(/\nready\n/);
  assert.ok(exists(`${folder.path}/made/PERMANENT/DEFAULT_WIND`));
});

terminalTest("Up recalls all lines of a command, and it runs as it did", async () => {
  using gis = await scratch();
  gis.release();
  await using terminal = inTerminal([gis.path], gis.folder);
  await terminal.expect(PROMPT);
  for (
    const [lines, output] of [["echo one \\\rtwo\r", "one two"], ["cat <<E\ra\rb\rE\r", "a\nb"]]
  ) {
    await terminal.type(lines);
    await terminal.expect(new RegExp(`\n${output}\n.* > $`));
    await terminal.type(KEYS.up + KEYS.enter);
    await terminal.expect(new RegExp(`␤.*\n${output}\n.* > $`));
  }
});
