import assert from "node:assert/strict";
import { NULL_CELL } from "../../mod.ts";
import { openVector } from "../../src/store/vector/vector_map.ts";

export function assertClose(actual, expected, tolerance = 1e-9) {
  const [found, wanted] = [actual, expected].map((values) => [values].flat(2));
  assert.equal(found.length, wanted.length);
  found.forEach((value, i) => {
    const isClose = value === wanted[i] || (value !== null && wanted[i] !== null &&
      Math.abs(value - wanted[i]) <= tolerance * Math.max(1, Math.abs(wanted[i])));
    assert.ok(isClose, `value ${i} is ${value}, not ${wanted[i]}`);
  });
}

/** Fits the region to a picture of digits, with `.` for null, and stores it as `name`. */
export async function draw(gis, name, rows) {
  await gis.exec(`g.region n=${rows.length} s=0 w=0 e=${rows[0].length} res=1`);
  const cells = Int32Array.from(rows.join(""), (it) => it === "." ? NULL_CELL : Number(it));
  await gis.writeRaster(name, cells, { overwrite: true });
}

/** Features as their first category and their vertices, such as `1: 0 0, 2 1`. */
export async function outlinesOf(gis, name, type) {
  const features = await Array.fromAsync(gis.features(name));
  return features.filter((it) => !type || it.type === type).map(({ x, y, categories }) =>
    `${categories[0]?.[1] ?? "-"}: ${Array.from(x, (east, i) => `${east} ${y[i]}`).join(", ")}`
  );
}

/** The names of the columns, and then the rows. */
export function tableOf(gis, name) {
  return gis.look((store) => {
    const table = openVector(store, name).table(1);
    return [table.columns().map((column) => column.name), ...table.select(["*"])];
  });
}

/** Fits the region to rows such as `1 2.5 / * 4`, with `*` for null, and stores them as `name`. */
export async function drawReals(gis, name, text) {
  const rows = text.split("/").map((row) => row.trim().split(" ").map(Number));
  await gis.exec(`g.region n=${rows.length} s=0 w=0 e=${rows[0].length} res=1`);
  await gis.writeRaster(name, Float64Array.from(rows.flat()), { overwrite: true });
}
