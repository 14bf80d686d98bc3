// One variable as a raster. Each combination of its other dimensions is a band.
import { SwardError } from "../../../base/errors.ts";
import { counted } from "../../../base/numbers.ts";
import { markupElement } from "../../../base/quote.ts";
import { Unreadable } from "../../archives/bytes.ts";
import { severalRasters } from "../../messages.ts";
import { NUMBER_ARRAYS, type Numbers, type OwnRaster, type PixelWindow } from "../driver.ts";
import { horizontalAxes, type Placement, placementOf } from "./coordinates.ts";
import { valuesOf } from "./missing_values.ts";
import {
  type Arrays,
  copyBox,
  numberAttribute,
  product,
  related,
  stridesOf,
  textAttribute,
  type Variable,
} from "./variable.ts";

export interface Choice {
  /** What messages call the file. */
  readonly file: string;
  readonly part?: string;
  readonly isPlaced: boolean;
  readonly honoursRange: boolean;
}

/** GDAL's own limit. */
const MAX_BANDS = 65536;
const MAX_CLASS = 65535;

export function arrayRaster(arrays: Arrays, choice: Choice): OwnRaster {
  const variable = choose(arrays, choice), { name, shape, chunk } = variable;
  const [x, y] = horizontalAxes(arrays, variable);
  const bands = product(shape) / shape[x] / shape[y];
  if (!bands) throw new Unreadable(`"${name}" holds no values yet.`);
  if (bands > MAX_BANDS) {
    throw new Unreadable(`"${name}" has ${counted(bands, "band")}. Cut it up, as with ncks -d.`);
  }
  const { type, noData, clean } = valuesOf(variable, choice.honoursRange);
  const placement: Placement = choice.isPlaced
    ? placementOf(arrays, variable, [x, y])
    : { isBottomUp: arrays.format === "netCDF", warnings: [] };
  const band = [
    markupElement("NoDataValue", noData),
    markupElement("UnitType", textAttribute(variable, "units")),
    markupElement("Scale", numberAttribute(variable, "scale_factor")[0]),
    markupElement("Offset", numberAttribute(variable, "add_offset")[0]),
    classesXml(variable),
  ].join("");
  const isZeroNull = variable.fill === 0 && !("_FillValue" in variable.attributes);
  return {
    ...placement,
    ...{ cols: shape[x], rows: shape[y], type, block: [chunk[x], Math.min(chunk[y], shape[y])] },
    bands: Array(bands).fill(band),
    warnings: [...placement.warnings, ...isZeroNull ? ["has the fill value 0, so 0 is null."] : []],
    read: (numbers, window) => readBands(variable, [x, y], numbers, window).map(clean),
  };
}

function choose(arrays: Arrays, { file, part = arrays.chosen }: Choice): Variable {
  const planes = arrays.variables.filter(({ type, shape }) => type && shape.length > 1);
  const helpers = new Set(
    arrays.variables.flatMap((variable) =>
      ["coordinates", "bounds", "climatology"]
        .flatMap((key) => textAttribute(variable, key)?.split(/\s+/) ?? [])
        .map((name) => related(arrays, variable, name))
    ),
  );
  const rasters = planes.filter((it) => !helpers.has(it) && !/_b(ou)?nds$/.test(it.name));
  // GDAL writes the spaces in a name of HDF5 as underscores.
  const found = part
    ? planes.find(({ name }) => name === part) ??
      planes.find(({ name }) => name.replaceAll(" ", "_") === part)
    : rasters.length === 1 && rasters[0];
  if (found) return found;
  if (rasters.length === 0) {
    throw new Unreadable("it holds no array of numbers with two or more dimensions.");
  }
  const { format } = arrays;
  const names = rasters.map(({ name }) => {
    const slashes = format === "HDF5" ? "//" : format === "Zarr" || name.includes("/") ? "/" : "";
    return `${format.toUpperCase()}:"${file}":${slashes}${name}`;
  });
  const lack = part ? `There is no raster "${part}". ` : "";
  throw new SwardError(lack + severalRasters(file, names));
}

/** Bands that are neighbours in the file are read as one box, since they may share chunks. */
function readBands(
  variable: Variable,
  [x, y]: readonly number[],
  bands: readonly number[],
  { firstCol, firstRow, cols, rows }: PixelWindow,
): Numbers[] {
  const { shape, type } = variable;
  const others = shape.map((size, axis) => axis === x || axis === y ? 1 : size);
  const steps = stridesOf(others), inner = others.findLastIndex((size) => size > 1);
  const planes: Numbers[] = [];
  while (planes.length < bands.length) {
    const first = bands[planes.length] - 1;
    const start = others.map((size, axis) => Math.floor(first / steps[axis]) % size)
      .with(x, firstCol).with(y, firstRow);
    let run = 1;
    while (bands[planes.length + run] === first + 1 + run && start[inner] + run < shape[inner]) {
      run++;
    }
    const count = shape.map((_, axis) => axis === inner ? run : 1).with(x, cols).with(y, rows);
    const values = variable.read(start, count), strides = stridesOf(count);
    for (let step = 0; step < run; step++) {
      const at = step && step * strides[inner];
      if (strides[x] === 1 && strides[y] === cols) {
        planes.push(values.subarray(at, at + rows * cols));
        continue;
      }
      const plane = new NUMBER_ARRAYS[type!](rows * cols);
      copyBox(
        { values, first: at, strides: [strides[y], strides[x]] },
        { values: plane, first: 0, strides: [cols, 1] },
        [rows, cols],
      );
      planes.push(plane);
    }
  }
  return planes;
}

function classesXml(variable: Variable): string {
  const values = numberAttribute(variable, "flag_values");
  const names = textAttribute(variable, "flag_meanings")?.split(/\s+/);
  if (names?.length !== values.length || values.some((it) => !(it <= MAX_CLASS))) return "";
  const classes = Array.from(
    { length: Math.max(...values) + 1 },
    (_, value) => markupElement("Category", names[values.indexOf(value)] ?? ""),
  );
  return `<CategoryNames>${classes.join("")}</CategoryNames>`;
}
