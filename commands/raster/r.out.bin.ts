import { SwardError } from "../../src/base/errors.ts";
import { formatGeneral } from "../../src/base/numbers.ts";
import { BYTE_COUNTS, BYTE_ORDERS, rawLayout } from "../../src/formats/raster_files/raw_cells.ts";
import {
  bilHeader,
  GMT_HEADER_BYTES,
  gmtHeader,
  worldFile,
} from "../../src/formats/raster_files/raw_headers.ts";
import { bandsOf } from "../../src/grid/bands.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { nullToWrite, writeArray } from "../_shared/array_options.ts";

export default defineCommand({
  name: "r.out.bin",
  summary: "Writes a raster as a bare array of binary numbers.",
  keywords: ["raster", "export", "binary", "array", "NumPy"],
  notes: [
    "The rows of the region follow from the north, with no header unless -h is given. Unless bytes= says otherwise, " +
    "integers take 2 bytes and reals 4, also those of a DCELL map.",
  ],
  options: {
    input: standard.rasterInput,
    output: {
      ...standard.fileOutput,
      required: false,
      summary: "File to write, or - for standard output; INPUT.bin if not given",
    },
    null: { summary: "Number to write for null; nan too, for reals", default: "0" },
    bytes: { summary: "Bytes in each number", values: BYTE_COUNTS },
    order: { summary: "Order of the bytes", values: BYTE_ORDERS },
  },
  flags: {
    i: "Write integers",
    f: "Write reals",
    h: "Start with the header of a native GMT grid",
    b: "Also write OUTPUT.hdr and OUTPUT.wld, which make it a BIL file",
    s: "Swap the bytes",
  },
  rules: [exclusive("-i", "-f"), exclusive("-s", "order")],
  examples: [{
    summary: "Heights as doubles, for NumPy",
    line: "r.out.bin -f input=elevation.dem output=dem.bin bytes=8 null=nan",
  }],

  async run({ options, flags }, context) {
    const { store, files, region } = context;
    const map = openRaster(store, options.input);
    const isReal = flags.f || (!flags.i && map.type !== "CELL");
    const layout = rawLayout(
      isReal ? "real" : "signed",
      Number(options.bytes ?? (isReal ? 4 : 2)),
      flags.s ? "swap" : options.order ?? "native",
    );
    const standIn = nullToWrite(options.null, layout);
    const reader = map.reader(region);
    const { output = `${options.input}.bin` } = options;
    if (flags.h && !isReal && layout.bytes === 8) {
      throw new SwardError("A GMT grid has no integers of 8 bytes. Lower bytes=, or add -f.");
    }
    if (flags.b && output === "-") throw new SwardError("-b needs a file's name in output=.");
    const sink = files.create(output);
    if (flags.h) {
      const { min = NaN, max = NaN } = map.range() ?? {};
      const command = `r.out.bin -h input=${options.input} output=${output}`;
      const remark = `${formatGeneral(standIn)} used for NULL`;
      sink.write(gmtHeader(region, { min, max, title: options.input, command, remark }, layout));
    }
    if (flags.b) {
      const skipped = flags.h ? GMT_HEADER_BYTES : 0;
      files.create(`${output}.hdr`).write(bilHeader(region, layout, skipped, standIn));
      files.create(`${output}.wld`).write(worldFile(region));
    }
    const array = { sink, layout, standIn, remedy: "add -f" };
    await writeArray(bandsOf(region), (band) => reader.readDoubles(band), array, context);
  },
});
