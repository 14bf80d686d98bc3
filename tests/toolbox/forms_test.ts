// Forms, filled in at a real pseudo-terminal.
import assert from "node:assert/strict";
import { exists } from "../../src/base/files.ts";
import { Registry } from "../../src/session/registry.ts";
import { questionFor } from "../../src/shell/forms/questions.ts";
import { FormAnswers } from "../../src/toolbox/answers.ts";
import { formOfCommand } from "../../src/toolbox/form.ts";
import { inTerminal, KEYS, terminalTest } from "../support/terminal.ts";
import { line, point } from "../support/vectors.ts";
import { farm, GREETER, qgm, writeFiles } from "./fixtures.ts";

const { enter, down, tab, ctrlC, ctrlU } = KEYS;
const ESCAPE = "\x1b";
const PROMPT = /project\/PERMANENT > $/;

/** Each step is the keys to type, and what the terminal must then show. */
async function converse(terminal, ...steps) {
  let shown;
  for (const [keys, pattern] of steps) {
    await terminal.type(keys);
    shown = await terminal.expect(pattern);
  }
  return shown;
}

function start(gis, ...words) {
  gis.release();
  return inTerminal([gis.path, ...words.length ? ["--exec", ...words] : []], gis.folder);
}

terminalTest(
  "--ui offers maps, values and columns, judges each key, and journals its line",
  async () => {
    using gis = await farm();
    await using terminal = start(gis, "v.to.rast", "--ui");
    const page = await converse(
      terminal,
      ["", /lots[^]*path[^]*wells/],
      [`lo${enter}`, /Raster map to write/],
      [enter, /output= is required/],
      ["a b", /"a b" cannot be the name of a raster map/],
      [`${enter}${ctrlU}dem`, /This will replace raster map "dem"/],
      [`${ctrlU}crops${enter}`, /statistic=[^]*Give use=, attribute_column= or statistic=/],
    );
    assert.doesNotMatch(page, /nprocs/);
    await converse(
      terminal,
      [enter, /attr +a column of the table/],
      [`attr${enter}attribute_column${enter}`, /crop +text[^]*yield +integer/],
      [`y${enter}nprocs${enter}x`, /takes a whole number/],
      [`${ctrlU}1${enter}`, /◆ +v\.to\.rast input=lots .* nprocs=1/],
      [enter, /└ +v\.to\.rast/],
    );
    assert.equal(await terminal.status(), 0);
    assert.equal(
      gis.lastLine(),
      "v.to.rast input=lots output=crops use=attr attribute_column=yield nprocs=1",
    );
  },
);

terminalTest("the form of r.mapcalc asks for the expression", async () => {
  using gis = await farm();
  await using terminal = start(gis, "r.mapcalc", "--ui");
  await converse(
    terminal,
    ["", /expression=/],
    [`twice = dem * 2${enter}`, /◆ +r\.mapcalc expression=/],
    [enter, /└ +r\.mapcalc/],
  );
  assert.equal(await terminal.status(), 0);
  assert.equal(gis.lastLine(), "r.mapcalc expression='twice = dem * 2'");
});

terminalTest("the REPL browses and searches the toolbox, and loses no key afterwards", async () => {
  using gis = await farm();
  await using terminal = start(gis);
  await converse(
    terminal,
    ["", PROMPT],
    [`toolbox${enter}`, /Import ›[^]*Manage ›/],
    [down + enter, /Toolbox › Export[^]*GeoTIFF/],
    [ESCAPE, /❯ Export ›/],
    [`chosen table${enter}`, /v\.extract\.list[^]*wells/],
    [`wells${enter}`, /1 +0\.5 \| at 0\.5[^]*3 +3\.5 \| at 3\.5/],
    [`3.5  ${down} `, /Chosen: 3,1,2/],
    [`${enter}some${enter}${enter}`, PROMPT],
  );
  assert.equal(gis.lastLine(), "v.extract input=wells cats=1-3 output=some");
  await converse(
    terminal,
    [`r.info --ui${enter}`, /❯ dem/],
    [ctrlC, /Interrupted[^]*> $/],
    [
      `toolb${tab}ru${tab}v.to.rast.at${tab}in${tab}lo${tab} attr${tab}y${tab}`,
      /input=lots attribute_column=yield$/,
    ],
    [`${ctrlU}echo a""b${enter}`, /\nab\n/],
  );
});

