import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import * as fc from "fast-check";
import { zipSync } from "npm:fflate@0.8.4";
import { scratch, snapshot } from "../../support/scratch.ts";
import {
  areasOf,
  line,
  pathsOf,
  point,
  polygon,
  shoelace,
  square,
  starPolygon,
  tableOf,
  writeGeoJson,
} from "../../support/polygons.ts";

const LOTS = [
  [square(0, 0, 4, 4), { name: "São João", value: 7 }],
  [square(4, 0, 6, 4), { name: "Évora", value: 3 }],
];
const LOT_AREAS = [["1/1", 16], ["1/2", 8]];

/** A session with the map `lots`, and that map as a file of each given format. */
async function withLots(...exports) {
  const gis = await scratch();
  writeGeoJson(gis, "lots.geojson", LOTS);
  await gis.exec("v.in.ogr -o lots.geojson output=lots");
  for (const words of exports) await gis.exec(`v.out.ogr -sm lots ${words}`);
  return gis;
}

const names = (gis, map) => tableOf(gis, map).rows.map((row) => row[1]);
const SHAPEFILE = "output=lots.shp format=ESRI_Shapefile";

Deno.test("each category of random overlapping polygons has the area of its source", async () => {
  using gis = await scratch();
  const polygons = fc.array(fc.tuple(starPolygon, fc.boolean()), { minLength: 2, maxLength: 12 });
  await fc.assert(
    fc.asyncProperty(polygons, async (stars) => {
      const sources = stars.map(([ring, hasHole]) => {
        const [[x0, y0], [x1, y1]] = ring;
        // A speck just inside the first edge.
        const along = (
          t,
          inward,
        ) => [x0 + (x1 - x0) * t - (y1 - y0) * inward, y0 + (y1 - y0) * t + (x1 - x0) * inward];
        return hasHole ? [ring, [along(0.45, 1e-3), along(0.55, 1e-3), along(0.5, 5e-3)]] : [ring];
      });
      writeGeoJson(gis, "random.geojson", sources.map((rings) => [polygon(...rings)]));
      await gis.exec("v.in.ogr -o random.geojson output=random min_area=0 --overwrite");
      const areas = await areasOf(gis, "random");
      sources.forEach(([shell, hole], i) => {
        const found = areas.filter(([categories]) => categories.split(" ").includes(`1/${i + 1}`))
          .reduce((sum, [, size]) => sum + size, 0);
        assert.ok(Math.abs(found - shoelace(shell) + (hole ? shoelace(hole) : 0)) < 1e-7);
      });
    }),
    { seed: 6, numRuns: 15 },
  );
});

Deno.test("an overlap has every category, their number in layer 2, and is reported", async () => {
  using gis = await scratch();
  writeGeoJson(gis, "a b é.geojson", [[square(0, 0, 4, 4)], [square(3, 2, 6, 6)]]);
  const { overlaps, map } = await gis.run("v.in.ogr", { input: "a b é.geojson", flags: "o" });
  assert.deepEqual([overlaps, map], [1, "a_b_e"]);
  assert.match(gis.messages(), /overlap in 1 area.*layer 2/);
  assert.deepEqual(await areasOf(gis, map), [["1/1 1/2 2/2", 2], ["1/1", 14], ["1/2", 10]]);
});

Deno.test("every main format comes back with its areas and attributes", async () => {
  const files = {
    "a.gpkg": "GPKG",
    "a.shp": "ESRI_Shapefile",
    "a.gml": "GML",
    "a.fgb": "FlatGeobuf lco=SPATIAL_INDEX=NO",
    "a.csv": "CSV lco=GEOMETRY=AS_WKT",
  };
  using gis = await withLots(
    ...Object.entries(files).map(([name, it]) => `output=${name} format=${it}`),
  );
  const before = Object.keys(snapshot(gis.folder)).filter((name) => !name.includes("/"));
  for (const name of Object.keys(files)) {
    await gis.exec(`v.in.ogr ${name} output=back where="name = 'Évora'" --overwrite`);
    assert.deepEqual(await areasOf(gis, "back"), [["1/1", 8]], name);
    assert.ok(tableOf(gis, "back").rows[0].includes("Évora"), name);
  }
  assert.deepEqual(Object.keys(snapshot(gis.folder)).filter((name) => !name.includes("/")), before);
});

