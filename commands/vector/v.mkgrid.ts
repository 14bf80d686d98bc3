import {
  type GridPlan,
  hexagonGrid,
  rectangleGrid,
} from "../../src/analysis/vector/making/grids.ts";
import { SwardError } from "../../src/base/errors.ts";
import { formatCount } from "../../src/base/numbers.ts";
import { pointsOfList } from "../../src/formats/points/query_points.ts";
import { parseCoordinate } from "../../src/grid/coordinates.ts";
import { isLatLong, type Region } from "../../src/grid/region.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive, requires } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { RowBatcher } from "../../src/store/table/row_batcher.ts";
import { VectorWriter } from "../../src/store/vector/vector_writer.ts";

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
/** With more, the map's coordinate file would pass 2 GB. */
const MAX_PIECES = 20_000_000;

export default defineCommand({
  name: "v.mkgrid",
  summary: "Makes a vector grid of rectangles or hexagons.",
  keywords: ["vector", "geometry", "grid", "hexagon", "point pattern", "fishnet"],
  notes: [
    "By default the grid has the region's cells. With box= alone it starts at the region's " +
    "south-west corner, and has the number of boxes that comes nearest to filling it.",
    "Rectangles have their row, from the north, and column in the table; as letters too if there " +
    "are at most 26 of each. Hexagons fill the same extent, with at least that many rows and columns.",
    "Sizes are in map units, which in lat/long are degrees.",
  ],
  options: {
    map: standard.vectorOutput,
    grid: {
      summary: "Numbers of rows and columns",
      type: "integer",
      tuple: ["rows", "columns"],
      range: [1, Infinity],
    },
    position: {
      summary: "Where the grid is",
      values: { region: "Over the region", coor: "At coordinates=, with grid= and box=" },
      default: "region",
    },
    coordinates: { summary: "South-west corner", tuple: ["east", "north"] },
    box: { summary: "Size of a cell, in map units", tuple: ["width", "height"] },
    angle: {
      summary: "Degrees to turn it about its middle, counter-clockwise",
      type: "number",
      default: 0,
    },
    breaks: {
      summary: "Extra vertices on each side of a cell",
      type: "integer",
      range: [0, 60],
      default: 0,
    },
    type: { summary: "Kind of feature", values: ["point", "line", "area"], default: "area" },
  },
  flags: {
    h: "Make hexagons",
    a: "Stretch the hexagons to fill the extent",
    d: "Add diagonals to the lines of rectangles",
  },
  rules: [requires("-a", "-h"), exclusive("-h", "-d")],
  examples: [
    { summary: "Four rows of five", line: "v.mkgrid map=sheets grid=4,5" },
    { summary: "Hexagons 500 m high", line: "v.mkgrid -h map=bins box=500,500" },
  ],

  run({ options, flags }, { store, log, region }) {
    const { type, angle, breaks } = options;
    const plan = { ...extentOf(options, region), type, angle, breaks }, { rows, cols } = plan;
    if (rows * cols * (breaks + 1) > MAX_PIECES) {
      throw new SwardError(
        `A grid of ${formatCount(rows)} by ${
          formatCount(cols)
        } is too large. Give a smaller grid= or a larger box=.`,
      );
    }
    if (flags.d && type !== "line") log.warn("-d is for type=line, so it has no effect.");
    if (options.box && isLatLong(region)) log.info("box= is in degrees.");
    const features = flags.h
      ? hexagonGrid(plan, flags.a)
      : rectangleGrid(plan, flags.d && type === "line");

    const writer = new VectorWriter(store, options.map);
    const hasLetters = !flags.h && Math.max(rows, cols) <= LETTERS.length;
    const table = new RowBatcher(writer.addTable([
      ...(flags.h ? ["cat"] : ["cat", "row", "col"]).map((name) => ({ name, declared: "integer" })),
      ...(hasLetters ? ["rown", "coln"] : []).map((name) => ({ name, declared: "varchar(1)" })),
    ]));
    features.categories.forEach((category, i) => {
      const row = rows - Math.floor(i / cols), col = i % cols + 1;
      table.push(category);
      if (!flags.h) table.push(row), table.push(col);
      if (hasLetters) table.push(LETTERS[row - 1]), table.push(LETTERS[col - 1]);
    });
    table.flush();
    writer.finish(features);
    return { features: features.types.length };
  },
});

interface Placing {
  readonly position: string;
  readonly grid?: readonly number[];
  readonly coordinates?: readonly string[];
  readonly box?: readonly string[];
}

function extentOf(
  { position, grid, coordinates, box }: Placing,
  region: Region,
): Omit<GridPlan, "type" | "angle" | "breaks"> {
  if (position === "coor" && !(grid && coordinates && box)) {
    throw new SwardError("position=coor needs grid=, coordinates= and box=.");
  }
  if (position === "region" && (coordinates || (grid && box))) {
    throw new SwardError(
      `${coordinates ? "coordinates=" : "grid= with box="} needs position=coor.`,
    );
  }
  if (!box) return grid ? { ...region, rows: grid[0], cols: grid[1] } : region;
  const [width, height] = box.map((text) => parseCoordinate(text, "size", isLatLong(region)) ?? 0);
  if (!(width > 0 && height > 0)) throw new SwardError(`box= takes sizes above 0, not "${box}".`);
  const corner = coordinates && pointsOfList(coordinates, isLatLong(region))[0];
  const [west, south] = corner ? [corner.easting, corner.northing] : [region.west, region.south];
  const [rows, cols] = grid ??
    [(region.north - south) / height, (region.east - west) / width].map((it) =>
      Math.max(1, Math.round(it))
    );
  return { west, south, east: west + cols * width, north: south + rows * height, rows, cols };
}
