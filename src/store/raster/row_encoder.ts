import { BufferPool } from "../../base/buffer_pool.ts";
import { apart } from "../../base/hot_loops.ts";
import { viewOf } from "../../base/streams.ts";
import { type Cells, type FloatCells, NULL_CELL } from "../../grid/cells.ts";
import { addSummary, type CellSummary, emptySummary } from "../../stats/summary.ts";
import { CompressionGauge } from "./compression_gauge.ts";
import { compressRow, compressRowQuickly } from "./compressors.ts";
import { encodeLz4, lz4Bound } from "./lz4.ts";
import { PACKED_ROW, PLAIN_ROW } from "./row_decoder.ts";

interface Records {
  readonly bytes: Uint8Array;
  readonly lengths: Uint32Array;
}

/** Rows as they are stored. A kernel gives this as its result, for `RasterWriter.append`. */
export interface EncodedRows {
  readonly data: Records;
  readonly nulls: Records;
  /** The most bytes that a cell takes. */
  readonly cellBytes: number;
  readonly summary: CellSummary;
}

interface RowFacts extends CellSummary {
  /** Cells that equal their western neighbour. */
  readonly repeats: number;
}

/** A compressor's own framing outweighs what it saves on fewer bytes. */
const MIN_PACKED_ROW_BYTES = 48;
const MIN_RUN_LENGTH = 16;
/** A sample is enough to estimate repeats. A prime does not fall in step with resampled cells. */
const REPEAT_STEP = 13;

/** Packs and compresses whole rows of a raster. */
export class RowEncoder {
  readonly #nullBits: Uint8Array;
  readonly #lz4Table = new Int32Array(256);
  readonly #pool = new BufferPool();
  #nulls = new Uint8Array(0);

  constructor(private readonly cols: number) {
    this.#nullBits = new Uint8Array(Math.ceil(cols / 8));
  }

