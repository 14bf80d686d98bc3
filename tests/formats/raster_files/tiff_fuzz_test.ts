import assert from "node:assert/strict";
import * as fc from "fast-check";
import { SwardError } from "../../../mod.ts";
import { channelsOf, readWindow } from "../../../src/formats/raster_files/pixels.ts";
import { Dataset } from "../../../src/gdal/dataset.ts";
import { startGdal } from "../../../src/gdal/start.ts";
import { scratchFolder } from "../../support/scratch.ts";
import { trials } from "../../support/trials.ts";
import { zstdTiff } from "./support.ts";

const numRuns = trials(100);
const SAMPLE = zstdTiff([[1, 200, 3], [40, 5, 255]]);
const edits = fc.array(
  fc.tuple(fc.nat(SAMPLE.length - 1), fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 16, 255))),
  { minLength: 1, maxLength: 4 },
);

Deno.test("a damaged TIFF that needs recoding is read, or refused with a message", () => {
  using folder = scratchFolder();
  let gdal = startGdal(), files = 0;
  const firstPixel = (bytes) => {
    const path = `${folder.path}/${files++}.tif`;
    Deno.writeFileSync(path, bytes);
    if (!gdal.isAlive) gdal = startGdal();
    try {
      using dataset = Dataset.open(gdal, path, { kind: "raster", drivers: ["GTiff"] });
      const window = { firstCol: 0, firstRow: 0, cols: 1, rows: 1 };
      return readWindow(dataset, channelsOf(dataset, 1, "Byte"), window)[0][0];
    } finally {
      gdal.rest();
    }
  };
  assert.equal(firstPixel(SAMPLE), 1);
  fc.assert(
    fc.property(edits, (changes) => {
      try {
        firstPixel(changes.reduce((bytes, edit) => bytes.with(...edit), Uint8Array.from(SAMPLE)));
      } catch (error) {
        assert.ok(error instanceof SwardError, error.stack);
      }
    }),
    { seed: 6, numRuns },
  );
});
