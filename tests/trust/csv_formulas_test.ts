// Text that a spreadsheet would run gets an apostrophe, in every CSV; numbers never do.
import assert from "node:assert/strict";
import { scratch } from "../support/scratch.ts";

const POINTS =
  `v.in.ascii - output=p separator=pipe columns="x double,y double,t varchar(7),n double" <<END
1|1|=1+1|-2.5
2|2|-7|-1
3|3|@SUM(1)|3
4|4|of:=2+2|4
END
`;
const RASTER = `g.region n=1 s=0 w=0 e=3 res=1; r.mapcalc "a = if(col() < 3, -1, 2)"
r.category a separator=: rules=- <<END
-1:=A1
2:+2
END
`;

function assertWarnsOnce(messages: string, count: number): void {
  assert.equal(messages.match(/SWARD_CSV=exact/g)?.length, 1, messages);
  assert.match(messages, new RegExp(`before ${count} value`));
}

Deno.test("tables as CSV guard values and column names, and leave numbers", async () => {
  using gis = await scratch(POINTS);
  const line = "v.db.select p columns=t,n format=csv";
  assert.equal(await gis.read(line), `t,n\n"'=1+1",-2.5\n"-7",-1\n"'@SUM(1)",3\n"of:=2+2",4\n`);
  assertWarnsOnce(gis.messages(), 2);
  const sql = `SELECT char(9) || 'a' AS [=b]; SELECT char(13) || 'a' AS c, '-1+1' AS d`;
  assert.equal(
    await gis.read(`db.select format=csv sql="${sql}"`),
    `'=b\n"'\ta"\nc,d\n"'\ra","'-1+1"\n`,
  );
  assertWarnsOnce(gis.messages(), 4);
  assert.match(await gis.read("v.db.select p columns=t"), /^=1\+1$/m);
  assert.match(await gis.read(`SWARD_CSV=exact ${line}`), /^"=1\+1",-2.5$/m);
  assert.equal(gis.messages(), "");
  await gis.refuses(`SWARD_CSV=no ${line}`, /safe or exact/);
});

Deno.test("raster reports as CSV guard labels", async () => {
  using gis = await scratch(RASTER);
  assert.equal(
    await gis.read("r.stats -lc a format=csv"),
    "a_cat,a_label,count\n-1,'=A1,2\n2,+2,1\n",
  );
  assertWarnsOnce(gis.messages(), 1);
  assert.equal(
    await gis.read("r.stats -1l a format=csv"),
    "a_cat,a_label\n-1,'=A1\n-1,'=A1\n2,+2\n",
  );
  assertWarnsOnce(gis.messages(), 2);
  const { zones } = await gis.run("r.univar", {
    map: "a",
    zones: "a",
    format: "csv",
    output: "u.csv",
  });
  assert.equal(zones[0].zone_label, "=A1");
  assert.match(
    Deno.readTextFileSync(gis.file("u.csv")),
    /^zone,label,.*\n-1,'=A1,2,0,-1,.*\n2,\+2,.*\n$/,
  );
  assertWarnsOnce(gis.messages(), 1);
  assert.match(await gis.read("SWARD_CSV=exact r.stats -1l a format=csv"), /^-1,=A1$/m);
});

Deno.test("exported CSV files are guarded", async () => {
  using gis = await scratch(POINTS);
  for (const line of ["v.out.ogr p format=CSV", "v.out.ascii p columns=t,n separator=comma"]) {
    await gis.exec(`${line} output=p.csv --o`);
    const text = Deno.readTextFileSync(gis.file("p.csv"));
    assert.match(text, /,'=1\+1,-2\.50*\r?\n.*,"?-7"?,-1.*\r?\n.*,'@SUM\(1\),3/);
    assertWarnsOnce(gis.messages(), 2);
    await gis.exec(`SWARD_CSV=exact ${line} output=p.csv --o`);
    assert.doesNotMatch(Deno.readTextFileSync(gis.file("p.csv")), /'/);
  }
  await gis.exec("v.out.ascii p columns=t cats=3 text=doublequote");
  assertWarnsOnce(gis.messages(), 1);
  assert.match(await gis.read("v.out.ascii p columns=t"), /\|=1\+1\n/);
});

Deno.test("XLSX and ODS files hold such text as text", async () => {
  using gis = await scratch(POINTS);
  for (const format of ["XLSX", "ODS"]) {
    const file = gis.file(`p.${format.toLowerCase()}`);
    await gis.run("v.out.ogr", { input: "p", output: file, format });
    const xml = await unzipped(Deno.readFileSync(file));
    assert.match(xml, />=1\+1</);
    assert.doesNotMatch(xml, /<f[ >]|table:formula/);
  }
});

/** The text of all the deflated members of a ZIP file. */
async function unzipped(zip: Uint8Array): Promise<string> {
  const { inflateRawSync } = await import("node:zlib");
  const view = new DataView(zip.buffer, zip.byteOffset);
  let text = "";
  for (let at = 0; at + 30 < zip.length; at++) {
    if (view.getUint32(at, true) !== 0x04034b50 || view.getUint16(at + 8, true) !== 8) continue;
    const start = at + 30 + view.getUint16(at + 26, true) + view.getUint16(at + 28, true);
    text += inflateRawSync(zip.subarray(start));
  }
  return text;
}
