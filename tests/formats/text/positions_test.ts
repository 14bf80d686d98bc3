import assert from "node:assert/strict";
import { parseAngle } from "../../../src/grid/angles.ts";
import { positionFields } from "../../../src/formats/points/point_text.ts";
import { scratch } from "../../support/scratch.ts";
import { pathsOf, tableOf } from "../../support/polygons.ts";

/** 10°7'30"W 45°33'45"N, which binary fractions hold exactly. */
const PLACE = [-10.125, 45.5625];

async function points(gis, content, line = "v.in.ascii") {
  Deno.writeTextFileSync(gis.file("in.csv"), content);
  await gis.exec(`${line} input=in.csv output=p --overwrite`);
  return (await pathsOf(gis, "p", "point")).flat();
}

Deno.test("an angle is read in each way that people type it, and nothing else is", () => {
  for (
    const text of [
      ...[`45°33'45"S`, `45° 33′ 45″ S`, `45º33’45”s`, `45˚33´45´´S`, `45d33'45''S`, "45 33 45 S"],
      ...[
        "S45°33.75'",
        "S 45 33,75",
        "45.5625°S",
        "45.5625 S",
        "−45°33'45\"",
        "-45:33:45",
        "45:33:45S",
      ],
      ...["45-33-45S", "45d33m45sS", "45d33m45S", "-45d33m45s", `45 deg 33' 45.00" S`],
    ]
  ) assert.equal(parseAngle(text)?.degrees, -45.5625, text);
  assert.equal(parseAngle("-0°30'").degrees, -0.5);
  for (
    const text of [
      "45°60'N",
      "45°3'60\"",
      "45.5°30'",
      "-45°S",
      "N45S",
      "45D33M45S",
      "20-01-02",
      "45°O",
      "N",
      `45°30"`,
    ]
  ) assert.equal(parseAngle(text), undefined, text);
});

Deno.test("angles give the same point whatever separates them, and their letters tell the axes", async () => {
  using gis = await scratch("g.region n=46 s=45 w=-11 e=-10 res=1", { latLong: true });
  for (
    const content of [
      `10°7'30"W|45°33'45"N`,
      `45°33'45.0"N 10°07'30.0"W`,
      `45° 33' 45" N, 10° 7' 30" W`,
      "45 33 45 N 10 7 30 W",
      "45 33 45 N\t10 7 30 W",
      "7 45 33.75 N 10 7.5 W well",
      "well;N45°33,75';W10°7,5'",
      `lat lon\n45° 33' 45" -10° 7' 30"`,
      `id,lat,lon\n1,"45°33'45""N","10°7'30""W"`,
      "lat,lon\n45 33 45,-10 7 30",
    ]
  ) assert.deepEqual(await points(gis, content), [PLACE], content);
  assert.match(gis.messages(), /Going by the letters N, S, E and W: x=2, y=1/);
  const table = `Wells\nname,lat,lon,z\na,45°33'45"N,10 7 30 W,5\n`;
  assert.deepEqual(await points(gis, table, "v.in.ogr -o"), [PLACE]);
  const { w, n, t } = await gis.run("r.in.xyz", { input: "in.csv", flags: "s" });
  assert.deepEqual([w, n, t], [...PLACE, 5]);
  await gis.exec("r.mapcalc a=1");
  const coordinates = [`10°7'30"W`, "45 33 45 N"];
  const [{ easting, northing }] = (await gis.run("r.what", { map: "a", coordinates })).points;
  assert.deepEqual([easting, northing], PLACE);
  assert.deepEqual(positionFields("10 7 30 W 45 33 45 N 5 a", "|", true).length, 4);
  assert.deepEqual(positionFields("10 7 30|45 33 45|5", "|", true), ["10 7 30", "45 33 45", "5"]);
  assert.deepEqual(positionFields("10 45 5", "|", true), ["10", "45", "5"]);
});

