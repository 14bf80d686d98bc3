// Maps as typed arrays and plain features, with typed commands between them.
import { NULL_CELL, temporary } from "../mod.ts";

await using gis = await temporary();
const { rows, cols } = await gis.run("g.region", { n: 100, s: 0, w: 0, e: 200, res: 1 });

const heights = Float32Array.from({ length: rows * cols }, (_, i) => i % cols);
await gis.writeRaster("height", heights);
await gis.writeVector("plots", [
  { type: "boundary", x: [10, 10, 30, 30, 10], y: [10, 60, 60, 10, 10] },
  { type: "centroid", x: [20], y: [20], attributes: { owner: "Commons", rent: 120 } },
]);
await gis.run("v.to.rast", { input: "plots", output: "rent", attribute_column: "rent" });

let rented = 0;
for await (const { cells } of gis.rasterBands("rent")) {
  rented += cells.filter((value) => value !== NULL_CELL).length;
}
console.log(`${rented} cells are rented`);

{
  using _mask = gis.useMask("rent");
  const { mean } = await gis.run("r.univar", { map: "height" });
  console.log(`Their mean height is ${mean}`);
}