terminalTest(
  "a tool asks for a layer in doubt, offers columns by type, and Escape steps back",
  async () => {
    using gis = await farm();
    await gis.writeVector("two", [
      point(0.5, 0.5, { categories: [[1, 1]] }),
      line([[0.5, 1.5], [3.5, 1.5]], { categories: [[2, 4]] }),
    ]);
    await using terminal = start(gis, "toolbox", "v.to.rast.attr");
    const columns = await converse(
      terminal,
      ["", /Vector map, or vector file/],
      [`two${enter}`, /1 +point[^]*2 +line/],
      [ESCAPE, /❯ two/],
      [`lots${enter}`, /Column with the values\n.*Numeric column, or SQL[^]*yield[^]*Esc back/],
    );
    assert.doesNotMatch(columns, /crop/);
    const page = await converse(terminal, [
      `yield${enter}dem${enter}`,
      /Run, and replace raster map "dem"[^]*Esc leave/,
    ]);
    assert.doesNotMatch(page, /│.* use= /);
    await terminal.type(enter);
    assert.equal(await terminal.status(), 0);
    assert.equal(
      gis.lastLine(),
      "v.to.rast input=lots attribute_column=yield output=dem use=attr --overwrite",
    );
  },
);

terminalTest(
  "files are browsed through their filters, and a refused run can be mended",
  async () => {
    using gis = await farm();
    const header = "north: 1\nsouth: 0\neast: 1\nwest: 0\nrows: 1\ncols: 1\n";
    writeFiles(gis.folder, {
      "in put/bad.asc": "nonsense",
      "in put/good.asc": `${header}5`,
      "in put/photo.jpg": "",
    });
    await using terminal = start(gis, "toolbox", "run", "r.in.ascii", "output=grid", "--ui");
    const files = await converse(terminal, ["", /in put\//], [
      enter,
      /bad\.asc[^]*good\.asc[^]*Esc/,
    ]);
    assert.doesNotMatch(files, /photo/);
    await converse(
      terminal,
      [`b${enter}${enter}`, /ERROR: [^]*❯ Run/],
      [`input${enter}${ctrlU}in put/g${enter}`, /input='in put\/good\.asc'/],
    );
    await terminal.type(enter);
    assert.equal(await terminal.status(), 0);
    assert.equal(gis.lastLine(), "r.in.ascii input='in put/good.asc' output=grid");
  },
);

terminalTest(
  "a script's form has its label, its description beneath, and labels for its values",
  async () => {
    using gis = await farm({
      "greet": GREETER,
      "greet.qgm": qgm("Greet", "greet", '<option key="whom"/><option key="tones" label="How"/>'),
    });
    await using terminal = start(gis, "toolbox", "greet", "--dir", "mine");
    await converse(
      terminal,
      ["", /◆ +Name\n│ +As it stands in the passport/],
      [`Ada${enter}`, /◆ +How[^]*◻ With a smile +warm[^]*◻ Across the field +loud/],
      [`field smile ${enter}${enter}`, /hello Ada loud,warm/],
    );
    assert.equal(await terminal.status(), 0);
  },
);

terminalTest("leaving a form runs nothing, and fails", async () => {
  using gis = await farm();
  await using terminal = start(gis, "r.mapcalc", "x = 1", "--ui");
  await converse(terminal, ["", /❯ Run/], [ESCAPE, /Nothing was changed/]);
  assert.equal(await terminal.status(), 1);
  assert.ok(!exists(`${gis.path}/cell/x`));
});

Deno.test("every option of every command has a question, which takes the option's default", async () => {
  using gis = await farm();
  for (const command of await new Registry().loadAll()) {
    const answers = new FormAnswers(formOfCommand(command), { look: gis.look, folder: gis.folder });
    const fields = answers.form.fields.filter(({ role }) => role.is !== "flag");
    for (const { key, role } of fields) if (role.is === "vector") answers.set(key, "lots");
    for (const field of fields) {
      const { title, choices, judge } = questionFor(field, answers);
      const where = `${command.name} ${field.key}=`;
      assert.ok(title, where);
      if (field.spec.reads === "raster") {
        assert.ok(choices("").some((it) => it.label === "dem"), where);
      }
      if (field.spec.default !== undefined) {
        assert.equal(judge([`${field.spec.default}`]).problem, undefined, where);
      }
    }
  }
});
