import { reverseRows } from "../../src/formats/ascii_grid/grid_import.ts";
import { BYTE_COUNTS, BYTE_ORDERS, rawLayout } from "../../src/formats/raster_files/raw_cells.ts";
import { type Slab, slabsOf } from "../../src/grid/bands.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { openVolume } from "../../src/store/volume/volume_map.ts";
import { nullToWrite, volumeOrderFlags, writeArray } from "../_shared/array_options.ts";

export default defineCommand({
  name: "r3.out.bin",
  summary: "Writes a 3D raster as a bare array of binary numbers.",
  keywords: ["raster3d", "export", "binary", "array", "NumPy", "voxel"],
  notes: [
    "The region's depths follow from the bottom, each row by row from the north. The 3D mask does not apply.",
  ],
  options: {
    input: standard.volumeInput,
    output: {
      ...standard.fileOutput,
      required: true,
      summary: "File to write, or - for standard output",
    },
    null: { summary: "Number to write for null; nan too, for reals", default: "0" },
    bytes: { summary: "Bytes in each number", values: BYTE_COUNTS, required: true },
    order: { summary: "Order of the bytes", values: BYTE_ORDERS, default: "native" },
  },
  flags: { ...volumeOrderFlags, i: "Write integers" },
  examples: [{
    summary: "Doubles, for NumPy",
    line: "r3.out.bin map3d output=map.bin bytes=8 null=nan",
  }],

  async run({ options, flags }, context) {
    const { store, files, volumeGrid: grid } = context;
    const layout = rawLayout(flags.i ? "signed" : "real", Number(options.bytes), options.order);
    const standIn = nullToWrite(options.null, layout);
    const reader = openVolume(store, options.input).reader(grid);
    const read = ({ firstRow, rowCount, depth }: Slab): Float64Array => {
      const values = reader.readDoubles({
        firstRow: flags.r ? grid.rows - firstRow - rowCount : firstRow,
        rowCount,
        depth: flags.d ? grid.depths - 1 - depth : depth,
      });
      return flags.r ? reverseRows(values, grid.cols) : values;
    };
    const array = { sink: files.create(options.output), layout, standIn, remedy: "leave out -i" };
    await writeArray(slabsOf(grid), read, array, context);
  },
});
