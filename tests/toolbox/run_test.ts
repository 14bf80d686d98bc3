import assert from "node:assert/strict";
import { exists } from "../../src/base/files.ts";
import { box, line, point, polygon } from "../support/vectors.ts";
import { farm, GREETER, qgm, writeFiles } from "./fixtures.ts";

const rasterize = (...items) =>
  qgm(
    "Paint",
    "v.to.rast",
    ...items,
    '<option key="output"/>',
    '<option key="use" answer="cat" hidden="yes"/>',
  );

Deno.test("a tool runs its command with the hidden answers, and the journal has that line", async () => {
  using gis = await farm();
  await gis.exec("toolbox run v.to.rast.attr lots attribute_column=yield out=painted");
  assert.deepEqual(await gis.rows("painted"), [[7, 7, 9, 9], [7, 7, 9, 9]]);
  assert.equal(
    gis.lastLine(),
    "v.to.rast input=lots attribute_column=yield output=painted use=attr",
  );
  await gis.refuses("toolbox run v.to.rast.cat lots output=painted", /exists/);
  await gis.exec("GRASS_OVERWRITE=1 toolbox run v.to.rast.cat lots output=painted");
  assert.deepEqual(await gis.rows("painted"), [[1, 1, 2, 2], [1, 1, 2, 2]]);
});

Deno.test("a hidden answer cannot be changed by any spelling, nor an option added", async () => {
  using gis = await farm({
    "t.qgm": qgm(
      "Paint",
      "v.to.rast",
      '<option key="input"/><option key="output"/><option key="use" answer="attr" hidden="yes"/>',
      '<option key="attribute_column" answer="yield" hidden="yes"/><option key="use"/>',
      '<option key="where" hidden="yes"/><flag key="d" answer="on" hidden="yes"/>',
    ),
  });
  const run = "toolbox run t --dir mine input=lots output=x";
  for (
    const word of ["use=cat", "u=cat", "use=", "column=cat", "attr_col=cat", "where=1", "--no-d"]
  ) {
    await gis.refuses(`${run} ${word}`, /The tool t fixes /);
  }
  await gis.refuses(`${run} cats=1`, /does not offer cats=\. It takes input= output=;/);
  await gis.exec(`${run} use=attr`);
  assert.equal(gis.lastLine(), "v.to.rast -d input=lots output=x use=attr attribute_column=yield");
});

Deno.test("an answer that is shown is a default, which can be changed or cleared", async () => {
  using gis = await farm({
    "t.qgm": rasterize(
      '<option key="input"/><option key="cats" answer="2"/><flag key="d" answer="on"/>',
    ),
  });
  await gis.exec("toolbox run t --dir=mine lots output=a");
  assert.equal(gis.lastLine(), "v.to.rast -d input=lots cats=2 output=a use=cat");
  await gis.exec("toolbox --dir mine run t lots output=b cats= --no-d");
  assert.equal(gis.lastLine(), "v.to.rast input=lots output=b use=cat");
});

Deno.test("version limits are those of GRASS 8.2, and a bare major takes in its minors", async () => {
  const limits = {
    'version_min="8"': true,
    'version_max="8"': true,
    'version_min="8.2" version_max="8.2"': true,
    'version_min="7.10"': true,
    'version_max="8.10"': true,
    'version_min="8.3"': false,
    'version_min="10"': false,
    'version_max="8.1"': false,
    'version_max="7"': false,
  };
  using gis = await farm();
  for (const [limit, fits] of Object.entries(limits)) {
    writeFiles(gis.file("mine"), {
      "t.qgm": rasterize(`<option key="input"/><flag key="d" answer="on" ${limit}/>`),
    });
    await gis.exec("toolbox run t --dir mine path output=x --o");
    assert.equal(gis.lastLine().includes(" -d "), fits, limit);
  }
});

Deno.test("the layer and the type follow from the map, within the type mask", async () => {
  const input = (mask) => `<option key="input" layeroption="layer" typeoption="type" ${mask}/>`;
  using gis = await farm({
    "any.qgm": rasterize(input("")),
    "lines.qgm": rasterize(input('typemask="line"')),
  });
  await gis.writeVector("mixed", [
    ...polygon(box(0, 1, 2, 2), [1, 1.5], { categories: [[1, 1]] }),
    point(3.5, 1.5, { categories: [[1, 2]] }),
    line([[0.5, 0.5], [3.5, 0.5]], { categories: [[3, 5]] }),
  ]);
  await gis.exec("toolbox run any --dir mine mixed output=a");
  assert.equal(gis.lastLine(), "v.to.rast input=mixed output=a use=cat type=area,point");
  await gis.exec("toolbox run any --dir mine mixed output=b layer=3");
  assert.equal(gis.lastLine(), "v.to.rast input=mixed output=b use=cat layer=3 type=line");
  await gis.exec("toolbox run lines --dir mine mixed output=c");
  assert.deepEqual(await gis.rows("c"), [[null, null, null, null], [5, 5, 5, 5]]);
  await gis.refuses("toolbox run lines --dir mine lots output=d", /"lots" has no line features/);
  await gis.refuses("toolbox run lines --dir mine mixed output=d type=area", /one of line, not/);
  await gis.refuses("toolbox run lines --dir mine none output=d", /no vector map "none"/);
});

