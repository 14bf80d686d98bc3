import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { zipSync } from "npm:fflate@0.8.4";
import { inflated } from "../../../src/gdal/archives/inflated.ts";
import { shell } from "../../support/scratch.ts";
import { assertAsGdal, withSamples } from "./support.ts";

function zip(gis, name, members) {
  const entries = members.map((it) => [`in here/${it}`, Deno.readFileSync(gis.file(it))]);
  const litter = { "README.txt": new Uint8Array(9), "__MACOSX/._a.tif": new Uint8Array(9) };
  Deno.writeFileSync(gis.file(name), zipSync({ ...Object.fromEntries(entries), ...litter }));
}

Deno.test("an archive with one raster opens, with its sidecars", async () => {
  using gis = await withSamples();
  zip(gis, "world.zip", ["world.j2k", "world.wld"]);
  zip(gis, "mask.zip", ["mask_beside.tif", "mask_beside.tif.msk"]);
  await shell(
    gis,
    "gzip -k gdal4.nc mask.tif lerc.tif; tar czf a.tgz geojp2.*; tar cf b.tar ./mask.tif world.wld",
  );
  const samples = {
    "world.zip": "world.j2k",
    "mask.zip": "mask_beside.tif",
    "gdal4.nc.gz": "gdal4.nc",
    "mask.tif.gz": "mask.tif",
    "lerc.tif.gz": "lerc.tif",
    "a.tgz": "geojp2.jp2",
    "b.tar": "mask.tif",
    "xarray3.zarr.zip": "xarray3.zarr",
  };
  for (const [archive, like] of Object.entries(samples)) await assertAsGdal(gis, archive, like);
});

Deno.test("several rasters in an archive are named, and a short archive is refused", async () => {
  using gis = await withSamples();
  zip(gis, "two.zip", ["mask.tif", "gdal.nc", "world.wld"]);
  await gis.refuses(
    "r.import two.zip",
    /2 rasters.*\n\/vsizip\/two.zip\/in here\/mask.tif {2}\/vsizip\/two.zip\/in here\/gdal.nc$/,
  );
  await assertAsGdal(gis, "/vsizip/two.zip/in here/gdal.nc", "gdal.nc");
  zip(gis, "none.zip", ["world.wld"]);
  await gis.refuses("r.import none.zip", /no raster that Sward reads. It holds in here\/world.wld/);
  Deno.truncateSync(gis.file("two.zip"), 500);
  await gis.refuses("r.import two.zip", /as an archive: it is damaged or cut short/);
});

Deno.test("a gzip stream is read in any order, without going back to its start", () => {
  let seed = 1, fetched = 0;
  const plain = new Uint8Array(3e6).map(() => (seed = seed * 48271 % 2147483647) % 50);
  const packed = gzipSync(plain, { level: 1 });
  const readAt = (
    at,
    length,
  ) => (fetched += length, new Uint8Array(packed.subarray(at, at + length)));
  const file = inflated({ size: packed.length, readAt });
  assert.equal(file.size, plain.length);
  for (const at of [2_900_000, 5, 2_000_000, 1_990_000, 2_999_990, 3e6]) {
    assert.deepEqual(file.readAt(at, 70_000), plain.slice(at, at + 70_000));
  }
  assert.ok(fetched < 2 * packed.length);
  packed[packed.length - 6]++;
  assert.throws(() => inflated({ size: packed.length, readAt }).size, /checksum is wrong/);
});
