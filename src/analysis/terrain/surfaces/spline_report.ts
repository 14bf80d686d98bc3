// The maps of v.surf.rst, with their colours and the figures that judge the fit.
import { SwardError } from "../../../base/errors.ts";
import { formatFixed, formatGeneral } from "../../../base/numbers.ts";
import { gridOf, isLatLong } from "../../../grid/region.ts";
import type { IoContext } from "../../../store/io_context.ts";
import { ellipsoidOfCrs, readCrs } from "../../../store/project/crs.ts";
import { maskView, openRaster } from "../../../store/raster/raster_map.ts";
import { RasterWriter } from "../../../store/raster/raster_writer.ts";
import { VectorWriter } from "../../../store/vector/vector_writer.ts";
import type { SegmentedSpline } from "./segmented_spline.ts";
import { SURFACE_MAPS, surfaceLegend, type SurfaceMap } from "./spline_measures.ts";
import { figuresOf, writeDeviations, writeOutlines, writeSurface } from "./spline_outputs.ts";

type MapNames =
  & { readonly input: string }
  & Partial<Record<SurfaceMap | "mask" | "deviations" | "cvdev" | "treeseg" | "overwin", string>>;

/** For the history. */
type Parameters =
  & Record<"tension" | "dmin" | "zmult" | "segmax" | "npmin", number>
  & { readonly smoothing: number | string };

/** The share of the values' range by which the surface may leave it without a warning. */
const MAX_OVERSHOOT = 0.15;

export async function writeSplineMaps(
  context: IoContext,
  plan: SegmentedSpline,
  names: MapNames,
  areDerivatives: boolean,
  parameters: Parameters,
) {
  const { store, log } = context, grid = gridOf(context.region);
  const masks = [
    maskView(store, grid),
    names.mask && openRaster(store, names.mask).view(grid, { masked: false }),
  ].filter((view) => typeof view === "object");
  const maps = SURFACE_MAPS.filter((map) => names[map] !== undefined);
  const writers = maps.map((map) => new RasterWriter(store, names[map]!, grid, "FCELL"));
  const ellipsoid = isLatLong(grid) ? ellipsoidOfCrs(readCrs(store)) : undefined;
  const crossValidates = names.cvdev !== undefined;
  const setup = { plan, grid, maps, areDerivatives, crossValidates, ellipsoid };
  const { windows, deviations } = await writeSurface(context, setup, writers, masks);

  const figures = figuresOf(setup, deviations), { zmin_data, zmax_data } = figures;
  maps.forEach((map, i) => {
    const { summary, summary: { count, min, max } } = writers[i];
    if (count > 0 && !Number.isFinite(max - min)) {
      throw new SwardError(`The values of ${map}= are too large for an FCELL map. Use zscale=.`);
    }
    const isHeight = map === "elevation" && count > 0;
    const overshoot = Math.max(Math.fround(zmin_data) - min, max - Math.fround(zmax_data));
    if (isHeight && overshoot > MAX_OVERSHOOT * (zmax_data - zmin_data)) {
      log.warn(
        `The surface overshoots the points' values by ${formatGeneral(overshoot, 4)}. ` +
          "More tension= or smooth= would hold it in.",
      );
    }
    writers[i].finish({
      ...surfaceLegend(map, areDerivatives, summary),
      history: { source1: `vector map ${names.input}` },
      remarks: isHeight
        ? historyLines({ ...parameters, ...figures, zmin_int: min, zmax_int: max })
        : [],
    });
  });
  if (writers[0]?.summary.count === 0) log.warn("The mask hides every cell.");
  const points = names.deviations ?? names.cvdev;
  if (points) writeDeviations(new VectorWriter(store, points), plan.samples, deviations);
  if (names.treeseg) writeOutlines(new VectorWriter(store, names.treeseg), plan.segments);
  if (names.overwin) writeOutlines(new VectorWriter(store, names.overwin), windows);
  return figures;
}

/** Scripts read these, so they are laid out as GRASS's are. */
function historyLines(values: Readonly<Record<string, number | string>>): string[] {
  const entry = (key: string): string => {
    const value = values[key], isPlain = typeof value === "string" || /segmax|npmin/.test(key);
    return `${key}=${isPlain ? value : formatFixed(value, 6)}`;
  };
  return [
    ["tension", "smoothing"],
    ["dnorm", "dmin", "zmult"],
    ["segmax", "npmin", "rmsdevi"],
    ["zmin_data", "zmax_data"],
    ["zmin_int", "zmax_int"],
  ].map((keys) => keys.map(entry).join(", "));
}