Deno.test("fields keep to their column types, and new columns to the name pattern", async () => {
  using gis = await farm();
  await gis.refuses(
    "toolbox run v.to.rast.attr lots attribute_column=CROP output=x",
    /takes integer or real columns, and "CROP" is text/,
  );
  for (const name of ["1st", "a-b", "größe", "'a b'"]) {
    await gis.refuses(
      `toolbox run v.to.db.area lots columns=${name}`,
      /cannot be the name of a column/,
    );
  }
  await gis.refuses("toolbox run v.to.db.length path columns=m units=acres", /units= takes one of/);
  await gis.refuses("toolbox run v.extract.list wells output=x", /cats= is required/);
  await gis.refuses("toolbox run v.extract.list wells output=x cats=one", /ranges such as/);
});

Deno.test("a tool with slips still runs, unless a hidden answer would be lost", async () => {
  using gis = await farm({
    "old.qgm": qgm(
      "Paint",
      "v.to.rast",
      '<option key="input" ansewr="x"/>stray',
      '<option key="rows"/>',
      "<gizmo/>",
    ),
    "lost.qgm": rasterize(
      '<option key="input"/>',
      '<option key="wher" answer="yield=7" hidden="yes"/>',
    ),
    "absent.qgm": qgm("Route", "v.net.none"),
    "bare.qgm": qgm("Calculate", "r.mapcalc"),
  });
  await gis.exec("toolbox run old --dir mine lots output=x use=cat");
  assert.match(gis.messages(), /WARNING: .*old\.qgm:3: v\.to\.rast has no option rows=/);
  await gis.refuses(
    "toolbox run lost --dir mine lots output=y",
    /lost\.qgm:3: .*Did you mean "where"/,
  );
  await gis.refuses(
    "toolbox run absent --dir mine",
    /unavailable\. There is no command or script "v\.net\.none"/,
  );
  await gis.exec('toolbox run bare --dir mine "two=2"');
  assert.deepEqual((await gis.rows("two"))[0], [2, 2, 2, 2]);
});

Deno.test("a script is asked for its options, and gets answers as text", async () => {
  using gis = await farm({
    "scripts/greet": GREETER,
    "greet.warm.qgm": qgm(
      "Greet",
      "greet",
      '<option key="whom"/><option key="tones" answer="warm" hidden="yes"/>',
    ),
    "mute.sh": "echo 'cannot do that' >&2; exit 3",
    "mute.qgm": qgm("Fail", "mute.sh"),
    "rm.qgm": qgm("Remove", "rm"),
  });
  await gis.exec(`toolbox run greet.warm --dir mine 'whom=$(touch ran); x' > said.txt`);
  assert.equal(Deno.readTextFileSync(gis.file("said.txt")), "hello $(touch ran); x warm\n");
  assert.ok(!exists(gis.file("ran")));
  await gis.refuses(
    "toolbox run mute --dir mine",
    /did not answer --interface-description\. cannot do that/,
  );
  await gis.refuses("toolbox run rm --dir mine", /no command or script "rm"/);
});

Deno.test("with no terminal, toolbox prints, and a form is refused", async () => {
  using gis = await farm({ "r.info.qgm": qgm("Tell of raster", "r.info", '<option key="map"/>') });
  const printed = async (line) => {
    await gis.exec(`${line} > out.txt`);
    return Deno.readTextFileSync(gis.file("out.txt"));
  };
  assert.match(await printed("toolbox"), /^Import\n {2}r\.import +Import raster/);
  assert.match(
    await printed("toolbox search terrain slope from"),
    /^r\.slope\.aspect\.slope +Calculate slope/,
  );
  assert.match(
    await printed("SWARD_TOOLBOX_PATH=mine toolbox tell"),
    /^r\.info +Tell of raster\n$/,
  );
  assert.match(await printed("help toolbox"), /toolbox run NAME key=value/);
  assert.match(await printed("toolbox list --help; echo on"), /^on/);
  await gis.exec("toolbox run v.overlay.and --help");
  assert.match(
    gis.messages(),
    /toolbox run v\.overlay\.and ainput=name[^]*It runs v\.overlay operator=and\./,
  );
  await gis.refuses("toolbox run r.info --ui", /needs a terminal/);
  await gis.refuses("r.info --ui", /needs a terminal/);
  await gis.refuses("toolbox run r.inf0", /no tool "r\.inf0"\. Did you mean "r\.info"/);
  await gis.refuses("toolbox run r.info --dir nowhere", /no toolbox folder/);
  await gis.refuses("toolbox run r.info --dir", /--dir needs a folder/);
});
