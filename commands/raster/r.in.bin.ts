import { SwardError } from "../../src/base/errors.ts";
import { counted, formatCount, parseNumber } from "../../src/base/numbers.ts";
import { fillFrom } from "../../src/base/streams.ts";
import {
  BYTE_COUNTS,
  BYTE_ORDERS,
  decodeRaw,
  rawLayout,
} from "../../src/formats/raster_files/raw_cells.ts";
import { bandsOf } from "../../src/grid/bands.ts";
import { CellBuffer, convertCells, MAX_CELL } from "../../src/grid/cells.ts";
import { type Axis, parseCoordinate } from "../../src/grid/coordinates.ts";
import { checkGridSize, gridOf, isLatLong } from "../../src/grid/region.ts";
import { settleCounted } from "../../src/grid/region_draft.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive, oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";

const COUNT = { type: "integer", required: true, range: [1, MAX_CELL] } as const;

export default defineCommand({
  name: "r.in.bin",
  summary: "Makes a raster from a bare array of binary numbers.",
  keywords: ["raster", "import", "binary", "array", "NumPy"],
  notes: [
    "The file holds exactly rows × cols numbers, row by row from the north. For a file with a " +
    "header, use r.in.gdal.",
  ],
  options: {
    input: { ...standard.fileInput, summary: "File to read" },
    output: standard.rasterOutput,
    title: { summary: "Title of the map" },
    bytes: { summary: "Bytes in each number", values: BYTE_COUNTS },
    order: { summary: "Order of the bytes", values: BYTE_ORDERS },
    north: { summary: "Northern edge", required: true },
    south: { summary: "Southern edge", required: true },
    east: { summary: "Eastern edge", required: true },
    west: { summary: "Western edge", required: true },
    rows: { summary: "Number of rows", ...COUNT },
    cols: { summary: "Number of columns", ...COUNT },
    anull: { summary: "Number that stands for null" },
  },
  flags: {
    f: "The numbers are reals, of 4 bytes unless bytes= is 8",
    d: "The numbers are reals of 8 bytes",
    s: "The integers have a sign",
    b: "Swap the bytes",
  },
  rules: [exclusive("-f", "-d", "-s"), exclusive("-b", "order"), oneRequired("bytes", "-f", "-d")],
  unsupported: { options: ["header", "bands", "flip"], flags: "h" },
  examples: [{
    summary: "A copy of a map by way of an array",
    line: "g.region n=2 s=0 e=3 w=0 res=1 && r.out.bin geology output=rock.bin && " +
      "r.in.bin rock.bin output=rock bytes=2 north=2 south=0 east=3 west=0 rows=2 cols=3",
  }],

  async run({ options, flags }, { store, log, work, files }) {
    const { rows, cols, input, anull = "nan" } = options;
    const bytes = Number(options.bytes ?? (flags.d ? 8 : 4));
    if (flags.d && bytes !== 8) throw new SwardError(`-d reads 8 bytes, not bytes=${bytes}.`);
    const layout = rawLayout(
      flags.f || flags.d ? "real" : flags.s ? "signed" : "unsigned",
      bytes,
      flags.b ? "swap" : options.order ?? "native",
    );
    const type = layout.kind !== "real" ? "CELL" : bytes === 4 ? "FCELL" : "DCELL";
    const given = /^nan$/i.test(anull) ? NaN : parseNumber(anull);
    if (given === undefined) throw new SwardError(`anull= takes a number, not "${anull}".`);
    const nullValue = type === "FCELL" ? Math.fround(given) : given;

    const edge = (name: "north" | "south" | "east" | "west", axis: Axis): number => {
      const value = parseCoordinate(options[name], axis, isLatLong(store.region));
      if (value === undefined) throw new SwardError(`${name}=${options[name]} is no coordinate.`);
      return value;
    };
    const stated = {
      ...gridOf(store.region),
      ...{ north: edge("north", "northing"), south: edge("south", "northing"), rows },
      ...{ east: edge("east", "easting"), west: edge("west", "easting"), cols },
    };
    checkGridSize(stated, "The array");
    const grid = gridOf(settleCounted(stated));

    if (input === "-") throw new SwardError("The journal keeps only text, so name a file, not -.");
    const file = await files.open(input);
    const wrongSize = (how: string): SwardError =>
      new SwardError(
        `"${input}" has ${how} than the ${formatCount(rows * cols * bytes)} bytes that ${rows} ` +
          `rows and ${cols} columns take, at ${bytes} each.`,
      );
    const writer = new RasterWriter(store, options.output, grid, type);
    const buffer = new CellBuffer(type);
    let tooLarge = 0;
    await work.each(bandsOf(grid), ({ rowCount }) => {
      const raw = new Uint8Array(rowCount * cols * bytes);
      if (fillFrom(file, raw) < raw.length) throw wrongSize("fewer");
      const values = decodeRaw(raw, layout);
      for (let i = 0; i < values.length; i++) {
        const isLost = type === "CELL" && Math.abs(values[i]) > MAX_CELL;
        if (isLost && values[i] !== nullValue) tooLarge++;
        if (isLost || values[i] === nullValue) values[i] = NaN;
      }
      writer.write(convertCells(values, buffer.take(values.length)));
    });
    if (fillFrom(file, new Uint8Array(1))) throw wrongSize("more");
    writer.finish({ labels: { title: options.title ?? "", entries: [] } });
    if (tooLarge) {
      log.warn(
        `${counted(tooLarge, "value")} past ±${MAX_CELL} became null.` +
          (flags.s ? "" : " If they are negative, add -s."),
      );
    }
  },
});
