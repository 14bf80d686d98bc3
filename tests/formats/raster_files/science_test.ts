import assert from "node:assert/strict";
import { Dataset } from "../../../src/gdal/dataset.ts";
import { startGdal } from "../../../src/gdal/start.ts";
import { Transformer } from "../../../src/crs/transform.ts";
import { channelsOf, readWindow } from "../../../src/formats/raster_files/pixels.ts";
import { RasterFile } from "../../../src/formats/raster_files/raster_file.ts";
import { applyAffine } from "../../../src/grid/affine.ts";
import { scratch, shell } from "../../support/scratch.ts";
import { ANSWERS, assertAsGdal, mapOf, samplesLike, withSamples, writeRaster } from "./support.ts";

const FORMATS = {
  "netCDF and HDF5": /\.(nc|h5)\b/,
  "Zarr": /\.zarr/,
  "JPEG 2000": /\.j(p2|2k)$/,
  "LERC": /^lerc/,
};
for (const [format, pattern] of Object.entries(FORMATS)) {
  Deno.test(`${format}: cells and edges are those that native GDAL reads`, async () => {
    using gis = await withSamples({ unpacks: format === "Zarr" });
    for (const name of samplesLike(pattern)) await assertAsGdal(gis, name);
  });
}

Deno.test("each format gives its CRS, and any window is that part of the whole", async () => {
  using gis = await withSamples({ unpacks: true }), gdal = startGdal();
  gdal.workIn(gis.folder);
  const codes = {
    32633: ["gdal.nc", "gdal.zarr", "geojp2.jp2", "gml2.jp2"],
    4326: ["gdal4.nc", "NETCDF:four.nc:t", "gdal3.zarr", "xarray3.zarr/t", "gml.jp2"],
  };
  for (const [code, names] of Object.entries(codes)) {
    for (const name of names) {
      using dataset = Dataset.open(gdal, name);
      const { crs, rows, cols, info: { bands } } = new RasterFile(dataset);
      assert.equal(crs.srid, `EPSG:${code}`, name);
      const channels = bands.flatMap(({ band, type }) => channelsOf(dataset, band, type));
      const whole = readWindow(dataset, channels, { firstCol: 0, firstRow: 0, rows, cols }).at(-1);
      for (let firstRow = 0; firstRow < rows - 1; firstRow++) {
        const window = { firstCol: 3, firstRow, rows: 2, cols: cols - 3 };
        const expected = whole.slice(firstRow * cols, (firstRow + 2) * cols)
          .filter((_, i) => i % cols >= 3);
        assert.deepEqual(readWindow(dataset, channels.slice(-1), window)[0], expected, name);
      }
    }
  }
});

Deno.test("CF grid mappings put a cell where native GDAL does", async () => {
  using gis = await withSamples(), gdal = startGdal();
  for (const [kind, [longitude, latitude]] of Object.entries(ANSWERS.centres)) {
    using dataset = Dataset.open(gdal, `NETCDF:"${gis.file("mappings.nc")}":${kind}`);
    const { affine, info } = new RasterFile(dataset);
    const [x, y] = applyAffine(affine, 0.5, 0.5).map((it) => Float64Array.of(it));
    new Transformer(gdal, info.coordinateSystem.wkt, "EPSG:4326").apply(x, y);
    assert.ok(Math.hypot(x[0] - longitude, y[0] - latitude) < 1e-8, `${kind}: ${x}, ${y}`);
  }
  using inFeet = Dataset.open(gdal, `NETCDF:${gis.file("cases.nc")}:feet`);
  assert.deepEqual(new RasterFile(inFeet).affine, [0, 304.8, 0, 609.6, 0, -304.8]);
});