Deno.test("KML keeps its attributes and heights, and curves become lines", async () => {
  using gis = await scratch("", { latLong: true });
  Deno.writeTextFileSync(
    gis.file("a.kml"),
    `<kml xmlns="http://www.opengis.net/kml/2.2"><Document>
      <Schema id="s"><SimpleField name="year" type="int"/></Schema>
      <Placemark><name>Peak 🏔</name><description><![CDATA[<b>steep</b>]]></description><ExtendedData>
        <Data name="code"><displayName>Code</displayName><value>007</value></Data>
        <SchemaData schemaUrl="#s"><SimpleData name="year">1865</SimpleData></SchemaData></ExtendedData>
      <Point><coordinates>7,46,4478</coordinates></Point></Placemark></Document></kml>`,
  );
  Deno.writeTextFileSync(gis.file("arc.csv"), 'id,WKT\n1,"CIRCULARSTRING(-1 0,0 1,1 0)"\n');
  await gis.exec(
    "v.in.ogr a.kml output=a where=year=1865; v.in.ogr -2 a.kml output=flat; v.in.ogr -o arc.csv",
  );
  assert.deepEqual(await pathsOf(gis, "a", "point"), [[[7, 46, 4478]]]);
  assert.deepEqual(await pathsOf(gis, "flat", "point"), [[[7, 46]]]);
  assert.deepEqual(tableOf(gis, "a"), {
    columns: ["cat", "Name", "Description", "code", "year"],
    rows: [[1, "Peak 🏔", "<b>steep</b>", "007", 1865]],
  });
  const [arc] = await pathsOf(gis, "arc");
  assert.ok(arc.length > 20 && arc.every(([x, y]) => Math.abs(Math.hypot(x, y) - 1) < 1e-9));
});

Deno.test("a Shapefile's text follows its .cpg, its code page, encoding= or else its bytes", async () => {
  using gis = await withLots(`${SHAPEFILE} lco=ENCODING=CP850`);
  const read = async (words = "") => {
    await gis.exec(`v.in.ogr lots.shp output=a --overwrite ${words}`);
    return names(gis, "a");
  };
  const setCodePage = (code) => {
    const bytes = Deno.readFileSync(gis.file("lots.dbf"));
    Deno.writeFileSync(gis.file("lots.dbf"), bytes.with(29, code));
  };
  const wanted = ["São João", "Évora"];
  assert.deepEqual(await read(), wanted);
  Deno.removeSync(gis.file("lots.cpg"));
  setCodePage(2);
  assert.deepEqual(await read(), wanted);
  setCodePage(0x57);
  assert.deepEqual(await read("encoding=CP850"), wanted);
  await gis.refuses(
    "v.in.ogr lots.shp output=b encoding=klingon",
    /encoding "klingon" is not known/,
  );
  for (const encoding of ["CP1252", "UTF-8"]) {
    await gis.exec(`v.out.ogr -sm lots ${SHAPEFILE} lco=ENCODING=${encoding} --overwrite`);
    Deno.removeSync(gis.file("lots.cpg"));
    gis.messages();
    assert.deepEqual(await read(), wanted);
    assert.equal(/read as Windows-1252/.test(gis.messages()), encoding === "CP1252");
  }
});

