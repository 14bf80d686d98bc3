import { SwardError } from "../../src/base/errors.ts";
import { counted, parseNumber } from "../../src/base/numbers.ts";
import {
  BYTE_COUNTS,
  BYTE_ORDERS,
  encodeRaw,
  rawLayout,
} from "../../src/formats/raster_files/raw_cells.ts";
import { bandsOf } from "../../src/grid/bands.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";

export default defineCommand({
  name: "r.out.bin",
  summary: "Writes a raster as a bare array of binary numbers.",
  keywords: ["raster", "export", "binary", "array", "NumPy"],
  notes: [
    "The rows of the region follow from the north, with no header. Unless bytes= says otherwise, " +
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
  flags: { i: "Write integers", f: "Write reals", s: "Swap the bytes" },
  rules: [exclusive("-i", "-f"), exclusive("-s", "order")],
  unsupported: { flags: "hb" },
  examples: [{
    summary: "Heights as doubles, for NumPy",
    line: "r.out.bin -f input=elevation.dem output=dem.bin bytes=8 null=nan",
  }],

  async run({ options, flags }, { store, log, work, files, region }) {
    const map = openRaster(store, options.input);
    const isReal = flags.f || (!flags.i && map.type !== "CELL");
    const layout = rawLayout(
      isReal ? "real" : "signed",
      Number(options.bytes ?? (isReal ? 4 : 2)),
      flags.s ? "swap" : options.order ?? "native",
    );
    const standIn = isReal && /^nan$/i.test(options.null) ? NaN : parseNumber(options.null);
    if (standIn === undefined) {
      throw new SwardError(`null= takes a number, or nan for reals, not "${options.null}".`);
    }
    const reader = map.reader(region);
    const sink = files.create(options.output ?? `${options.input}.bin`);
    let overflows = 0;
    await work.each(bandsOf(region), (band) => {
      const values = reader.readDoubles(band);
      for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) values[i] = standIn;
      const encoded = encodeRaw(values, layout);
      overflows += encoded.overflows;
      sink.write(encoded.bytes);
    });
    if (overflows) {
      log.warn(
        `${counted(overflows, "value")} did not fit in ${counted(layout.bytes, "byte")}, and ` +
          "wrapped around. Raise bytes=, or add -f.",
      );
    }
  },
});