Deno.test("packed values are reported or unpacked, and units and classes are kept", async () => {
  using gis = await withSamples({ latLong: true });
  await gis.exec("r.in.gdal NETCDF:classic.nc:t band=1 output=stored");
  assert.match(gis.messages(), /taken to be on WGS 84.*multiply by 0.5 and add 200.* -u/s);
  await gis.exec("r.in.gdal -u NETCDF:classic.nc:t band=1 output=t");
  assert.doesNotMatch(gis.messages(), /multiply/);
  assert.deepEqual((await mapOf(gis, "t")).rows[3], [null, null, 207, 210.5, 214, 217.5]);
  assert.match(await gis.read("r.info -e t"), /^units="?K/m);
  await gis.exec("r.in.gdal NETCDF:cases.nc:classes output=classes");
  assert.match(await gis.read("r.category classes"), /^0\tsea\n7\tland$/m);
  // The limits of 3 and 14 are those of the unpacked values.
  await gis.exec("r.in.gdal -u NETCDF:cases.nc:limits output=limits");
  assert.deepEqual((await mapOf(gis, "limits")).rows, [[10.5, 14, null], [null, 3.5, 7]]);
});

Deno.test("coordinates are followed in any order, and those that make no grid are refused", async () => {
  using gis = await withSamples({ latLong: true });
  await gis.exec("r.in.gdal NETCDF:cases.nc:turned output=a");
  const { edges, rows } = await mapOf(gis, "a");
  assert.deepEqual(rows, [[null, 21, 35], [null, 14, 28]]);
  [0.2, 0, 179.8, 180.1].forEach((edge, i) => assert.ok(Math.abs(edges[i] - edge) < 1e-9));
  await gis.exec("r.in.gdal NETCDF:cases.nc:gaussian output=b");
  assert.match(gis.messages(), /uneven "gauss", so values are put up to 0.05 cells/);
  await gis.refuses("r.import NETCDF:cases.nc:stretched output=c", /not evenly spaced.* 0.6 cells/);
  await gis.refuses("r.in.gdal -o NETCDF:cases.nc:curved output=c", /one by one.*gdalwarp/);
  await gis.refuses("r.in.gdal NETCDF:cases.nc:rotated output=c", /one by one/);
  await gis.refuses("r.in.gdal classic.nc output=c", /3 rasters.*\nNETCDF:"classic.nc":t /);
  await gis.refuses("r.in.gdal NETCDF:four.nc:snow output=c", /no raster "snow".*:rain/s);
  await gis.refuses("r.in.gdal plain.h5 output=c", /HDF5:"plain.h5":\/\/wide/);
});

Deno.test("GDAL's netCDF files of a turned grid, and of one with no CRS, keep their place", async () => {
  using gis = await scratch(), gdal = startGdal();
  const cases = [[[0, 1, 0.25, 2, 0.25, -1], "EPSG:32633"], [[5000, 1000, 0, 2000, 0, -1000]]];
  for (const [transform, crs] of cases) {
    writeRaster(gis, "a", [[[1, 2, 3], [4, 5, 6]]], { transform, crs });
    await shell(gis, "gdal_translate -q a.vrt a.nc && gdal_translate -q -of VRT a.nc b.vrt");
    using dataset = Dataset.open(gdal, gis.file("a.nc"));
    const file = new RasterFile(dataset), window = { firstCol: 0, firstRow: 0, rows: 1, cols: 3 };
    assert.deepEqual([file.affine, file.crs.srid], [transform, crs]);
    assert.deepEqual([...readWindow(dataset, channelsOf(dataset, 1, "Int32"), window)[0]], [
      1,
      2,
      3,
    ]);
  }
  await gis.refuses("r.in.gdal b.vrt output=a", /a.nc" by itself, but not through a VRT/);
});

Deno.test("a codec that Sward lacks, and a short or garbled file, are named", async () => {
  using gis = await withSamples({ unpacks: true });
  const refuses = (name, pattern) => gis.refuses(`r.in.gdal -o ${name} output=a`, pattern);
  await refuses("ZARR:codecs.zarr:/lzma", /as Zarr: Sward cannot decode its codec "lzma"/);
  await refuses("HDF5:plain.h5://lzf", /cannot decode its compression \(lzf\)/);
  const cut = {
    "gdal.nc": "netCDF",
    "gdal4.nc": "netCDF 4 or HDF5",
    "geojp2.jp2": "JPEG 2000",
    "world.j2k": "JPEG 2000",
    "shards.zarr/c/0/0": "Zarr",
    "xarray2.zarr/t/0.0.0": "Zarr",
  };
  for (const [name, format] of Object.entries(cut)) {
    Deno.truncateSync(gis.file(name), Deno.statSync(gis.file(name)).size - 9);
    await refuses(name.split("/")[0], new RegExp(`as ${format}: it is damaged.* write it again`));
  }
  Deno.truncateSync(gis.file("lerc.tif"), Deno.statSync(gis.file("lerc.tif")).size - 9);
  await refuses("lerc.tif", /damaged or cut short/);
  Deno.writeTextFileSync(gis.file("page.nc"), "<html>Please log in</html>");
  await refuses("page.nc", /as netCDF: it does not start as that format does/);
});
