import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { scratch } from "../../support/scratch.ts";
import { SMALL_MAPS } from "../../support/small_maps.ts";

const READERS = [
  ["r.category z rules=rules; r.category z", "2\tforêt\n3\tpré\n", "2\tforêt\n3\tpré\n5\t\n"],
  [
    "r.reclass z output=c rules=rules --o; r.category c",
    "2 3 = 1 forêt\n5 = 2 pré\n",
    "1\tforêt\n2\tpré\n",
  ],
  [
    "r.colors z rules=rules; r.colors.out z",
    "2 red\n5 0:0:9\nnv black\n",
    "2 255:0:0\n5 0:0:9\nnv 0:0:0\ndefault 255:255:255\n",
  ],
];

const SAVED_FORMS = [
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  (text) => Buffer.from(text.replaceAll("\n", "\r"), "latin1"),
  (text) => Buffer.from(`# a title\n\n ${text.replaceAll("\n", " \n\n ").trimEnd()}`),
];

Deno.test("a rule file gives the same result however it was saved", async () => {
  using gis = await scratch(SMALL_MAPS);
  for (const [lines, text, expected] of READERS) {
    for (const save of SAVED_FORMS) {
      Deno.writeFileSync(gis.file("rules"), save(text));
      assert.equal(await gis.read(lines), expected);
    }
  }
});

Deno.test("labels may come as a spreadsheet saves them", async () => {
  using gis = await scratch(SMALL_MAPS);
  for (const text of ['2,"a, b",\n,,\n3,c,\n', '"2";a, b\n3;c\n']) {
    Deno.writeTextFileSync(gis.file("rules"), text);
    assert.equal(await gis.read(READERS[0][0]), "2\ta, b\n3\tc\n5\t\n");
  }
});

Deno.test("a wrong rule is refused with its line and the cause", async () => {
  using gis = await scratch(SMALL_MAPS);
  for (
    const [command, rule, cause] of [
      ["r.colors z", "5 300:0:0", /a colour is R:G:B/],
      ["r.colors z", "110% red", /from 0 to 100/],
      ["r.colors z", "2,5 red", /starts with a number/],
      ["r.reclass z output=c", "1 thru = 2", /is written as in/],
      ["r.reclass z output=c", "1,2 = 3", /is written as in/],
      ["r.reclass z output=c", "1 = 3000000000", /must be within/],
      ["r.category z", "2 two", /a tab and a label/],
      ["r.category z", "#N/A\ttwo", /a tab and a label/],
    ]
  ) {
    Deno.writeTextFileSync(gis.file("rules"), `# first\n\n${rule}\n`);
    await gis.refuses(`${command} rules=rules`, new RegExp(`Line 3 of "rules".*${cause.source}`));
  }
  Deno.writeTextFileSync(gis.file("rules"), "");
  await gis.refuses("r.colors z rules=rules", /holds no rules/);
  await gis.refuses("r.reclass z output=c rules=rules", /holds no rules/);
});
