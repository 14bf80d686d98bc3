// The depths under a moving window. As it rises, only the depth that enters is read.
import type { Slab } from "../../grid/bands.ts";
import type { VolumeReader } from "../../store/volume/volume_reader.ts";

/** How many cells a window reaches past its centre, along x, y and z. */
export type Reach = readonly [cols: number, rows: number, depths: number];

/** A ring of planes, each a band with a margin that is null beyond the grid. */
export class WindowPlanes {
  readonly stride: number;
  readonly planeLength: number;
  readonly count: number;
  /** Where each plane starts, from the lowest. */
  readonly starts: number[] = [];
  /** The slab that each place in the ring holds. */
  readonly #held: string[] = [];

  constructor(readonly reach: Reach, readonly cols: number, bandRows: number) {
    this.stride = cols + 2 * reach[0];
    this.planeLength = (bandRows + 2 * reach[1]) * this.stride;
    this.count = 2 * reach[2] + 1;
  }

  get length(): number {
    return this.count * this.planeLength;
  }

  /** Fills `values`, which is the same array each time. Gives the starts of the planes that are new. */
  moveTo(
    { firstRow, rowCount, depth }: Slab,
    reader: VolumeReader,
    values: Float64Array,
  ): number[] {
    const { reach: [x, y, z], cols, stride, planeLength, count } = this;
    const entered: number[] = [];
    for (let i = 0; i < count; i++) {
      const place = (depth + i) % count, start = this.starts[i] = place * planeLength;
      const slab = { firstRow: firstRow - y, rowCount: rowCount + 2 * y, depth: depth + i - z };
      const key = `${slab.firstRow} ${slab.rowCount} ${slab.depth}`;
      if (this.#held[place] === key) continue;
      this.#held[place] = key;
      const cells = reader.read(slab);
      values.fill(NaN, start, start + planeLength);
      for (let row = 0; row < slab.rowCount; row++) {
        values.set(cells.subarray(row * cols, (row + 1) * cols), start + row * stride + x);
      }
      entered.push(start);
    }
    return entered;
  }

  /** The cells of the first window: depths from the bottom, rows from the north. */
  members(): Int32Array {
    const { reach: [x, y], starts, stride } = this, width = 2 * x + 1, area = width * (2 * y + 1);
    return new Int32Array(area * this.count).map((_, i) =>
      starts[Math.floor(i / area)] + Math.floor(i % area / width) * stride + i % width
    );
  }
}
