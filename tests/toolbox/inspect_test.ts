import assert from "node:assert/strict";
import { breachesInLabel } from "../../src/toolbox/label_rules.ts";
import { readInterfaceDescription } from "../../src/toolbox/scripts.ts";
import { readXml } from "../../src/toolbox/xml.ts";
import { scratchFolder, sward } from "../support/scratch.ts";
import { GREETER, qgm, writeFiles } from "./fixtures.ts";

const SVG = '<svg xmlns="http://www.w3.org/2000/svg"><script>alert(1)</script></svg>';
const PNG = Uint8Array.fromHex("89504e470d0a1a0a0000");
const info = (label = "Describe raster") => qgm(label, "r.info", '<option key="map"/>');

async function inspect(files, ...args) {
  using folder = scratchFolder();
  writeFiles(`${folder.path}/mine`, files);
  return await sward(["toolbox", ...args, "--dir", "mine"], { cwd: folder.path });
}

Deno.test("check names the file and line of each kind of mistake", async () => {
  const { code, stdout } = await inspect({
    "v.to.rast.bad.qgm": qgm(
      "Paint vector",
      "v.to.rast",
      '<option key="inptu"/>',
      '<option key="use" answer="colour" hidden="yes"/>',
      '<option key="output" hidden="yes"/>',
      '<flag key="x" advanced="yes"/>',
      '<flag key="d" answer="yes" advanced="true"/>',
      '<field key="label_column" layer="map" type="float" advanced="yes"/>',
      '<option key="value" ansewr="2" version_min="eight"/>',
      "<opton/>",
      "<option/>",
    ),
    "r.mask.both.qgm": qgm(
      "Mask",
      "r.mask",
      '<option key="raster" answer="a" hidden="yes"/><flag key="r" answer="on" hidden="yes"/>',
    ),
    "r.reclass.many.qgm": qgm(
      "Reclassify",
      "r.reclass",
      '<option key="input" typemask="area"/><option key="title"/>',
      '<option key="output" answer="a b"/><file key="rules" type="new"/>',
    ),
    "broken.qgm": '\n<qgisgrassmodule module="r.info">\n<option>\n</qgisgrassmodule>',
    "greet": GREETER,
    "greet.qgm": qgm(
      "Greet",
      "greet",
      '<option key="whom"/>',
      '<option key="tones" answer="cold"/><option key="times" answer="4"/>',
    ),
    "r.none.qgm": qgm("Exports nothing", "r.none"),
    "menu.qgc":
      '<qgisgrass><modules>\n<section>\n<grass name="gret"/></section></modules></qgisgrass>',
  }, "check");
  assert.equal(code, 1);
  for (
    const expected of [
      "v.to.rast.bad.qgm:1: error: v.to.rast requires input=",
      'v.to.rast.bad.qgm:2: error: v.to.rast has no option inptu=. Did you mean "input"?',
      "v.to.rast.bad.qgm:3: error: Wrong answer: use= takes one of",
      "v.to.rast.bad.qgm:4: error: output= is required and hidden",
      "v.to.rast.bad.qgm:5: error: v.to.rast has no flag -x",
      'v.to.rast.bad.qgm:6: error: answer takes one of on, off, not "yes"',
      'v.to.rast.bad.qgm:6: error: advanced takes one of yes, no, not "true"',
      'v.to.rast.bad.qgm:7: error: type cannot hold "float"',
      'v.to.rast.bad.qgm:7: error: layer="map" must name',
      'v.to.rast.bad.qgm:8: warning: The attribute ansewr of <option> has no effect. Did you mean "answer"?',
      "v.to.rast.bad.qgm:8: error: version_min takes a version",
      'v.to.rast.bad.qgm:9: error: The tag <opton> is not known here. Did you mean "option"?',
      "v.to.rast.bad.qgm:10: error: <option> needs key",
      "r.mask.both.qgm:1: error: The tool can never run: raster= and -r cannot be used together",
      "r.reclass.many.qgm:1: warning: The tool shows 4 options",
      "r.reclass.many.qgm:2: error: typemask, typeoption and layeroption are for a vector",
      'r.reclass.many.qgm:3: error: Wrong answer: "a b" cannot be the name of a raster map',
      'r.reclass.many.qgm:3: warning: type="new" does not suit rules=',
      "broken.qgm:4: error: This is not well-formed XML",
      'greet.qgm:3: error: Wrong answer: tones= takes one of warm, loud, not "cold"',
      "greet.qgm:3: error: Wrong answer: times= must be from 1 to 3",
      "r.none.qgm:1: warning: Avoid the third person",
      'r.none.qgm:1: error: There is no command or script "r.none"',
      "menu.qgc:2: error: <section> needs label",
      'menu.qgc:3: error: There is no file gret.qgm. Did you mean "greet"?',
    ]
  ) assert.ok(stdout.includes(`mine/${expected}`), `${expected}\n${stdout}`);
});

