// Vector files as other programs leave them.
import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from "npm:@zip.js/zip.js@2.25.1";
import { scratch } from "../../support/scratch.ts";
import { pathsOf, point, tableOf, writeGeoJson } from "../../support/polygons.ts";

async function withPoints(...exports) {
  const gis = await scratch("g.region n=9 s=0 w=0 e=9 res=1");
  writeGeoJson(gis, "p.json", [[point(1, 1), { name: "@".repeat(12) }], [point(2, 2), {
    name: "b",
  }]]);
  await gis.exec("v.in.ogr -o p.json output=p");
  for (const words of exports) await gis.exec(`v.out.ogr -s p ${words}`);
  return gis;
}

async function read(gis, words) {
  await gis.exec(`v.in.ogr -o ${words} output=m --overwrite`);
  return tableOf(gis, "m").rows.map((row) => row.at(-1));
}

async function zip(gis, name, members, options) {
  const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false, ...options });
  for (const [member, content] of Object.entries(members)) {
    const bytes = content === true
      ? Deno.readFileSync(gis.file(member.split("/").at(-1)))
      : new TextEncoder().encode(content);
    await writer.add(member, new Uint8ArrayReader(bytes));
  }
  Deno.writeFileSync(gis.file(name), await writer.close());
}

Deno.test("a database that another program has open gives its latest values by every route", async () => {
  using gis = await withPoints(
    "output=a.gpkg lco=SPATIAL_INDEX=NO",
    "output=a.sqlite format=SQLite",
  );
  using open = new DisposableStack();
  for (const name of ["a.gpkg", "a.sqlite"]) {
    open.use(new DatabaseSync(gis.file(name))).exec(
      "PRAGMA journal_mode = WAL; UPDATE p SET name = 'new'; BEGIN; UPDATE p SET name = 'unsaved'",
    );
  }
  Deno.symlinkSync("a.gpkg", gis.file("link.gpkg"));
  await zip(gis, "a.zip", { "a.gpkg": true, "a.gpkg-wal": true });
  for (const words of ["a.gpkg", "-r a.gpkg", "-r link.gpkg", "a.sqlite", "a.zip", "-r a.zip"]) {
    assert.deepEqual(await read(gis, words), ["new", "new"], words);
  }
  Deno.writeTextFileSync(
    gis.file("a.vrt"),
    `<OGRVRTDataSource><OGRVRTLayer name="p"><SrcDataSource relativeToVRT="1">a.gpkg</SrcDataSource>
    </OGRVRTLayer></OGRVRTDataSource>`,
  );
  await gis.refuses(
    "v.in.ogr -o a.vrt output=v",
    /another program has the database ".*a\.gpkg" open/,
  );
  await gis.refuses("v.out.ogr -u p output=link.gpkg output_layer=q", /open in another program/);
});

Deno.test("generated columns are read, and GDAL's placeholder is no layer", async () => {
  using gis = await withPoints("output=a.gpkg lco=SPATIAL_INDEX=NO");
  using database = new DatabaseSync(gis.file("a.gpkg"));
  database.exec(`ALTER TABLE p ADD size INTEGER GENERATED ALWAYS AS (length(name));
    CREATE TABLE ogr_empty_table (fid INTEGER PRIMARY KEY, geom GEOMETRY);
    INSERT INTO gpkg_contents (table_name, data_type, srs_id) VALUES ('ogr_empty_table', 'features', 0)`);
  assert.deepEqual((await gis.run("v.in.ogr", { input: "a.gpkg", flags: "l" })).layers, ["p"]);
  assert.deepEqual(await read(gis, "a.gpkg"), [12, 1]);
  assert.deepEqual(await read(gis, "-r a.gpkg where='size > 1'"), [12]);
  database.function("ST_MinX", { deterministic: true }, (_) => 0);
  database.exec("ALTER TABLE p ADD east REAL GENERATED ALWAYS AS (ST_MinX(geom))");
  assert.deepEqual(await read(gis, "a.gpkg"), [1, 2]);
});

