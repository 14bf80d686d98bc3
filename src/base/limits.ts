/** Sizes past which Sward refuses at once, rather than run out of memory, stack or disk. */
export const LIMITS = {
  /** Columns of a region or map; one row must fit in memory many times over. */
  columns: 20_000_000,
  rows: 20_000_000,
  depths: 1_000_000,
  /** Cells of a region or map, in 2D or 3D. */
  cells: 2_000_000_000_000,
  /** Cells in one tile of a 3D raster. */
  tileCells: 1 << 27,
  /** Entries in the table of a reclass map. */
  reclassEntries: 50_000_000,
  /** Bytes in one line of a text file. */
  lineBytes: 256 << 20,
  /** Bytes of a file that is read whole, such as a vector's geometry. */
  wholeFileBytes: 2 ** 31 - 1,
  /** Nesting of a map algebra expression. */
  expressionDepth: 500,
  /** Numbers, names and symbols in the statements of one command. */
  expressionTokens: 500_000,
  /** Its input maps, output maps and calls of rand(), each of which takes an array. */
  expressionArrays: 20_000,
} as const;
