// GRASS's rules for a command line.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import region from "../../commands/general/g.region.ts";
import mapsets from "../../commands/general/g.mapsets.ts";
import colors from "../../commands/raster/r.colors.ts";
import reproject from "../../commands/raster/r.proj.ts";
import rasterize from "../../commands/vector/v.to.rast.ts";
import { quoteWords } from "../../src/base/quote.ts";
import { interfaceDescription } from "../../src/interface/interface_description.ts";
import { checkRequest, optionNamesFor, readWords, wordsOf } from "../../src/interface/parser.ts";
import { declarationOfScript } from "../../src/interface/script_header.ts";
import { expandToFields } from "../../src/shell/expansion.ts";
import { parseScript } from "../../src/shell/script_parser.ts";
import { scratch } from "../support/scratch.ts";

function parse(command, line) {
  return checkRequest(command, readWords(command, line.split(" ")));
}

Deno.test("a key may join the beginnings of a name's words", () => {
  for (const key of ["a", "attr", "ac", "att_col", "attrcol", "column"]) {
    assert.deepEqual(optionNamesFor(rasterize, key), ["attribute_column"], key);
  }
  assert.deepEqual(optionNamesFor(rasterize, "col"), []);
  assert.deepEqual(["r3", "rast3d", "rast"].map((key) => optionNamesFor(region, key)), [
    ["raster_3d"],
    ["raster_3d"],
    ["raster"],
  ]);
});

Deno.test("a bare first word, short values, lists and defaults are understood", () => {
  const { options, flags } = parse(rasterize, "-d roads out=r use=c type=p type=l,a cats=");
  assert.deepEqual(
    [flags.d, options.input, options.use, options.type, options.cats, options.layer],
    [true, "roads", "cat", ["point", "line", "area"], undefined, "1"],
  );
});

Deno.test("each mistake is named, and all are reported together", () => {
  for (
    const [line, cause] of [
      ["v out=r la=1", /la= could be layer= or label_column=/],
      ["v out=r use=CAT", /use= takes one of attr, cat, val, z, dir, fraction, not "CAT"/],
      ["v out=r use=cat wehre=1", /no option wehre=. Did you mean "where"/],
      ["v out=r out=s use=cat", /output= is given twice/],
      ["out=r v use=cat", /"v" is not an option/],
      ["v out=r use=cat -x --ov", /no flag -x.*\nThere is no --ov/],
      ["v memory=1x use=cat", /output= is required.*\nmemory= takes a whole number, not "1x"/],
      ["v out=r", /Give use=, attribute_column= or statistic=/],
    ]
  ) assert.throws(() => parse(rasterize, line), cause);
});

Deno.test("a recorded line parses back to the same arguments", () => {
  const text = fc.string({ minLength: 1, unit: fc.constantFrom(..."ab '\"$`\\\n#;|&<>*~=!é(") });
  fc.assert(
    fc.property(text, text, fc.boolean(), (input, where, overwrite) => {
      const request = readWords(rasterize, [
        "-d",
        `in=${input}`,
        `w=${where}`,
        "--qq",
        ...overwrite ? ["--o"] : [],
      ]);
      const [[[{ words }]]] = parseScript(quoteWords(["v.to.rast", ...wordsOf(request)]));
      assert.deepEqual(
        readWords(rasterize, words.slice(1).flatMap((word) => expandToFields(word, () => "?"))),
        request,
      );
    }),
    { seed: 31, numRuns: 300 },
  );
});

Deno.test("the interface description says what each option takes, with its text escaped", () => {
  const xml = interfaceDescription(rasterize);
  assert.match(
    xml,
    /<parameter name="output" type="string" required="yes" multiple="no">[^]*?<gisprompt age="new" element="cell" prompt="raster" \/>/,
  );
  assert.match(xml, /depth &#62; 10/);
});

Deno.test("other names and values are in the interface description, for Python's checks", () => {
  assert.match(interfaceDescription(rasterize), /<name>val<\/name>[^]*<name>value<\/name>/);
  const xml = interfaceDescription(reproject);
  for (const name of ["location", "project"]) {
    assert.match(xml, new RegExp(`<parameter name="${name}" type="string" required="no"`));
  }
  assert.match(xml, /"required">\s*<rule-option key="location" \/>\s*<rule-option key="project"/);
});

Deno.test("an old name works with a warning, and an abbreviation with none", async () => {
  using gis = await scratch('r.mapcalc "a = 7"');
  assert.equal(await gis.read("r.stats -c a fs=, --q"), "7,1\n");
  assert.equal(gis.messages(), "WARNING: fs= is an old name. Write separator= instead.\n");
  await gis.read("r.stats -c a nv=x fs=");
  assert.equal(gis.messages(), "");
  await gis.refuses("r.stats a fs=, separator=:", /separator= is given twice/);
  await gis.refuses("d.erase back=red", /no option back=/);
  await gis.refuses("r.info a fs=,", /no option fs=/);
});

Deno.test("addmapset= and removemapset= take mapsets, as they did in GRASS 6", () => {
  for (const operation of ["add", "remove"]) {
    const { options, warnings } = parse(mapsets, `${operation}mapset=a,b`);
    assert.deepEqual([options.mapset, options.operation], [["a", "b"], operation]);
    assert.match(warnings[0], new RegExp(`Write mapset=a,b operation=${operation} instead`));
  }
});

Deno.test("a later value leaves GRASS 8.2's abbreviations as they were", () => {
  const colorOf = (typed) => parse(colors, `a color=${typed}`).options.color;
  assert.deepEqual(
    ["srtm_p", "srtm_pe", "srtm_percent"].map(colorOf),
    ["srtm_plus", "srtm_percent", "srtm_percent"],
  );
});

Deno.test("a script's options have their old names, unless another option is abbreviated so", () => {
  const header = ["separator", "precision", "dem_path"]
    .map((key) => `#%option\n#% key: ${key}\n#%end\n`).join("");
  const { options, warnings } = parse(declarationOfScript(header, "s"), "fs=: dp=here");
  assert.deepEqual(options, { separator: ":", precision: undefined, dem_path: "here" });
  assert.equal(warnings.length, 1);
});
