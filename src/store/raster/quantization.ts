// The `f_quant` file: how a real map is read as integers.
import { parseNumber } from "../../base/numbers.ts";
import { type FloatCells, MAX_CELL, NULL_CELL } from "../../grid/cells.ts";
import { intervalLookup } from "../../grid/intervals.ts";

interface QuantizationRule {
  readonly low: number;
  readonly high: number;
  readonly lowCell: number;
  readonly highCell: number;
}

export type Quantization = "round" | "truncate" | readonly QuantizationRule[];

export function parseQuantization(text = "round"): Quantization {
  if (text.startsWith("round")) return "round";
  if (text.startsWith("truncate")) return "truncate";
  const rules = text.split("\n").flatMap((line): QuantizationRule[] => {
    const words = line.trim().split(":");
    const [a, b, lowCell, highCell = lowCell] = words.map(parseNumber);
    const [low, high] = [words[0] === "*" ? -Infinity : a, words[1] === "*" ? Infinity : b];
    if (low === undefined || high === undefined || lowCell === undefined) return [];
    return [{ low, high, lowCell, highCell: highCell ?? lowCell }];
  });
  // The open ends apply only where no other rule does.
  const isOpen = (rule: QuantizationRule): number => Number(!Number.isFinite(rule.high - rule.low));
  return rules.sort((a, b) => isOpen(b) - isOpen(a));
}

export function formatQuantization(quantization: Quantization = "round"): string {
  if (typeof quantization === "string") return quantization;
  return quantization.map((it) => `${it.low}:${it.high}:${it.lowCell}:${it.highCell}\n`).join("");
}

/** A function from a real value to its integer, or to `NULL_CELL`. */
export function quantizer(quantization: Quantization): (value: number) => number {
  const toCell = (value: number): number => Math.abs(value) < MAX_CELL + 1 ? value | 0 : NULL_CELL;
  if (quantization === "truncate") return toCell;
  if (quantization === "round") return (value) => toCell(value > 0 ? value + 0.5 : value - 0.5);
  const ruleAt = intervalLookup(quantization);
  return (value) => {
    const rule = Number.isNaN(value) ? undefined : ruleAt(value);
    if (!rule) return NULL_CELL;
    const { low, high, lowCell, highCell } = rule;
    if (lowCell === highCell || low === high) return toCell(lowCell);
    return toCell((value - low) / (high - low) * (highCell - lowCell) + lowCell);
  };
}

export function quantizeCells(
  from: FloatCells,
  into: Int32Array,
  quantize: (value: number) => number,
): Int32Array {
  for (let i = 0; i < from.length; i++) into[i] = quantize(from[i]);
  return into;
}
