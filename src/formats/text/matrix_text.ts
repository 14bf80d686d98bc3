// Matrices as delimited text, with a row on each line.
import { SwardError } from "../../base/errors.ts";
import { counted } from "../../base/numbers.ts";
import type { Source } from "../../base/streams.ts";
import { checkSize, type Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../parallel/work.ts";
import { DelimitedReader, type DelimitedSettings } from "../delimited/reader.ts";
import { describeInput } from "./text_input.ts";

const NUMBERS_BETWEEN_CHECKPOINTS = 1 << 16;
/** The line that r.covar prints above its matrix. */
const COVARIANCE_TITLE = /^N = \d+\s*$/;

export async function readMatrix(
  source: Source,
  settings: Omit<DelimitedSettings, "numeric">,
  work: Work,
): Promise<Matrix> {
  const reader = new DelimitedReader(source, { ...settings, numeric: "all" });
  let [data, length, cols, checked] = [new Float64Array(1024), 0, 0, 0];
  while (reader.next()) {
    if (reader.line === 1 && COVARIANCE_TITLE.test(reader.source())) continue;
    // Spreadsheets pad rows with empty fields.
    let count = reader.count;
    while (count > 1 && reader.text(count - 1) === "") count--;
    cols ||= count;
    if (count !== cols) {
      throw reader.fault(`it has ${counted(count, "number")}, and the rows above have ${cols}.`);
    }
    if (length + cols > data.length) {
      checkSize(length + cols);
      data = new Float64Array(data.buffer.transfer(2 * (length + cols) * data.BYTES_PER_ELEMENT));
    }
    for (let col = 0; col < cols; col++) data[length++] = reader.number(col);
    if (length - checked < NUMBERS_BETWEEN_CHECKPOINTS) continue;
    checked = length;
    await work.checkpoint();
  }
  if (length === 0) {
    throw new SwardError(`There are no numbers in ${describeInput(settings.name)}.`);
  }
  return { rows: length / cols, cols, data: data.slice(0, length) };
}

export type Numbers = number | readonly number[] | readonly (readonly number[])[];

/** A line for each row, or for each number of a list, in the fewest digits that read back exactly. */
export function* matrixLines(numbers: Numbers, separator: string): Generator<string> {
  for (const row of typeof numbers === "number" ? [numbers] : numbers) {
    yield [row].flat().map((value) => value === Infinity ? "inf" : value).join(separator);
  }
}

/** `name=1,2,3` for a number or a list, and `name_1=...` for each row of a matrix. */
export function shellLines(name: string, numbers: Numbers): string[] {
  const lines = [...matrixLines(numbers, ",")];
  const isMatrix = typeof numbers !== "number" && typeof numbers[0] !== "number";
  return isMatrix
    ? lines.map((line, i) => `${name}_${i + 1}=${line}`)
    : [`${name}=${lines.join(",")}`];
}
