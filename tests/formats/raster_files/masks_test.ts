import assert from "node:assert/strict";
import { scratch } from "../../support/scratch.ts";
import { assertAsGdal, mapOf, samplesLike, withSamples, writeRaster } from "./support.ts";

Deno.test("masks within a TIFF and beside it become nulls, unless -m is given", async () => {
  using gis = await withSamples();
  for (const name of samplesLike(/^mask/)) {
    await assertAsGdal(gis, name);
    assert.match(gis.messages(), /that its mask hides are null/, name);
  }
  await gis.exec("r.in.gdal -om mask_jpeg.tif band=1 output=all");
  assert.deepEqual(new Set((await mapOf(gis, "all")).rows.flat()), new Set([128]));
});

Deno.test("alpha and no data both apply, also where a file is resampled", async () => {
  using gis = await scratch();
  writeRaster(gis, "a", [[[1, 2, 3, 4]], [[0, 1, 255, 255]]], {
    transform: [0, 0, 1, 0, 1, 0],
    type: "Byte",
    inside: ["<NoDataValue>3</NoDataValue>", "<ColorInterp>Alpha</ColorInterp>"],
  });
  await gis.exec("r.import a.vrt");
  assert.match(gis.messages(), /clear in its alpha band 2 are null/);
  assert.deepEqual((await mapOf(gis, "a.1")).rows.flat(), [4, null, 2, null]);
  assert.deepEqual((await mapOf(gis, "a.2")).rows.flat(), [255, 255, 1, 0]);
});

Deno.test("a no-data tag with too few digits finds its pixels, and no others", async () => {
  using gis = await scratch();
  const LOWEST = -3.4028234663852886e38;
  const cases = [
    ["Float32", "-3.40282e+38", [LOWEST, -3.40282e38], -3e38],
    ["Float32", "-3.4e38", [LOWEST, -3.4e38], -Infinity],
    ["Float32", "3.403e38", [-LOWEST], LOWEST],
    ["Float32", "9.96921e36", [9.969209968386869e36], 9e36],
    ["Float32", "-9999.9", [-9999.9], -9999.901],
    ["Float64", "-3.40282e+38", [LOWEST], -Number.MAX_VALUE],
    ["Float64", "-1.79769e+308", [-Number.MAX_VALUE], LOWEST],
    ["Int32", "2.14748e+09", [2 ** 31 - 1], 2 ** 31 - 2],
  ];
  for (const [type, tag, marks, value] of cases) {
    const inside = `<NoDataValue>${tag}</NoDataValue>`;
    writeRaster(gis, "a", [[[value, ...marks]]], { transform: [0, 1, 0, 1, 0, -1], type, inside });
    await gis.exec("r.in.gdal a.vrt output=a --overwrite");
    const kept = type === "Float32" ? Math.fround(value) : value;
    assert.deepEqual((await mapOf(gis, "a")).rows, [[kept, ...marks.map(() => null)]], tag);
  }
});
