// Between a volume and the rasters that are its depths.
import { defineBandKernel } from "../../engine/band_driver.ts";
import { convertCells, hideMasked } from "../../grid/cells.ts";

export const sliceBands = defineBandKernel(
  import.meta.url,
  "sliceBands",
  (scale?: { multiply: number; add: number }) => (band) => {
    const cells = band.read(0);
    // Scaled in place, so that floats are rounded to floats before any other conversion.
    if (scale) {
      for (let i = 0; i < cells.length; i++) cells[i] = scale.multiply * cells[i] + scale.add;
    }
    band.write(0, cells);
  },
);

/** The inputs are the layers from the bottom, of which the last fills all above it, and then any 3D mask. */
export const stackBands = defineBandKernel(
  import.meta.url,
  "stackBands",
  (layers: number, { inputs }) => (band) => {
    const cells = convertCells(band.read(Math.min(band.depth, layers - 1)), band.output(0));
    if (inputs.length > layers) hideMasked(cells, band.read(layers));
  },
);
