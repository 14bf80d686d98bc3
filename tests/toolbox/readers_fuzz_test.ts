import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Registry } from "../../src/session/registry.ts";
import { checkToolbox } from "../../src/toolbox/check.ts";
import { Toolbox } from "../../src/toolbox/toolbox.ts";
import { SwardError } from "../../mod.ts";
import { farm, writeFiles } from "./fixtures.ts";
import { trials } from "../support/trials.ts";

const numRuns = trials(40);
const SAMPLES = {
  "t.qgm": `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE qgisgrassmodule SYSTEM "">
<qgisgrassmodule label="Extract" module="v.extract" pictures="a,b">
<option key="input" id="in" typeoption="type" layeroption="layer" typemask="area,point"/>
<selection key="cats" layerid="in" answer="1-2" version_min="7.0"/>
<field key="dissolve_column" layer="input" type="integer,string" advanced="yes"/>
<file key="file" type="old" filters="Text (*.txt);;All (*)" advanced="yes"/>
<option key="output" outputType="vector"/><flag key="t" answer="on" hidden="yes"/>
</qgisgrassmodule>`,
  "m.qgc": `<qgisgrass name="Mine"><modules><section label="A" version_max="8">
<section label="B"><grass name="t" version_min="6.4"/></section></section></modules></qgisgrass>`,
};
const PIECES = ["", ...'<>"&=/, \n\0\xff', "&x;", "&#0;", "<a>".repeat(20000), "<!--", "\xff\xfe"];
const VALUES = [
  "",
  "input",
  "layer",
  "type",
  "cats",
  "in",
  "yes",
  "t",
  "-1",
  "9.9",
  "__proto__",
  "constructor",
  "../x",
  "a,,b",
  "line",
  "raster",
];

/** Most changes to bytes only break the XML, so other edits replace an attribute's value. */
const edits = fc.array(
  fc.oneof(
    {
      weight: 1,
      arbitrary: fc.record({ at: fc.nat(), cut: fc.nat(6), piece: fc.constantFrom(...PIECES) }),
    },
    { weight: 5, arbitrary: fc.record({ at: fc.nat(), value: fc.constantFrom(...VALUES) }) },
  ),
  { minLength: 1, maxLength: 3 },
);

function edited(text, { at, cut, piece, value }) {
  if (piece !== undefined) {
    return text.slice(0, at % text.length) + piece + text.slice(at % text.length + cut);
  }
  let skipped = at % text.split('="').length;
  return text.replace(/="[^"]*"/g, (old) => skipped-- === 0 ? `="${value}"` : old);
}

for (const [name, sample] of Object.entries(SAMPLES)) {
  Deno.test(`a damaged ${name} is checked by line, and runs or is refused with a message`, async () => {
    using gis = await farm(SAMPLES);
    const registry = new Registry();
    const run = () => gis.exec("toolbox run t --dir mine input=lots output=x --overwrite");
    await run();
    await fc.assert(
      fc.asyncProperty(edits, async (edits) => {
        const text = edits.reduce(edited, sample);
        writeFiles(gis.file("mine"), { [name]: Uint8Array.from(text, (it) => it.charCodeAt(0)) });
        const toolbox = new Toolbox({
          folders: [gis.file("mine")],
          hasCommand: (name) => registry.has(name),
          environment: () => undefined,
        });
        for (
          const { file, line } of await checkToolbox(toolbox, (it) => registry.load(it.module))
        ) {
          assert.ok(line >= 1 && line <= Deno.readTextFileSync(file).split("\n").length);
        }
        await run().catch((error) => assert.ok(error instanceof SwardError, error.stack));
      }),
      { seed: 9, numRuns },
    );
  });
}
