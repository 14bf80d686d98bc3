// What a kernel sees of one band: the cells of its inputs, and room for those of its outputs.
import type { OpenFiles } from "../base/open_files.ts";
import type { Slab } from "../grid/bands.ts";
import {
  CellBuffer,
  type Cells,
  type CellType,
  convertCells,
  type FloatCells,
  nullOf,
  typeOfCells,
} from "../grid/cells.ts";
import type { Grid, VolumeGrid } from "../grid/region.ts";
import { RasterReader, type RasterView } from "../store/raster/raster_reader.ts";
import { type EncodedRows, RowEncoder } from "../store/raster/row_encoder.ts";
import { type EncodedSlab, TileEncoder } from "../store/volume/tile_encoder.ts";
import { VolumeReader, type VolumeView } from "../store/volume/volume_reader.ts";

export type View = RasterView | VolumeView;

/** The same for all bands of a job. It is plain data. */
export interface BandLayout {
  readonly grid: Grid;
  /** The same grid, if the job goes through its depths. */
  readonly volume?: VolumeGrid;
  readonly inputs: readonly View[];
  readonly outputs: readonly { readonly type: CellType; readonly isVolume: boolean }[];
  readonly halo: number;
  /** Each reader holds a band, so those of further inputs are made as they are needed. */
  readonly keptReaders: number;
  readonly volumeCacheBytes: number;
}

/**
 * Whole rows of a raster, or of one depth of a volume. An array that is read may be changed, and is
 * valid until that input is read again. With a halo it has a margin on every side, which is null
 * beyond the grid: a cell is at `indexOf`, and its neighbours are 1, `rowStride` and `depthStride` away.
 */
export class BandCells implements Slab {
  firstRow = 0;
  rowCount = 0;
  depth = 0;
  readonly cols: number;
  readonly rowStride: number;
  readonly #readers: (RasterReader | VolumeReader)[] = [];
  #passingReader?: RasterReader | VolumeReader;
  readonly #buffers = new Map<string, CellBuffer>();
  readonly #rowEncoder: RowEncoder;
  #tileEncoder?: TileEncoder;
  #filled: Cells[] = [];
  #encoded: (EncodedRows | EncodedSlab)[] = [];

  constructor(private readonly layout: BandLayout, private readonly files: OpenFiles) {
    this.cols = layout.grid.cols;
    this.rowStride = this.cols + 2 * layout.halo;
    this.#rowEncoder = new RowEncoder(this.cols);
  }

  /** The band's own cells, which is the length of an output. */
  get length(): number {
    return this.rowCount * this.cols;
  }

  get depthStride(): number {
    return (this.rowCount + 2 * this.layout.halo) * this.rowStride;
  }

  /** Where a cell is in an input. Rows count from the band's first. */
  indexOf(row: number, col: number): number {
    const { halo, volume } = this.layout;
    return (volume ? halo * this.depthStride : 0) + (row + halo) * this.rowStride + col + halo;
  }

  /** In the map's own type. */
  read(input: number): Cells {
    return this.#withHalo(input, this.layout.inputs[input].type, "read");
  }

  /** With NaN for null. */
  readDoubles(input: number): Float64Array {
    return this.#withHalo(input, "DCELL", "readDoubles") as Float64Array;
  }

  /** A real map's cells go through its own rule, which is normally to round. */
  readIntegers(input: number): Int32Array {
    return this.#withHalo(input, "CELL", "readIntegers") as Int32Array;
  }

  /** For a kernel that chooses its own rows and depths. */
  reader(input: number): RasterReader | VolumeReader {
    const { inputs, keptReaders, volumeCacheBytes } = this.layout, view = inputs[input];
    const known = input < keptReaders ? this.#readers[input] : this.#passingReader;
    if (known?.view === view) return known;
    const reader = "header" in view
      ? new VolumeReader(view, this.files, volumeCacheBytes)
      : new RasterReader(view, this.files);
    return input < keptReaders ? this.#readers[input] = reader : this.#passingReader = reader;
  }

  /** An output's cells to fill in, all null at first. */
  output(index: number): Cells {
    const { type } = this.layout.outputs[index];
    return this.#filled[index] ??= this.#take(`output ${index}`, type, this.length).fill(
      nullOf(type),
    );
  }

  /** Gives an output from an array of the kernel's own, of any type. Reals are truncated to integers. */
  write(index: number, cells: Cells): void {
    const { volume, outputs: { [index]: { type, isVolume } } } = this.layout;
    if (cells.length !== this.length) {
      throw new RangeError(`The band has ${this.length} cells, but ${cells.length} were written`);
    }
    if (typeOfCells(cells) !== type) {
      cells = convertCells(cells, this.#take("converted", type, cells.length));
    }
    this.#encoded[index] = isVolume
      ? (this.#tileEncoder ??= new TileEncoder(volume!)).encode(this, cells as FloatCells)
      : this.#rowEncoder.encode(cells);
  }

  /** For the driver: runs a kernel on a slab, and gives each output as it is stored. */
  process<Summary>(
    { firstRow, rowCount, depth }: Slab,
    kernel: (band: BandCells) => Summary,
  ): { summary: Summary; encoded: (EncodedRows | EncodedSlab)[] } {
    Object.assign(this, { firstRow, rowCount, depth });
    [this.#filled, this.#encoded] = [[], []];
    const summary = kernel(this);
    this.layout.outputs.forEach((_, i) => this.#encoded[i] ?? this.write(i, this.output(i)));
    return { summary, encoded: this.#encoded };
  }

  #withHalo(input: number, type: CellType, method: "read" | "readDoubles" | "readIntegers"): Cells {
    const { halo, volume } = this.layout, { cols, rowStride, depthStride } = this;
    const reader = this.reader(input);
    if (halo === 0) return reader[method](this);
    const [rowCount, reach] = [this.rowCount + 2 * halo, volume ? halo : 0];
    const padded = this.#take(`input ${input}`, type, (2 * reach + 1) * depthStride);
    for (let depth = this.depth - reach, at = 0; depth <= this.depth + reach; depth++) {
      const slab = { firstRow: this.firstRow - halo, rowCount, depth };
      const cells = reader[method === "readDoubles" ? "read" : method](slab);
      for (let row = 0; row < rowCount; row++, at += rowStride) {
        padded.fill(nullOf(type), at, at + halo).fill(
          nullOf(type),
          at + halo + cols,
          at + rowStride,
        );
        convertCells(
          cells.subarray(row * cols, (row + 1) * cols),
          padded.subarray(at + halo, at + halo + cols),
        );
      }
    }
    return padded;
  }

  #take(use: string, type: CellType, length: number): Cells {
    return this.#buffers.getOrInsertComputed(`${use} ${type}`, () => new CellBuffer(type)).take(
      length,
    );
  }
}
