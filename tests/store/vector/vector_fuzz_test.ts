// A damaged vector gives a result or a clear error, and takes no memory on its header's word.
import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import * as fc from "fast-check";
import { SwardError } from "../../../mod.ts";
import { snapshot } from "../../support/scratch.ts";
import { trials } from "../../support/trials.ts";
import { ageFarm, dbfBytes, farm } from "../../support/sample_vector.ts";

const numRuns = trials(25);
const MAX_GROWTH = 64 << 20;

const int32 = (value) => new Uint8Array(Int32Array.of(value).buffer);
const float64 = (value) => new Uint8Array(Float64Array.of(value).buffer);
const PIECES = [
  ...[0, 1, -1, 2, 7, -7, 255, 65535, 2 ** 27, 2 ** 31 - 1, -(2 ** 31)].map(int32),
  ...[NaN, Infinity, 1.7e308, -1.7e308, 5e-324].map(float64),
  ...["|", " ", "\n", "/", "..", "$MAP", "\0", '"', "-1"].map((text) => Buffer.from(text)),
];
const EDITS = fc.array(
  fc.record({
    kind: fc.constantFrom("write", "write", "write", "write early", "insert", "drop", "cut"),
    at: fc.noBias(fc.nat(99_999)),
    piece: fc.oneof(fc.constantFrom(...PIECES), fc.uint8Array({ minLength: 1, maxLength: 1 })),
  }),
  { minLength: 1, maxLength: 3 },
);

function mutated(original, edits) {
  return edits.reduce((bytes, { kind, at, piece }) => {
    const index = at %
      (kind === "write early" ? Math.min(142, bytes.length + 1) : bytes.length + 1);
    const [head, tail] = [bytes.subarray(0, index), bytes.subarray(index)];
    if (kind === "cut") return head;
    if (kind === "drop") return Buffer.concat([head, tail.subarray(piece.length)]);
    return Buffer.concat([head, piece, kind === "insert" ? tail : tail.subarray(piece.length)]);
  }, original);
}

async function survives(gis, line) {
  const before = process.memoryUsage().arrayBuffers;
  await gis.exec(line).catch((error) =>
    assert.ok(error instanceof SwardError, `${line}: ${error.stack}`)
  );
  assert.ok(process.memoryUsage().arrayBuffers - before < MAX_GROWTH, line);
}

const GEOMETRY = [
  "v.info farm",
  "v.to.db -p farm option=area",
  "v.out.ascii farm format=wkt",
  "v.to.rast farm output=cells use=cat --o",
  "v.extract -dt farm output=copy new=1 --o",
  "v.category -t farm option=add type=area output=copy --o",
];
const TABLE = [
  "v.info -e farm",
  "v.db.select farm",
  "v.db.select -r farm",
  "v.extract farm output=copy --o",
];

for (
  const [name, isOld, file, lines] of [
    ["coor", false, "vector/farm/coor", GEOMETRY],
    ["topo", false, "vector/farm/topo", GEOMETRY],
    ["head", false, "vector/farm/head", TABLE],
    ["dbln", false, "vector/farm/dbln", TABLE],
    ["SQLite", false, "sqlite/sqlite.db", TABLE],
    ["GRASS 6 coor", true, "vector/farm/coor", GEOMETRY],
    ["GRASS 6 dbln", true, "vector/farm/dbln", TABLE],
    ["dbf", true, "dbf/farm.dbf", TABLE],
  ]
) {
  Deno.test(`a damaged ${name} file gives a result or a clear error`, async () => {
    using gis = await farm("g.undo limit=0; g.region n=9 s=0 w=0 e=9 res=1");
    if (isOld) await ageFarm(gis);
    for (const line of lines) await gis.exec(line);
    const original = Deno.readFileSync(`${gis.path}/${file}`);
    await fc.assert(
      fc.asyncProperty(EDITS, fc.constantFrom(...lines), async (edits, line) => {
        Deno.writeFileSync(`${gis.path}/${file}`, mutated(original, edits));
        await survives(gis, line);
      }),
      { seed: 33, numRuns },
    );
  });
}

Deno.test("a count of two billion, anywhere in topo, takes no memory and changes no valid answer", async () => {
  using gis = await farm();
  const path = `${gis.path}/vector/farm/topo`, original = Deno.readFileSync(path);
  for (let at = 58; at < 142; at += 4) {
    Deno.writeFileSync(path, mutated(original, [{ kind: "write", at, piece: int32(2 ** 31 - 1) }]));
    assert.equal(await gis.read("v.to.db -p farm option=area --quiet"), "1|15\n2|16\n");
    assert.match(await gis.read("v.info -t farm"), /^nodes=5\n.*\nareas=3\nislands=2\n/s);
  }
});

Deno.test("no link makes a command write outside the mapset", async () => {
  using gis = await farm();
  const outside = gis.file("outside");
  Deno.mkdirSync(outside);
  Deno.writeFileSync(`${outside}/farm.dbf`, dbfBytes([["cat", "N", 11]], [[1]]));
  {
    using database = new DatabaseSync(`${outside}/their.db`);
    database.exec("CREATE TABLE farm (cat integer, yield real); INSERT INTO farm VALUES (1, 2)");
  }
  Deno.symlinkSync(outside, `${gis.path}/shortcut`);
  const before = snapshot(outside);
  const mapset = "$GISDBASE/$LOCATION_NAME/$MAPSET";
  const links = [
    ...[outside, `${mapset}/../../outside`, "$GISDBASE/outside", `${mapset}/shortcut`].flatMap((
      folder,
    ) => [
      `1|farm|cat|${folder}/their.db|sqlite`,
      `1|farm|cat|${folder}/new.db|sqlite`,
      `1|farm|cat|${folder}|dbf`,
    ]),
    `1|../../../outside/farm|cat|${mapset}/dbf/|dbf`,
    `1|shortcut/farm|cat|${mapset}|dbf`,
    `1|farm|cat|file:${outside}/new.db?mode=rwc|sqlite`,
  ];
  for (const link of links) {
    for (
      const line of [
        "v.db.update linked column=yield value=0",
        "v.db.droptable -f linked",
        "g.rename vector=linked,renamed --o",
        "g.remove -f type=vector name=linked",
      ]
    ) {
      Deno.mkdirSync(`${gis.path}/vector/linked`, { recursive: true });
      Deno.copyFileSync(`${gis.path}/vector/farm/coor`, `${gis.path}/vector/linked/coor`);
      Deno.writeTextFileSync(`${gis.path}/vector/linked/dbln`, `${link}\n`);
      await survives(gis, line);
      assert.deepEqual(snapshot(outside), before, `${line} with ${link}`);
    }
  }
});
