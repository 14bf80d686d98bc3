import { SwardError } from "../../src/base/errors.ts";
import { counted, formatCount } from "../../src/base/numbers.ts";
import { fillFrom, type Source } from "../../src/base/streams.ts";
import { Spool } from "../../src/engine/spool.ts";
import {
  BYTE_COUNTS,
  BYTE_ORDERS,
  decodeRaw,
  rawLayout,
} from "../../src/formats/raster_files/raw_cells.ts";
import { GMT_HEADER_BYTES, gridOfGmtHeader } from "../../src/formats/raster_files/raw_headers.ts";
import { bandsOf } from "../../src/grid/bands.ts";
import { CellBuffer, convertCells, MAX_CELL } from "../../src/grid/cells.ts";
import { checkGridSize, gridOf } from "../../src/grid/region.ts";
import { settleCounted } from "../../src/grid/region_draft.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { collective, excludes, exclusive, oneRequired } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { RasterWriter } from "../../src/store/raster/raster_writer.ts";
import { nullToRead, placementOptions, statedBounds } from "../_shared/array_options.ts";

const PLACEMENT = ["north", "south", "east", "west", "rows", "cols"];

export default defineCommand({
  name: "r.in.bin",
  summary: "Makes a raster from a bare array of binary numbers.",
  keywords: ["raster", "import", "binary", "array", "NumPy"],
  notes: [
    "The file holds exactly rows × cols numbers, row by row from the north. For a header " +
    "other than GMT's, give its length in header=, or use r.in.gdal.",
  ],
  options: {
    input: { ...standard.fileInput, summary: "File to read" },
    output: standard.rasterOutput,
    title: { summary: "Title of the map" },
    bytes: { summary: "Bytes in each number", values: BYTE_COUNTS },
    header: { summary: "Bytes to pass over at the start", type: "integer", range: [0, Infinity] },
    order: { summary: "Order of the bytes", values: BYTE_ORDERS },
    ...placementOptions,
    anull: { summary: "Number that stands for null" },
    flip: {
      summary: "Mirror the array",
      values: { h: "its rows run from the east", v: "its first row is the southern one" },
      multiple: true,
    },
  },
  flags: {
    f: "The numbers are reals, of 4 bytes unless bytes= is 8",
    d: "The numbers are reals of 8 bytes",
    s: "The integers have a sign",
    b: "Swap the bytes",
    h: "Take the bounds, rows and columns from the header of a native GMT grid",
  },
  rules: [
    exclusive("-f", "-d", "-s"),
    exclusive("-b", "order"),
    oneRequired("bytes", "-f", "-d"),
    oneRequired("north", "-h"),
    collective(...PLACEMENT),
    excludes("-h", "header", ...PLACEMENT),
  ],
  unsupported: { options: ["bands"] },
  examples: [{
    summary: "A copy of a map by way of an array",
    line: "g.region n=2 s=0 e=3 w=0 res=1 && r.out.bin geology output=rock.bin && " +
      "r.in.bin rock.bin output=rock bytes=2 north=2 south=0 east=3 west=0 rows=2 cols=3",
  }],

  async run({ options, flags }, { store, log, work, files }) {
    const { input, anull = "nan", flip = [] } = options;
    const bytes = Number(options.bytes ?? (flags.d ? 8 : 4));
    if (flags.d && bytes !== 8) throw new SwardError(`-d reads 8 bytes, not bytes=${bytes}.`);
    const layout = rawLayout(
      flags.f || flags.d ? "real" : flags.s ? "signed" : "unsigned",
      bytes,
      flags.b ? "swap" : options.order ?? "native",
    );
    const type = layout.kind !== "real" ? "CELL" : bytes === 4 ? "FCELL" : "DCELL";
    const nullValue = nullToRead("anull", anull, layout);

    if (input === "-") throw new SwardError("The journal keeps only text, so name a file, not -.");
    const file = await files.open(input);
    const header = new Uint8Array(flags.h ? GMT_HEADER_BYTES : 0);
    fillFrom(file, header);
    const placement = flags.h
      ? gridOfGmtHeader(header, layout)
      : { ...statedBounds(options, store.region), rows: options.rows!, cols: options.cols! };
    if (!placement) {
      throw new SwardError(`"${input}" does not start with a GMT header in this byte order.`);
    }
    const stated = { ...gridOf(store.region), ...placement }, { rows, cols } = stated;
    checkGridSize(stated, "The array");
    const grid = gridOf(settleCounted(stated));
    passOver(file, options.header ?? 0);

    const wrongSize = (how: string): SwardError =>
      new SwardError(
        `"${input}" has ${how} than the ${formatCount(rows * cols * bytes)} bytes that ${rows} ` +
          `rows and ${cols} columns take, at ${bytes} each.`,
      );
    const writer = new RasterWriter(store, options.output, grid, type);
    const buffer = new CellBuffer(type);
    let tooLarge = 0;
    const nextRows = (count: number): Uint8Array<ArrayBuffer> => {
      const raw = new Uint8Array(count * cols * bytes);
      if (fillFrom(file, raw) < raw.length) throw wrongSize("fewer");
      return raw;
    };
    // The first row to write is then the last to be read.
    using spool = flip.includes("v") ? new Spool(store) : undefined;
    if (spool) await work.each(bandsOf(grid), (band) => void spool.append(nextRows(band.rowCount)));
    await work.each(bandsOf(grid), ({ firstRow, rowCount }) => {
      const raw = spool?.read(
        (rows - firstRow - rowCount) * cols * bytes,
        new Uint8Array(rowCount * cols * bytes),
      ) ?? nextRows(rowCount);
      const values = decodeRaw(raw, layout);
      // Turning a band round mirrors it both ways.
      if (spool) values.reverse();
      if (flip.includes("h") !== flip.includes("v")) {
        for (let at = 0; at < values.length; at += cols) values.subarray(at, at + cols).reverse();
      }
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

function passOver(file: Source, count: number): void {
  const scrap = new Uint8Array(Math.min(count, 1 << 16));
  for (let left = count; left > 0; left -= scrap.length) {
    if (fillFrom(file, scrap.subarray(0, left)) === 0) return;
  }
}
