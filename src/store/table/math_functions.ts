// SQLite's mathematical functions, which GRASS's SQLite has and Deno's is built without.
import type { DatabaseSync, SQLOutputValue } from "node:sqlite";
import { parseNumber } from "../../base/numbers.ts";

type Formula = (...values: number[]) => number;

const ofPositive = (log: Formula): Formula => (value) => value > 0 ? log(value) : Number.NaN;

/** A function's `length` is its number of arguments. */
const FORMULAS: readonly (readonly [name: string, formula: Formula])[] = [
  ...(["sin", "cos", "tan", "asin", "acos", "atan", "atan2", "exp", "sqrt", "pow"] as const)
    .map((name) => [name, Math[name]] as const),
  ...(["sinh", "cosh", "tanh", "asinh", "acosh", "atanh"] as const)
    .map((name) => [name, Math[name]] as const),
  ["power", Math.pow],
  ["ln", ofPositive(Math.log)],
  ["log", ofPositive(Math.log10)],
  ["log10", ofPositive(Math.log10)],
  ["log2", ofPositive(Math.log2)],
  ["log", (base, value) => base > 1 && value > 0 ? Math.log(value) / Math.log(base) : Number.NaN],
  ["mod", (value, divisor) => value % divisor],
  ["degrees", (angle) => angle * (180 / Math.PI)],
  ["radians", (angle) => angle * (Math.PI / 180)],
  ["pi", () => Math.PI],
];

const ROUNDINGS = { ceil: Math.ceil, ceiling: Math.ceil, floor: Math.floor, trunc: Math.trunc };
const SETTINGS = { deterministic: true, useBigIntArguments: true };

export function addMathFunctions(connection: DatabaseSync): void {
  for (const [name, formula] of FORMULAS) {
    const call = (...values: SQLOutputValue[]): number | null => {
      const numbers = values.map(numberOf);
      return numbers.some(Number.isNaN) ? null : orNull(formula(...numbers));
    };
    Object.defineProperty(call, "length", { value: formula.length });
    connection.function(name, SETTINGS, call);
  }
  for (const [name, round] of Object.entries(ROUNDINGS)) {
    connection.function(
      name,
      SETTINGS,
      (value) => typeof value === "bigint" ? value : orNull(round(numberOf(value))),
    );
  }
}

function numberOf(value: SQLOutputValue): number {
  if (typeof value === "string") return parseNumber(value) ?? NaN;
  return typeof value === "number" || typeof value === "bigint" ? Number(value) : Number.NaN;
}

function orNull(value: number): number | null {
  return Number.isNaN(value) ? null : value;
}
