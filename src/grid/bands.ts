/** A run of whole rows. */
export interface Band {
  readonly firstRow: number;
  readonly rowCount: number;
}

/** A run of whole rows at one depth of a volume. */
export interface Slab extends Band {
  readonly depth: number;
}

interface Shape {
  readonly rows: number;
  readonly cols: number;
}

/** Few enough cells to stay in the processor's cache, and enough to hide the cost of a task. */
const BAND_CELLS = 1 << 17;

export function rowsPerBand(cols: number, cells = BAND_CELLS): number {
  return Math.max(1, Math.floor(cells / cols));
}

/** The grid from north to south. The cut depends on nothing but its shape. */
export function bandsOf({ rows, cols }: Shape, bandRows = rowsPerBand(cols)): Band[] {
  return Array.from({ length: Math.ceil(rows / bandRows) }, (_, index) => ({
    firstRow: index * bandRows,
    rowCount: Math.min(bandRows, rows - index * bandRows),
  }));
}

/** The volume from the bottom up, each depth from north to south. */
export function slabsOf(shape: Shape & { depths: number }, bandRows?: number): Slab[] {
  const bands = bandsOf(shape, bandRows);
  return Array.from({ length: shape.depths }, (_, depth) => depth)
    .flatMap((depth) => bands.map((band) => ({ ...band, depth })));
}