Deno.test("a note alone does not fail the check", async () => {
  const { code, stdout } = await inspect({ "r.info.mine.qgm": info() }, "check");
  assert.equal(code, 0);
  assert.match(stdout, /^mine\/r\.info\.mine\.qgm:1: note: The tool has no icon[^\n]*\n$/);
});

Deno.test("each rule for labels is found, and good labels pass", () => {
  const breaches = {
    "Exports raster": /write "Export", not "Exports"/,
    "Copies raster": /write "Copy"/,
    "Patches rasters": /write "Patch"/,
    "Export raster map layer": /needless "map layer"/,
    "Export ASCII file": /needless "file"/,
    "Export GRASS raster": /needless "GRASS"/,
    "Export a raster": /article "a"/,
    "Allow the export of raster": /padding "Allow"/,
    "Convert raster to VTK": /Write "Export"/,
    "Export raster to ascii": /"ascii" in upper case: ASCII/,
  };
  for (const [label, pattern] of Object.entries(breaches)) {
    const found = breachesInLabel(label, "r.out.ascii");
    assert.equal(found.length, 1, label);
    assert.match(found[0], pattern);
  }
  for (
    const label of [
      "Generate aspect map from DEM",
      "Convert vector to raster",
      "Statistics of grass cover",
      "Subtract vector A from B",
      "Raster map algebra",
      "Run r.in.ascii again",
    ]
  ) assert.deepEqual(breachesInLabel(label, "v.to.rast"), []);
});

const MENU = {
  "menu.qgc": `<qgisgrass><modules>
    <section label="Raster"><section label="Terrain"><grass name="r.info.a"/></section></section>
    <section label="Old" version_max="7"><section label="Older"><grass name="r.info.b"/></section></section>
    <section label="New" version_min="8"><grass name="r.none"/><grass name="r.info.b" version_min="8.3"/></section>
  </modules></qgisgrass>`,
  "r.info.a.qgm": info("First"),
  "r.info.b.qgm": info("Second"),
  "r.info.c.qgm": info("Third"),
  "r.none.qgm": qgm("Nothing", "r.none"),
  "torn.qgm": "<qgisgrassmodule",
};

Deno.test("a user's menu joins the default one, within its version limits", async () => {
  const { stdout, stderr } = await inspect(MENU, "list");
  assert.match(stdout, /\n {2}Terrain\n( {4}r\.slope.*\n)+ {4}r\.info\.a +First\n/);
  assert.match(
    stdout,
    /\nNew\n {2}r\.none +Nothing \(unavailable\)\nOther tools in mine\n {2}r\.info\.c +Third\n/,
  );
  assert.doesNotMatch(stdout, /Old|Second/);
  assert.match(stderr, /WARNING: mine\/torn\.qgm:1:/);
});

Deno.test("list --format json has every tool, and says which can run", async () => {
  const { code, stdout } = await inspect(MENU, "list", "--format", "json");
  assert.equal(code, 0);
  assert.deepEqual(JSON.parse(stdout).filter(({ name }) => `${name}.qgm` in MENU), [
    { name: "r.info.a", label: "First", module: "r.info", available: true },
    { name: "r.info.b", label: "Second", module: "r.info", available: true },
    { name: "r.info.c", label: "Third", module: "r.info", available: true },
    { name: "r.none", label: "Nothing", module: "r.none", available: false },
    { name: "torn", label: "torn", module: "", available: false },
  ]);
});

