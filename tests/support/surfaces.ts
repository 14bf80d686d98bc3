/** Seeded points in a square from 0 to `side`, as `[x, y, z]`. */
export function scatter(count, side, height, seed = 1) {
  const random = () => (seed = seed * 16807 % 2147483647) / 2147483647;
  return Array.from({ length: count }, () => [side * random(), side * random()])
    .map(([x, y]) => [x, y, height(x, y, random)]);
}

/** Stores rows of `x, y, z` and perhaps `soft` as points with those columns. */
export async function putPoints(gis, name, rows) {
  Deno.writeTextFileSync(gis.file("points.txt"), rows.map((row) => `${row.join("|")}\n`).join(""));
  const columns = ["x", "y", "z", "soft"].slice(0, rows[0].length).map((it) => `${it} double`);
  await gis.exec(`v.in.ascii points.txt output=${name} columns="${columns}" --o`);
  gis.messages();
}