Deno.test("a Shapefile needs no .shx, may lie deep in a zip, and writes nothing outside", async () => {
  using gis = await withLots(SHAPEFILE);
  const zip = (name, prefix, endings) =>
    Deno.writeFileSync(
      gis.file(name),
      zipSync(Object.fromEntries(
        endings.map((it) => [`${prefix}lots.${it}`, Deno.readFileSync(gis.file(`lots.${it}`))]),
      )),
    );
  zip("flat.zip", "", ["shp", "shx", "dbf", "cpg"]);
  zip("deep.zip", "data/2020/", ["shp", "shx", "dbf", "cpg"]);
  zip("climbing.zip", "../../../../../../", ["shp", "dbf", "cpg"]);
  zip("rooted.zip", `${gis.folder}/escaped-`, ["shp", "dbf", "cpg"]);
  Deno.removeSync(gis.file("lots.shx"));
  const outside = () =>
    Object.entries(snapshot(gis.folder)).filter(([name]) => !/\/(vector|sqlite)\//.test(name));
  const before = outside();
  for (const name of ["lots.shp", "flat.zip", "deep.zip", "climbing.zip", "rooted.zip"]) {
    await gis.exec(`v.in.ogr ${name} output=a --overwrite`);
    assert.deepEqual([await areasOf(gis, "a"), names(gis, "a")], [LOT_AREAS, [
      "São João",
      "Évora",
    ]]);
  }
  assert.deepEqual(outside(), before);
});

Deno.test("a CSV file gives points by its column names, in any usual encoding", async () => {
  using gis = await scratch();
  const text = "sep=;\r\nname;Lat;Lon;zip\r\n \r\nMünster;52;7.5;04109\r\n;;;\r\n";
  const codes = Array.from(text, (letter) => letter.charCodeAt(0));
  for (
    const bytes of [new TextEncoder().encode(`\uFEFF${text}`), codes, [
      255,
      254,
      ...codes.flatMap((it) => [it, 0]),
    ]]
  ) {
    Deno.writeFileSync(gis.file("towns.csv"), Uint8Array.from(bytes));
    await gis.exec("v.in.ogr towns.csv --overwrite");
    assert.deepEqual(await pathsOf(gis, "towns", "point"), [[[7.5, 52]]]);
    assert.deepEqual(tableOf(gis, "towns").rows, [[1, "Münster", 52, 7.5, "04109"]]);
  }
  assert.match(gis.messages(), /read as Windows-1252/);
  Deno.writeFileSync(
    gis.file("river.csv"),
    Uint8Array.of(
      ...new TextEncoder().encode('name,x,y\n"\n\n'),
      0xce,
      0xea,
      0xe0,
      ...new TextEncoder().encode('",1,2\n'),
    ),
  );
  await gis.exec("v.in.ogr river.csv encoding=CP1251");
  assert.deepEqual(names(gis, "river"), ["\n\nОка"]);
});

Deno.test("columns get plain, distinct names, and values keep every digit", async () => {
  using gis = await scratch();
  Deno.writeTextFileSync(
    gis.file("a.geojson"),
    `{"type": "Feature", "geometry": ${
      JSON.stringify(point(1, 2))
    }, "properties": {"cat": "x", "fid": 9007199254740993,
      "a\\"; DROP": 0.1234567890123456, "1st": "", "имя": "Ока", "at": "2020-01-02T03:04:05+05:30", "At": 1}}`,
  );
  await gis.exec("v.in.ogr -o a.geojson");
  assert.deepEqual(tableOf(gis, "a"), {
    columns: ["cat", "cat_", "fid", "a___DROP", "xst", "имя", "at", "At2"],
    rows: [[
      1,
      "x",
      9007199254740993n,
      0.1234567890123456,
      null,
      "Ока",
      "2020-01-02 03:04:05+0530",
      1,
    ]],
  });
});

Deno.test("layer=, key=, spatial= and -e choose, number and cover the features", async () => {
  using gis = await withLots("output=a.gpkg", "-u output=a.gpkg output_layer=more");
  assert.deepEqual((await gis.run("v.in.ogr", { input: "a.gpkg", flags: "l" })).layers, [
    "lots",
    "more",
  ]);
  await gis.exec(`v.in.ogr a.gpkg output=both
    v.in.ogr -e a.gpkg layer=more key=value spatial=5,1,9,2`);
  assert.deepEqual(await areasOf(gis, "both"), [["1/1 2/1 3/2", 16], ["1/2 2/2 3/2", 8]]);
  assert.deepEqual(await areasOf(gis, "more"), [["1/3", 8]]);
  assert.deepEqual(tableOf(gis, "more"), { columns: ["value", "name"], rows: [[3, "Évora"]] });
  assert.equal(gis.look((store) => store.region.east), 6);
  await gis.refuses("v.in.ogr a.gpkg layer=mroe output=x", /no layer "mroe".*more/);
  await gis.refuses("v.in.ogr a.gpkg key=name output=x", /column of integers/);
  await gis.refuses(
    'v.in.ogr a.gpkg output=x where="1); DROP TABLE lots; --"',
    /one SQL expression/,
  );
  await gis.refuses('v.in.ogr a.gpkg output=x where="nmae = 1"', /nmae/);
  await gis.refuses('v.in.ogr -o lots.geojson output=x where="nmae = 1"', /nmae/);
  await gis.refuses('v.in.ogr -o lots.geojson output=x where="name ="', /geojson": SQL.*syntax/);
});

Deno.test("in plain XY, whose units may be degrees, only min_area= leaves out small rings", async () => {
  using gis = await scratch();
  writeGeoJson(gis, "a.geojson", [[square(0, 0, 2 ** -10, 2 ** -10)]]);
  await gis.exec("v.in.ogr -o a.geojson; v.in.ogr -o a.geojson output=b min_area=0.0001");
  assert.deepEqual([await areasOf(gis, "a"), await areasOf(gis, "b")], [[["1/1", 2 ** -20]], []]);
  assert.match(gis.messages(), /1 ring is left out/);
});

Deno.test("type=boundary makes areas of crossing lines, and loose ends stay lines", async () => {
  using gis = await scratch();
  const strokes = [0, 2].flatMap((at) => [[line([-1, at], [3, at])], [line([at, -1], [at, 3])]]);
  writeGeoJson(gis, "a.geojson", [...strokes, [point(1, 1)]]);
  await gis.exec("v.in.ogr -o a.geojson type=boundary,centroid");
  assert.deepEqual([await areasOf(gis, "a"), (await pathsOf(gis, "a")).length], [[["1/5", 4]], 8]);
});

Deno.test("a GeoPackage in WAL mode is read without leaving files beside it", async () => {
  using gis = await withLots("output=a.gpkg");
  using database = new DatabaseSync(gis.file("a.gpkg"));
  database.exec("PRAGMA journal_mode = WAL");
  database.close();
  await gis.exec("v.in.ogr a.gpkg output=a; v.in.ogr -r a.gpkg output=b");
  assert.deepEqual(await areasOf(gis, "a"), LOT_AREAS);
  assert.deepEqual(Object.keys(snapshot(gis.folder)).filter((it) => it.startsWith("a.")), [
    "a.gpkg",
  ]);
});

Deno.test("a GeoPackage in WAL mode that may not be written is read too", async () => {
  using gis = await withLots("output=a.gpkg");
  using database = new DatabaseSync(gis.file("a.gpkg"));
  database.exec("PRAGMA journal_mode = WAL");
  database.close();
  // Modes do not bind root, so the refusal is staged.
  using cleanup = new DisposableStack();
  const openSync = cleanup.adopt(Deno.openSync, (original) => Deno.openSync = original);
  Deno.openSync = (path, options) => {
    if (path === gis.file("a.gpkg") && options?.write) throw new Deno.errors.PermissionDenied();
    return openSync(path, options);
  };
  await gis.exec("v.in.ogr a.gpkg output=a");
  assert.deepEqual(await areasOf(gis, "a"), LOT_AREAS);
  assert.deepEqual(Object.keys(snapshot(gis.folder)).filter((it) => it.startsWith("a.")), [
    "a.gpkg",
  ]);
});

Deno.test("a missing, cut or foreign file is refused and leaves nothing", async () => {
  using gis = await withLots("output=lots.gpkg", SHAPEFILE, "output=lots.gml format=GML");
  const bytesOf = (name) => Deno.readFileSync(gis.file(name));
  Deno.writeFileSync(gis.file("lots.zip"), zipSync({ "lots.gpkg": bytesOf("lots.gpkg") }));
  await gis.exec("v.in.ogr lots.zip output=zipped");
  await gis.refuses("v.in.ogr lots.geojson output=x", /WGS 84.*XY/s);
  for (
    const name of ["lots.dbf", "lots.shp", "lots.gpkg", "lots.geojson", "lots.gml", "lots.zip"]
  ) {
    const whole = bytesOf(name);
    Deno.writeFileSync(gis.file(name), whole.subarray(0, whole.length * 0.7));
    await gis.refuses(
      `v.in.ogr -o ${name.replace("dbf", "shp")} output=lots --overwrite`,
      /^Cannot read/,
    );
    Deno.writeFileSync(gis.file(name), whole);
  }
  Deno.writeTextFileSync(gis.file("notes.txt"), "hello");
  await gis.refuses("v.in.ogr notes.txt", /not in a format/);
  await gis.refuses("v.in.ogr nothing.shp", /no file "nothing.shp"/);
});

Deno.test("v.to.rast paints a layer of a file by its attributes, and makes no vector", async () => {
  using gis = await withLots("output=a.gpkg", SHAPEFILE);
  await gis.exec(`g.region n=4 s=0 w=0 e=8 nsres=4 ewres=2
    v.to.rast input=a.gpkg layer=lots output=all attribute_column=value label_column=name
    v.to.rast input=lots.shp@OGR output=some use=cat where="value < 5"`);
  assert.deepEqual(await gis.rows("all"), [[7, 7, 3, null]]);
  assert.deepEqual(await gis.rows("some"), [[null, null, 2, null]]);
  assert.deepEqual(gis.look((store) => store.list("vector", store.mapset.name)), ["lots"]);
  await gis.refuses("v.to.rast a.gpkg layer=lost output=x use=cat", /no layer "lost"/);
});