Deno.test("the catalogue escapes all text, and composes icons of one, two and three pictures", async () => {
  using folder = scratchFolder();
  const markup = "&lt;script>alert(&quot;é&quot;)&lt;/script>";
  writeFiles(`${folder.path}/mine`, {
    "menu.qgc":
      `<qgisgrass><modules><section label="${markup}"><grass name="one"/></section></modules></qgisgrass>`,
    "one.qgm": qgm(markup, "r.info", `<option key="map" label="${markup}"/>`),
    "one.1.png": PNG,
    'two "#<b>.qgm': qgm("Two", markup),
    'two "#<b>.1.svg': SVG,
    'two "#<b>.2.png': PNG,
    "three.qgm": info(),
    "three.1.svg": SVG,
    "three.2.png": PNG,
    "three.3.svg": SVG,
    "fake.qgm": info(),
    "fake.1.png": "a private note",
  });
  const { code, stderr } = await sward(
    ["toolbox", "catalog", "--dir", "mine", "--output", "site"],
    { cwd: folder.path },
  );
  assert.equal(code, 0);
  assert.match(stderr, /fake\.1\.png" is not an SVG or PNG picture/);
  const read = (name) => Deno.readTextFileSync(`${folder.path}/site/${name}`);
  const page = read("index.html");
  assert.doesNotMatch(page, /<script>alert|<b>|https?:|icons\/fake/);
  assert.ok(page.includes("<h2>&#60;script&#62;alert(&#34;é&#34;)"));
  assert.ok(page.includes('src="icons/two%20%22%23%3Cb%3E.svg"'));
  const partsOf = (name) =>
    readXml(read(`icons/${name}.svg`), name, "svg").children
      .map(({ attributes }) => attributes.class ?? /^data:image\/(\w+)/.exec(attributes.href)[1]);
  assert.deepEqual(partsOf("one"), ["png"]);
  assert.deepEqual(partsOf('two "#<b>'), ["svg", "arrow", "png"]);
  assert.deepEqual(partsOf("three"), ["svg", "plus", "png", "arrow", "svg"]);
});

Deno.test("no DTD is fetched, and no entity is expanded", async () => {
  let requests = 0;
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, () => {
    requests++;
    return new Response('<!ENTITY x "fetched">');
  });
  const url = `http://127.0.0.1:${server.addr.port}/a.dtd`;
  const { stdout, stderr } = await inspect(
    {
      "secret.txt": "private",
      "a.qgm": `<!DOCTYPE qgisgrassmodule SYSTEM "${url}">${info("R &amp; D &#233;")}`,
      "b.qgm": `<!DOCTYPE q [<!ENTITY x SYSTEM "secret.txt"><!ENTITY % p SYSTEM "${url}">%p;]>${
        info("&x;")
      }`,
      "c.qgm": `<!DOCTYPE q [<!ENTITY y "ha"><!ENTITY x "&y;&y;">]>\n${info("&x;")}`,
    },
    "list",
    "--format",
    "json",
  );
  const labels = JSON.parse(stdout).slice(0, 3).map(({ label }) => label);
  assert.deepEqual([labels, requests], [["R & D é", "b", "c"], 0]);
  assert.match(stderr, /c\.qgm:2: The entity &x; is not expanded/);
});

Deno.test("an interface description gives types, ranges, values, pairs, maps and rules", () => {
  const { options, flags, rules } = readInterfaceDescription(
    `<task name="s"><parameter name="size" type="float" required="yes" multiple="no">
      <label>Size</label><description>
        In metres
      </description><default>2</default><values><value><name>-1.5-10</name></value></values></parameter>
    <parameter name="at" type="integer"><keydesc><item>x</item><item>y</item></keydesc></parameter>
    <parameter name="out" type="string"><gisprompt age="new" element="cell" prompt="raster"/></parameter>
    <flag name="l"><suppress_required/><description>List</description></flag><flag name="help"/>
    <rules><rule type="exclusive"><rule-option key="out"/><rule-flag key="l"/></rule></rules></task>`,
    "s",
  );
  const { summary, details, type, range, default: usual } = options.size;
  assert.deepEqual([summary, details, type, range, usual], ["Size", "In metres", "number", [
    -1.5,
    10,
  ], "2"]);
  assert.deepEqual([options.at.tuple, options.out.writes], [["x", "y"], "raster"]);
  assert.deepEqual([Object.keys(flags), flags.l.standsAlone], [["l"], true]);
  assert.deepEqual(rules, [{ kind: "exclusive", names: ["out", "-l"] }]);
});

Deno.test("a tool is not available if no answer of the user's can make it run", async () => {
  const tools = {
    "value.qgm": qgm("A", "db.connect", '<option key="driver" answer="pg" hidden="yes"/>'),
    "option.qgm": qgm("B", "db.connect", '<option key="schema" answer="a" hidden="yes"/>'),
    "unanswered.qgm": qgm("C", "r.info", '<option key="map" hidden="yes"/>'),
    "rule.qgm": qgm(
      "D",
      "r.info",
      '<option key="map"/>',
      ...["h", "g"].map((key) => `<flag key="${key}" answer="on" hidden="yes"/>`),
    ),
    "shown.qgm": qgm("E", "db.connect", '<option key="driver" answer="pg"/>'),
  };
  const { stdout } = await inspect(tools, "list", "--format", "json");
  const listed = JSON.parse(stdout).filter(({ name }) => `${name}.qgm` in tools);
  assert.equal(listed.length, 5);
  assert.deepEqual(listed.filter((it) => it.available).map((it) => it.name), ["shown"]);
  assert.match(
    (await inspect(tools, "list")).stdout,
    /value.*\(unavailable\)|\(unavailable\).*value/,
  );
});