Deno.test("a header's E and N are the coordinates, and a guess is told", async () => {
  using gis = await scratch();
  for (
    const header of [
      "id,E,N",
      "Pt,UTM_X,UTM_Y",
      "no,Easting_m,Northing_m",
      "k,decimalLongitude,decimalLatitude",
    ]
  ) {
    assert.deepEqual(await points(gis, `${header}\n1,20,30\n`), [[20, 30]], header);
  }
  assert.deepEqual(await points(gis, "id,N,E\n1,20,30\n", "v.in.ogr"), [[30, 20]]);
  assert.deepEqual(await points(gis, "A,B,\nid,E,N\n1,20,30\n", "v.in.ogr"), [[20, 30]]);
  await points(gis, "road,from,to\na,E,N\nb,S,W\n", "v.in.ogr");
  assert.equal(tableOf(gis, "p").rows.length, 2);
  assert.deepEqual(await points(gis, "e,n,x,y\n1,2,20,30\n"), [[20, 30]]);
  gis.messages();
  assert.deepEqual(await points(gis, "1,20,30\n"), [[1, 20]]);
  assert.equal(gis.messages(), "");
  assert.deepEqual(await points(gis, "u,v,w\n1,20,30\n"), [[1, 20]]);
  assert.match(gis.messages(), /names no coordinates.*x=1 \(u\), y=2 \(v\)/);
  assert.deepEqual(await points(gis, "id,E,N\n1,20,30\n", "v.in.ascii skip=1"), [[1, 20]]);
  assert.match(gis.messages(), /give x=2 y=3/);
  await points(gis, "45,30,N,10,20,15,E\n");
  assert.match(gis.messages(), /WARNING.*parts of angles/);
  await points(gis, "id,E,N\n1,20,30\nTotal,20,30\n");
  assert.match(gis.messages(), /Line 3 .* row of totals/);
});

Deno.test("columns or an encoding that are open to doubt are asked for", async () => {
  using gis = await scratch("", { latLong: true });
  using plane = await scratch();
  for (
    const [content, pattern, session = gis, line = "v.in.ascii"] of [
      ["id,a,b\n1,20,30\n", /does not say which columns.*x= and y=/],
      ["id,a,b,c\n1,20,30,4\n", /does not say which columns/, gis, "r.in.xyz"],
      ["id,lon,lat,x,y\n1,2,3,4,5\n", /several columns.*x=2 y=3/],
      [
        "id,x1,y1,x2,y2\n1,2,3,4,5\n",
        /several columns.*=x1,Y_POSSIBLE_NAMES=y1/,
        plane,
        "v.in.ogr",
      ],
      ["12:30:15,45\n", /may not be degrees/],
      ["lon,lat\n45°N,10°E\n", /which is a latitude/],
      ["45 33 45 N 10 7 30 W\n", /lat\/long project/, plane],
      [Uint8Array.fromHex("317c327c938c8b9e"), /encoding=.*Shift_JIS gives "東京"/s],
    ]
  ) {
    Deno.writeFileSync(session.file("in.csv"), Buffer.from(content));
    await session.refuses(`${line} input=in.csv output=p`, pattern);
  }
  for (
    const [encoding, hex, text] of [["cp852", "a6d4a072", "Žďár"], ["GBK", "d1a7d0a3", "学校"]]
  ) {
    Deno.writeFileSync(gis.file("in.csv"), Uint8Array.fromHex(`317c327c${hex}`));
    await gis.exec(`v.in.ascii in.csv output=p encoding=${encoding} --overwrite`);
    assert.equal(tableOf(gis, "p").rows[0][3], text);
  }
});

Deno.test("a rule file that is not Unicode gets a word of the guess", async () => {
  using gis = await scratch("r.mapcalc a=1");
  Deno.writeFileSync(gis.file("rules"), Uint8Array.fromHex("313acbe5f1"));
  await gis.exec("r.category a rules=rules separator=:");
  assert.match(gis.messages(), /WARNING.*Windows-1252, which gives "Ëåñ".*save it as UTF-8/);
});
