// A moving-window filter of your own. It runs on all cores, and can be undone and replayed.
import { defineCommand, standard, temporary } from "../mod.ts";

export const focalMedian = defineCommand({
  name: "r.focal.median",
  summary: "Gives each cell the median of the square around it.",
  options: {
    input: standard.rasterInput,
    output: standard.rasterOutput,
    radius: { summary: "Cells on each side", type: "integer", range: [1, 25], default: 1 },
  },
  run: ({ options: { input, output, radius } }, { maps }) =>
    maps.runKernel({
      ...{ inputs: [input], outputs: [output], halo: radius, settings: radius },
      kernel(band, radius, { median, sortPresent }) {
        const [cells, result, side] = [band.readDoubles(0), band.output(0), 2 * radius + 1];
        const window = new Float64Array(side * side);
        for (let i = 0; i < result.length; i++) {
          const corner = band.indexOf(Math.floor(i / band.cols) - radius, i % band.cols - radius);
          for (let k = 0; k < window.length; k++) {
            window[k] = cells[corner + Math.floor(k / side) * band.rowStride + k % side];
          }
          result[i] = median(window, 0, sortPresent(window));
        }
      },
    }),
});

if (import.meta.main) {
  await using gis = await temporary();
  gis.define(focalMedian);
  await gis.exec('g.region n=3 e=4 res=1; r.mapcalc "noisy = if(row() * col() == 4, 99, col())"');
  await gis.exec(
    "r.focal.median noisy output=smooth; r.out.ascii -h smooth; g.undo; g.list raster",
  );
}