Deno.test("all geometry columns are taken, as in GRASS, unless geometry= names one", async () => {
  using gis = await scratch();
  Deno.writeTextFileSync(
    gis.file("a.csv"),
    '_WKTa,_WKTb,"odd, name"\nPOINT (1 1),POINT (2 2),one\n,POINT (4 4),two\n',
  );
  const points = async () => (await pathsOf(gis, "m", "point")).flat(2);
  assert.deepEqual([await read(gis, "a.csv"), await points()], [["one", "two"], [
    1,
    1,
    2,
    2,
    4,
    4,
  ]]);
  const words = "a.csv geometry=geom__WKTb spatial=3,3,5,5";
  assert.deepEqual([await read(gis, words), await points()], [["two"], [4, 4]]);
});

Deno.test("a zip file's data comes with its sidecars, and damage is noticed", async () => {
  using gis = await withPoints("output=a.gpkg");
  const table = {
    "d/w.csv": "x,y,n\n1,2,03\n",
    "d/w.csvt": "Real,Real,Integer\n",
    "readme.txt": "hi",
  };
  await zip(gis, "table.zip", table, { zip64: true });
  assert.deepEqual([await read(gis, "table.zip"), await pathsOf(gis, "m", "point")], [[3], [[[
    1,
    2,
  ]]]]);
  await zip(gis, "both.zip", { ...table, "../a.gpkg": true, "metadata.json": "{}" });
  assert.deepEqual(await read(gis, "both.zip where=fid=2"), ["b"]);
  assert.deepEqual(await read(gis, "/vsizip/both.zip/d/w.csv"), [3]);
  await zip(gis, "locked.zip", table, { password: "x" });
  await gis.refuses("v.in.ogr locked.zip", /has a password/);
  await zip(gis, "stored.zip", table, { level: 0 });
  const bytes = Deno.readFileSync(gis.file("stored.zip"));
  Deno.writeFileSync(gis.file("stored.zip"), bytes.with(Buffer.from(bytes).indexOf("1,2,03"), 55));
  await gis.refuses("v.in.ogr stored.zip", /"d\/w.csv" in the zip file is damaged/);
});

Deno.test("DOS and East Asian code pages are read, in values, names and where=", async () => {
  using gis = await withPoints("output=a.shp format=ESRI_Shapefile");
  const original = Buffer.from(Deno.readFileSync(gis.file("a.dbf")));
  const store = (hex, { page, language = 0 }) => {
    const bytes = Buffer.from(original), text = Buffer.from(hex, "hex"), at = bytes.indexOf("@@@");
    bytes.fill(32, at, at + 12).set(text, at);
    bytes.fill(0, 32, 43).set(text, 32);
    Deno.writeFileSync(gis.file("a.dbf"), bytes.fill(language, 29, 30));
    Deno.writeTextFileSync(gis.file("a.cpg"), page ?? "");
    if (!page) Deno.removeSync(gis.file("a.cpg"));
  };
  // The bytes are from Python's codecs.
  for (
    const [text, hex, stated, words = ""] of [
      ["Müller", "4d816c6c6572", { page: "CP437" }],
      ["Žďár", "a6d4a072", { language: 0x64 }],
      ["Øre", "9d7265", { page: "OEM 850" }],
      ["рад", "e0a0a4", { page: "866" }],
      ["表ソ", "955c835c", { language: 0x13 }],
      ["学校", "d1a7d0a3", { page: "UTF-8" }, "encoding=GBK"],
      ["許功", "b35ca55c", { page: "Big5" }],
      ["서울", "bcadbfef", { page: "949" }],
    ]
  ) {
    store(hex, stated);
    assert.deepEqual(await read(gis, `a.shp ${words} where="${text} = '${text}'"`), [text]);
    assert.deepEqual(tableOf(gis, "m").columns, ["cat", text]);
  }
  assert.doesNotMatch(gis.messages(), /WARNING/);
  store("cceef1eae2e0", { page: "1251" });
  assert.deepEqual(await read(gis, `a.shp where="Москва ILIKE 'м_ск%'"`), ["Москва"]);
  store("cceef1eae2e0", { language: 87 });
  await gis.refuses("v.in.ogr a.shp", /encoding=.*CP1251 gives "Москва"/s);
});
