import { scratch } from "./scratch.ts";

/**
 * Two fields side by side, 4 by 4 each, the west one with a hole of 1 by 1; a track with two
 * categories; a well; and a point with no category.
 */
export const FARM = `v.in.ascii -n input=- output=farm format=standard <<EOF
B 4
 4 0
 0 0
 0 4
 4 4
B 2
 4 4
 4 0
B 4
 4 4
 8 4
 8 0
 4 0
B 5
 1 1
 1 2
 2 2
 2 1
 1 1
C 1 2
 3 3
 1 1
 2 5
C 1 1
 6 2
 1 2
L 2 2
 0 5
 3 9
 1 3
 1 2
P 1 1
 7.5 8.5
 1 4
P 1
 9 9
EOF
v.db.addtable farm columns="crop varchar(20), yield double precision"
v.db.update farm column=crop value=oats where="cat < 3"
v.db.update farm column=yield query_column="cat * 1.5"`;

export async function farm(script = "") {
  const gis = await scratch(`${FARM}\n${script}`);
  gis.messages();
  return gis;
}

/** A dBase III file. Each field is a name, a type letter, a width and its decimals. */
export function dbfBytes(fields, rows) {
  const header = Buffer.alloc(32 * (fields.length + 1) + 1);
  header[0] = 3;
  header.writeUInt32LE(rows.length, 4);
  header.writeUInt16LE(header.length, 8);
  header.writeUInt16LE(fields.reduce((sum, field) => sum + field[2], 1), 10);
  fields.forEach(([name, type, width, decimals = 0], i) => {
    header.write(name, 32 * (i + 1));
    header.write(type, 32 * (i + 1) + 11);
    header.set([width, decimals], 32 * (i + 1) + 16);
  });
  header[header.length - 1] = 0x0d;
  const lines = rows.map((row) => ` ${row.map((it, i) => `${it}`.padEnd(fields[i][2])).join("")}`);
  return Buffer.concat([header, Buffer.from(lines.join(""), "latin1")]);
}

/** Makes the farm as GRASS 6 left maps: a 5.0 topology, no `sidx`, and a dbf table. */
export async function ageFarm(gis) {
  await gis.exec("v.db.droptable -f farm");
  const folder = `${gis.path}/vector/farm`;
  const topo = Deno.readFileSync(`${folder}/topo`);
  topo[1] = topo[3] = 0;
  Deno.writeFileSync(`${folder}/topo`, topo);
  Deno.removeSync(`${folder}/sidx`);
  Deno.writeTextFileSync(
    `${folder}/dbln`,
    "1 farm cat $GISDBASE/$LOCATION_NAME/$MAPSET/dbf/ dbf\n",
  );
  Deno.mkdirSync(`${gis.path}/dbf`);
  const fields = [["cat", "N", 11], ["crop", "C", 8], ["yield", "N", 12, 3]];
  Deno.writeFileSync(
    `${gis.path}/dbf/farm.dbf`,
    dbfBytes(fields, [[1, "maïs", 1.5], [2, "oats", ""]]),
  );
}
