// Distances between features as text: a line for each pair, or a matrix.
import type { UploadColumn } from "../analysis/vector/distance/recorders.ts";
import type { Pairing, Relation } from "../analysis/vector/distance/relations.ts";
import { formatFixed } from "../base/numbers.ts";
import type { Sink } from "../base/streams.ts";
import type { SqlValue } from "../store/table/table.ts";
import { quickGeneral } from "./raster/fields.ts";

const ALL_DIGITS = 17;

/** Prints the heading, and gives a function that prints each group of relations. */
export function distancePrinter(
  sink: Sink,
  fields: readonly UploadColumn[],
  pairing: Pairing,
  separator: string,
): (relations: readonly Relation[], rows: readonly SqlValue[][]) => void {
  const print = (words: readonly unknown[]): void => sink.write(`${words.join(separator)}\n`);
  const textsOf = (row: readonly SqlValue[]): string[] => row.map((it, i) => textOf(it, fields[i]));
  const hasBoth = pairing !== "nearest";
  print(["from_cat", ...hasBoth ? ["to_cat"] : [], ...fields.map(({ name }) => name)]);
  let isFirst = true;
  return (relations, rows) => {
    if (pairing === "matrix") {
      if (isFirst) print([" ", ...relations.map(({ toCategory }) => toCategory ?? -1)]);
      isFirst = false;
      return print([relations[0].fromCategory ?? -1, ...rows.flatMap(textsOf)]);
    }
    relations.forEach(({ fromCategory, toCategory }, i) =>
      print([fromCategory ?? -1, ...hasBoth ? [toCategory ?? -1] : [], ...textsOf(rows[i])])
    );
  };
}

function textOf(value: SqlValue, { upload }: UploadColumn): string {
  if (typeof value !== "number") return `${value}`;
  return upload === "to_angle" ? formatFixed(value, 6) : quickGeneral(value, ALL_DIGITS);
}