  encode(cells: Cells): EncodedRows {
    const { cols } = this;
    const bits = this.#nullBits;
    const rows = cells.length / cols;
    const data = this.#pool.lend(cells.byteLength + rows);
    const nullRoom = rows * bits.length + lz4Bound(bits.length);
    if (this.#nulls.length < nullRoom) this.#nulls = new Uint8Array(nullRoom);
    const [dataLengths, nullLengths] = [new Uint32Array(rows), new Uint32Array(rows)];
    const gauge = new CompressionGauge(compressRow, compressRowQuickly);
    const summary = emptySummary();
    let [dataEnd, nullEnd, cellBytes] = [0, 0, 1];
    let survey = surveyRuns, facts: RowFacts | undefined;
    const words = new Int32Array(cells.buffer, cells.byteOffset, cells.byteLength / 4);
    for (let index = 0; index < rows; index++) {
      // As where the region is finer than an input, or a whole stretch is null.
      if (facts && repeatsLastRow(words, index, words.length / rows)) {
        dataEnd = repeatRecord(data, dataEnd, dataLengths, index);
        nullEnd = repeatRecord(this.#nulls, nullEnd, nullLengths, index);
        addSummary(summary, facts);
        continue;
      }
      const row = cells.subarray(index * cols, (index + 1) * cols);
      const isInteger = row instanceof Int32Array;
      const room = data.subarray(dataEnd + 1), lastWasFull: boolean = facts?.count === cols;
      bits.fill(0);
      facts = isInteger
        ? survey(row, bits)
        : lastWasFull && row instanceof Float64Array && packFullDoubles(row, viewOf(room)) ||
          packReals(row, viewOf(room), bits);
      survey = facts.repeats > cols * (1 - 1 / MIN_RUN_LENGTH) ? surveyRuns : surveyCells;
      const width = isInteger ? integerWidth(facts) : row.BYTES_PER_ELEMENT;
      const plain = room.subarray(0, cols * width);
      if (isInteger) packIntegers(row, width, plain, facts);
      const length = plain.length < MIN_PACKED_ROW_BYTES
        ? plain.length
        : gauge.shrink(plain, facts.repeats / cols);
      data[dataEnd] = isInteger ? width : length < plain.length ? PACKED_ROW : PLAIN_ROW;
      dataEnd += dataLengths[index] = 1 + length;
      nullEnd += nullLengths[index] = this.#writeNullBits(this.#nulls.subarray(nullEnd));
      cellBytes = Math.max(cellBytes, width);
      addSummary(summary, facts);
    }
    return {
      data: { bytes: data.subarray(0, dataEnd), lengths: dataLengths },
      nulls: { bytes: this.#nulls.slice(0, nullEnd), lengths: nullLengths },
      cellBytes,
      summary,
    };
  }

  #writeNullBits(into: Uint8Array): number {
    const length = encodeLz4(this.#nullBits, into, this.#lz4Table);
    if (length < this.#nullBits.length) return length;
    into.set(this.#nullBits);
    return this.#nullBits.length;
  }
}

const repeatsLastRow = apart((words: Int32Array, row: number, length: number): boolean => {
  for (let i = row * length, end = i + length; i < end; i++) {
    if (words[i] !== words[i - length]) return false;
  }
  return true;
});

/** Appends the last record again, and gives the new end. */
function repeatRecord(bytes: Uint8Array, end: number, lengths: Uint32Array, index: number): number {
  const length = lengths[index] = lengths[index - 1];
  bytes.copyWithin(end, end - length, end);
  return end + length;
}

/** For short runs, whose ends the processor cannot foresee. It has no branch that is often taken. */
function surveyCells(row: Int32Array, nullBits: Uint8Array): RowFacts {
  let nulls = 0, belowMin = 0x7fffffff, max = NULL_CELL, sum = 0, sumOfSquares = 0;
  let repeats = 0, previous = ~row[0], byte = 0;
  for (let col = 0; col < row.length; col++) {
    const cell = row[col], isNull = +(cell === NULL_CELL), value = cell & isNull - 1;
    // One less than null wraps round to the largest integer.
    if ((cell - 1 | 0) < belowMin) belowMin = cell - 1 | 0;
    if (cell > max) max = cell;
    nulls = nulls + isNull | 0;
    repeats = repeats + +(cell === previous) | 0;
    previous = cell;
    sum += value;
    sumOfSquares += +value * +value;
    byte = byte << 1 | isNull;
    nullBits[col >> 3] = byte;
  }
  nullBits[nullBits.length - 1] <<= -row.length & 7;
  const count = row.length - nulls;
  if (count === 0) return { ...emptySummary(), repeats };
  return { count, min: belowMin + 1, max, sum, sumOfSquares, repeats };
}

/** For long runs, as in most maps of categories. */
function surveyRuns(row: Int32Array, nullBits: Uint8Array): RowFacts {
  let count = 0, min = 0x7fffffff, max = NULL_CELL, sum = 0, sumOfSquares = 0, runs = 0;
  for (let start = 0, end = 0; start < row.length; start = end, runs++) {
    const value = row[start];
    for (end = start + 1; end < row.length && row[end] === value;) end++;
    if (value === NULL_CELL) {
      setBits(nullBits, start, end);
      continue;
    }
    if (value < min) min = value;
    if (value > max) max = value;
    count += end - start;
    sum += value * (end - start);
    sumOfSquares += value * value * (end - start);
  }
  const repeats = row.length - runs;
  return count ? { count, min, max, sum, sumOfSquares, repeats } : { ...emptySummary(), repeats };
}

function setBits(bits: Uint8Array, start: number, end: number): void {
  for (; start < end && start & 7; start++) bits[start >> 3] |= 0x80 >> (start & 7);
  for (; start + 8 <= end; start += 8) bits[start >> 3] = 255;
  for (; start < end; start++) bits[start >> 3] |= 0x80 >> (start & 7);
}

function integerWidth({ min, max }: CellSummary): number {
  return min < 0 || max > 0xffffff ? 4 : max > 0xffff ? 3 : max > 0xff ? 2 : 1;
}

/** Null is stored as 0, which is what the low bytes of `NULL_CELL` are. */
function packIntegers(row: Int32Array, width: number, into: Uint8Array, { count }: RowFacts): void {
  const view = viewOf(into);
  if (count === 0) into.fill(0);
  else if (width === 1) into.set(row);
  else if (width === 2) {
    for (let col = 0; col < row.length; col++) view.setUint16(col * 2, row[col]);
  } else if (width === 3) {
    for (let col = 0; col < row.length; col++) {
      view.setUint16(col * 3, row[col] >> 8);
      into[col * 3 + 2] = row[col];
    }
  } else {
    for (let col = 0; col < row.length; col++) {
      const value = row[col];
      view.setInt32(col * 4, value >= 0 ? value : value === NULL_CELL ? 0 : -value | NULL_CELL);
    }
  }
}

/** Null is stored as 0. */
function packReals(row: FloatCells, into: DataView, nullBits: Uint8Array): RowFacts {
  const isDouble = row instanceof Float64Array;
  // Floats are moved as integers, since V8 does not inline `setFloat32`.
  const bits = new Int32Array(row.buffer, row.byteOffset, row.length);
  let nulls = 0, min = Infinity, max = -Infinity, sum = 0, sumOfSquares = 0;
  let repeats = 0, previous = NaN;
  for (let col = 0; col < row.length; col++) {
    let value = row[col];
    if (value === value) {
      if (value < min) min = value;
      if (value > max) max = value;
      sum += value;
      sumOfSquares += value * value;
    } else {
      nullBits[col >> 3] |= 0x80 >> (col & 7);
      nulls++;
      value = 0;
    }
    if (value === previous) repeats++;
    previous = value;
    if (isDouble) into.setFloat64(8 * col, value);
    else into.setInt32(4 * col, row[col] === value ? bits[col] : 0);
  }
  return { count: row.length - nulls, min, max, sum, sumOfSquares, repeats };
}

/** The same in two thirds of the time, for a row with no null. Undefined if there may be one. */
const packFullDoubles = apart((row: Float64Array, into: DataView): RowFacts | undefined => {
  const { length } = row;
  let min = Infinity, max = -Infinity, sum = 0, sumOfSquares = 0, repeats = 0;
  for (let col = 1; col < length; col += REPEAT_STEP) repeats += +(row[col] === row[col - 1]);
  for (let col = 0; col < length; col++) {
    const value = row[col];
    if (value < min) min = value;
    if (value > max) max = value;
    sum += value;
    sumOfSquares += value * value;
    into.setFloat64(8 * col, value);
  }
  if (sum !== sum) return undefined;
  return { count: length, min, max, sum, sumOfSquares, repeats: REPEAT_STEP * repeats };
});
