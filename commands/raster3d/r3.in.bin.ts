import { SwardError } from "../../src/base/errors.ts";
import { formatCount } from "../../src/base/numbers.ts";
import { fillFrom } from "../../src/base/streams.ts";
import { bandsInMapOrder } from "../../src/formats/ascii_grid/grid_import.ts";
import {
  BYTE_COUNTS,
  BYTE_ORDERS,
  decodeRaw,
  rawLayout,
} from "../../src/formats/raster_files/raw_cells.ts";
import { checkGridSize, gridOf, volumeGridOf } from "../../src/grid/region.ts";
import { settleCounted } from "../../src/grid/region_draft.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { VolumeWriter } from "../../src/store/volume/volume_writer.ts";
import {
  COUNT,
  nullToRead,
  placementOptions,
  statedBounds,
  volumeOrderFlags,
} from "../_shared/array_options.ts";

export default defineCommand({
  name: "r3.in.bin",
  summary: "Makes a 3D raster from a bare array of binary numbers.",
  keywords: ["raster3d", "import", "binary", "array", "NumPy", "voxel"],
  notes: [
    "The file holds exactly depths × rows × cols numbers: depths from the bottom, each row by row " +
    "from the north. The map is FCELL if that holds every such number, and otherwise DCELL.",
  ],
  options: {
    input: { ...standard.fileInput, summary: "File to read" },
    output: standard.volumeOutput,
    bytes: { summary: "Bytes in each number", values: BYTE_COUNTS, required: true },
    order: { summary: "Order of the bytes", values: BYTE_ORDERS, default: "native" },
    north: { ...placementOptions.north, required: true },
    south: { ...placementOptions.south, required: true },
    east: { ...placementOptions.east, required: true },
    west: { ...placementOptions.west, required: true },
    bottom: { summary: "Bottom face", type: "number", required: true },
    top: { summary: "Top face", type: "number", required: true },
    rows: { ...placementOptions.rows, required: true },
    cols: { ...placementOptions.cols, required: true },
    depths: { summary: "Number of depths", ...COUNT, required: true },
    null: { summary: "Number that stands for null" },
  },
  flags: { ...volumeOrderFlags, i: "The numbers are integers", s: "The integers have a sign" },
  examples: [{
    summary: "A copy of a map by way of an array",
    line:
      "g.region n=2 s=0 e=3 w=0 b=0 t=2 res=1 res3=1 tbres=1 && r3.out.bin map3d output=map.bin bytes=8 && " +
      "r3.in.bin map.bin output=copy3d bytes=8 north=2 south=0 east=3 west=0 bottom=0 top=2 rows=2 cols=3 depths=2",
  }],

  async run({ options, flags }, { store, log, work, files }) {
    const { input, top, bottom, rows, cols, depths } = options, bytes = Number(options.bytes);
    const layout = rawLayout(
      !flags.i ? "real" : flags.s ? "signed" : "unsigned",
      bytes,
      options.order,
    );
    if (flags.s && !flags.i) log.warn("The numbers are read as reals. For integers, add -i to -s.");
    const nullValue = nullToRead("null", options.null ?? "nan", layout);
    if (top <= bottom) throw new SwardError(`top=${top} must be above bottom=${bottom}.`);
    const bounds = { ...statedBounds(options, store.region), top, bottom };
    const stated = { ...gridOf(store.region), ...bounds, rows, cols, depths };
    checkGridSize(stated, "The array");
    const grid = { ...volumeGridOf(settleCounted(stated)), depths };
    if (input === "-") throw new SwardError("The journal keeps only text, so name a file, not -.");
    const file = await files.open(input);
    const refuseSize = (how: string): never => {
      throw new SwardError(
        `"${input}" has ${how} than the ${formatCount(depths * rows * cols * bytes)} bytes that ` +
          `${depths} depths, ${rows} rows and ${cols} columns take, at ${bytes} each.`,
      );
    };
    const array = {
      read(into: Float64Array): Float64Array {
        const raw = new Uint8Array(into.length * bytes);
        if (fillFrom(file, raw) < raw.length) refuseSize("fewer");
        const values = decodeRaw(raw, layout);
        for (let i = 0; i < into.length; i++) {
          into[i] = values[i] === nullValue ? Number.NaN : values[i];
        }
        return into;
      },
      finish(): void {
        if (fillFrom(file, new Uint8Array(1))) refuseSize("more");
      },
    };
    const type = bytes < (flags.i ? 4 : 8) ? "FCELL" : "DCELL";
    const writer = new VolumeWriter(store, options.output, grid, type);
    const order = { fromSouth: flags.r, fromTop: flags.d };
    for await (const cells of bandsInMapOrder(array, grid, order, { store, work })) {
      writer.write(cells);
    }
    writer.finish({ history: { source1: input } });
  },
});
