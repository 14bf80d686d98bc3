// What bash makes of name=value output. The expected value is the one that was put in.
import assert from "node:assert/strict";
import {
  assignment,
  doubleQuoted,
  quotedHistory,
  singleQuoted,
} from "../../src/base/assignments.ts";
import { quoteWord } from "../../src/base/quote.ts";
import { create } from "../../mod.ts";
import { scratch, scratchFolder, sward } from "../support/scratch.ts";

const REGION = "g.region n=2 s=0 w=0 e=2 t=1 b=0 res=1 res3=1";
const TEXTS = [
  "$(touch ran)",
  "`touch ran`",
  'a"; touch ran; "',
  "a'; touch ran; '",
  "x touch ran",
  "a;b&c|d>ran",
  "ends in \\",
  "~",
  "$HOME",
];

/** The variables after `eval`, which must print nothing and make no file. */
function evaluated(output: string, names: string[]): string[] {
  using folder = scratchFolder();
  const script = `set -eu; eval "$1"; shift; for _n; do printf '%s\\0' "\${!_n}"; done`;
  const { stdout, stderr } = new Deno.Command("bash", {
    args: ["-c", script, "bash", output, ...names],
    cwd: folder.path,
  }).outputSync();
  assert.equal(new TextDecoder().decode(stderr), "", output);
  assert.deepEqual([...Deno.readDirSync(folder.path)], []);
  return new TextDecoder().decode(stdout).split("\0").slice(0, -1);
}

Deno.test("any text comes back from eval, and stays on its line", () => {
  const units = ["", ..."a/:.,é ~$`\"'\\;&|<>(){[*#!\n\r\t\x01"];
  const pairs = units.flatMap((a) => units.map((b) => a + b));
  const names = pairs.map((_, i) => `v${i}`);
  for (const first of units) {
    const texts = pairs.map((pair) => first + pair);
    for (const write of [assignment, doubleQuoted, singleQuoted]) {
      const lines = texts.map((text, i) => write(names[i], text));
      assert.ok(lines.every((line) => !/[\r\n]/.test(line)));
      assert.deepEqual(evaluated(lines.join("\n"), names), texts);
    }
    evaluated([...TEXTS, ...texts].map((text) => quotedHistory("v", `a="${text}"`)).join("\n"), []);
  }
});

Deno.test("harmless values keep GRASS's bytes", () => {
  assert.equal(assignment("projection", "x,y"), "projection=x,y");
  assert.equal(assignment("title", "Höhe[m]"), "title=Höhe[m]");
  assert.equal(assignment("comment", ""), "comment=");
  assert.equal(doubleQuoted("title", "Bob's (C:\\dem); in $"), `title="Bob's (C:\\dem); in $"`);
  assert.equal(quotedHistory("comments", 'r.a in="b" out="c"'), 'comments="r.a in="b" out="c""');
});

Deno.test("titles, units, history and labels survive eval", async () => {
  using gis = await scratch(`${REGION}; r.mapcalc "a = 1"; echo "1|1" | v.in.ascii - output=p`);
  const head = `${gis.path}/vector/p/head`, original = Deno.readTextFileSync(head);
  for (const text of TEXTS) {
    const keys = ["title", "units", "vdatum", "source1", "source2", "description"];
    await gis.run("r.support", { map: "a", ...Object.fromEntries(keys.map((it) => [it, text])) });
    assert.deepEqual(evaluated(await gis.read("r.info -gre a"), keys), keys.map(() => text));

    await gis.exec(`echo ${quoteWord(`1:${text}`)} | r.category a rules=- separator=:`);
    assert.deepEqual(evaluated(await gis.read("r.univar -g a zones=a"), ["zone", "label"]), [
      "1",
      text,
    ]);

    Deno.writeTextFileSync(
      head,
      original.replace(/^(MAP NAME|MAP DATE|ORGANIZATION):.*/gm, (_, key) => `${key}: ${text}`),
    );
    const facts = evaluated(await gis.read("v.info -e p"), [
      "title",
      "source_date",
      "organization",
    ]);
    assert.deepEqual(facts, [text, text, text]);

    await gis.run("g.gisenv", { set: `NOTE=${text}\nmore` });
    assert.deepEqual(evaluated(await gis.read("g.gisenv -s"), ["NOTE"]), [`${text}\nmore`]);
  }
});

Deno.test("paths, map names and a project's files survive eval", async () => {
  using folder = scratchFolder();
  const database = `${folder.path}/my $(touch ran) 'data'`, name = "a;b$(c)";
  Deno.mkdirSync(database);
  using gis = await create(`${database}/p`, { crs: "XY", folder: folder.path });
  await gis.read(
    `${REGION}; r.mapcalc '"${name}" = 1'; r3.mapcalc '"${name}" = 1'; r.mask '${name}' --q`,
  );
  const read = async (line: string, ...names: string[]) => evaluated(await gis.read(line), names);
  assert.deepEqual(await read(`r.info -e '${name}'`, "map", "database"), [name, database]);
  assert.deepEqual(await read(`r3.info -gh '${name}'`, "datatype"), ["DCELL"]);
  assert.deepEqual(await read(`g.findfile cell file='${name}'`, "name"), [name]);
  assert.deepEqual(await read("r.mask.status format=shell", "is_reclass_of"), [
    `${name}@PERMANENT`,
  ]);
  assert.deepEqual(await read(`r.mapcalc -l 'b = "${name}"'`, "input"), [`${name}@PERMANENT`]);
  await read("g.version -gre");
  await read("g.region -g3");
  Deno.writeTextFileSync(
    `${gis.path}/VAR`,
    "DB_DRIVER: sqlite\nDB_DATABASE: /a b/$(c)\n$(touch ran): 1\n",
  );
  assert.deepEqual(await read("db.connect -g", "database"), ["/a b/$(c)"]);
  await read("g.gisenv -s store=mapset");
});

Deno.test("g.proj -g is bare only where no command can be found", async () => {
  using gis = await scratch("", { latLong: true });
  assert.match(await gis.read("g.proj -g"), /^name=WGS 84$/m);
  assert.deepEqual(evaluated(await gis.read("g.proj format=shell"), ["name"]), ["WGS 84"]);
  Deno.writeTextFileSync(
    `${gis.path}/PROJ_INFO`,
    "name: x touch ran\nproj: ll\nellps: wgs84\nPATH: /none\n`touch ran`: 1\n",
  );
  const found = evaluated(await gis.read("g.proj -g"), ["name", "PATH"]);
  assert.deepEqual(found, ["x touch ran", Deno.env.get("PATH")]);
});

Deno.test("g.parser -s quotes values, and -n does not", async () => {
  using gis = await scratch();
  Deno.writeTextFileSync(
    gis.file("s.sh"),
    "#%module\n#% description: S\n#%end\n#%option\n#% key: a\n#% type: string\n#%end\n",
  );
  gis.release();
  const text = "x $(touch ran)\ny";
  const parsed = async (flag: string) =>
    (await sward([gis.path, "--exec", "g.parser", flag, gis.file("s.sh"), `a=${text}`])).stdout;
  assert.deepEqual(evaluated((await parsed("-s")).replace("@ARGS_PARSED@\n", ""), ["opt_a"]), [
    text,
  ]);
  assert.equal(await parsed("-n"), `@ARGS_PARSED@\0opt_a=${text}\0`);
});
