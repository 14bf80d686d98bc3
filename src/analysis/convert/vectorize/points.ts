import { FEATURE } from "../../../geometry/features.ts";
import type { Work } from "../../../parallel/work.ts";
import type { RasterReader } from "../../../store/raster/raster_reader.ts";
import type { TracedFeatures } from "./output.ts";
import { eachRowWindow } from "./row_windows.ts";

/** A point at the centre of each cell that is not null. */
export function tracePoints(
  reader: RasterReader,
  output: TracedFeatures,
  work: Work,
): Promise<void> {
  return eachRowWindow(reader, work, ({ row, here }) => {
    for (let at = 1; at < here.length; at++) {
      if (Number.isNaN(here[at])) continue;
      output.addVertex(at - 0.5, row + 0.5, here[at]);
      output.endFeature(FEATURE.point, here[at]);
    }
  });
}
