import type { CellType } from "../grid/cells.ts";
import { SharedParts } from "./shared_parts.ts";

/** A value of the generated loop: a local's name or a literal, which is safe to repeat. */
export interface Value {
  readonly type: CellType;
  readonly code: string;
}

/** Most short periods divide this, so that the parts of a regular sum are alike. */
const STATEMENTS_PER_PART = 60;

/** Statements for one cell. Every value in them is a double, and NaN is null. */
export class CodeWriter {
  readonly #blocks: string[][] = [[]];
  #locals = 0;
  /** How many statements have been added. */
  size = 0;
  readonly parts = new SharedParts();
  /** How many arrays of random numbers the code reads, as `draws0` and so on. */
  drawCount = 0;
  /** How long the code's array `list` must be. */
  listLength = 0;

  /** With `isSplit`, the code is cut into small functions, which share values in the array `spill`. */
  constructor(private readonly isSplit: boolean) {}

  /** How long `spill` must be. */
  get spillLength(): number {
    return this.isSplit ? this.#locals : 0;
  }

  finish(): string {
    return this.#shortened(this.#blocks[0]).join("\n");
  }

  add(statement: string): void {
    this.#blocks.at(-1)!.push(statement);
    this.size++;
  }

  /** Names a value that is already exact in its type. */
  define(type: CellType, code: string, keyword: "const" | "let" = "const"): Value {
    const index = this.#locals++;
    const name = this.isSplit ? `spill[${index}]` : `v${index}`;
    this.add(`${this.isSplit ? "" : keyword} ${name} = ${code};`);
    return { type, code: name };
  }

  /** Names a real result, rounded to its type. As an integer it is truncated, and null if too large. */
  narrow(type: CellType, code: string): Value {
    if (type !== "CELL") return this.define(type, type === "FCELL" ? `fround(${code})` : code);
    const real = this.define("DCELL", code).code;
    return this.define(type, `abs(${real}) < 2147483648 ? ${real} | 0 : NaN`);
  }

  /** Names the result of 32-bit arithmetic, in which the lowest value is null. */
  wrap(operands: readonly Value[], code: string): Value {
    const bits = this.define("CELL", `(${code}) | 0`).code;
    return this.define("CELL", `${anyNull(operands)} || ${bits} === -2147483648 ? NaN : ${bits}`);
  }

  /** Raises a value to a type that is at least as wide. */
  widen(value: Value, type: CellType): Value {
    return value.type === "CELL" && type === "FCELL"
      ? this.narrow(type, value.code)
      : { ...value, type };
  }

  /** Puts values in `list`, and gives the arguments that pass it to a function of the runtime. */
  list(values: readonly Value[]): string {
    values.forEach(({ code }, index) => this.add(`list[${index}] = ${code};`));
    this.listLength = Math.max(this.listLength, values.length);
    return `list, ${values.length}`;
  }

  /** The statements that `write` adds, to be placed by the caller. */
  branch(write: () => Value): { statements: string[]; value: Value } {
    this.#blocks.push([]);
    const value = write();
    return { statements: this.#shortened(this.#blocks.pop()!), value };
  }

  /** Writes outside every branch, for a variable that later code may read. */
  unconditionally(write: () => Value): Value {
    const { statements, value } = this.branch(write);
    for (const statement of statements) this.#blocks[0].push(statement);
    return value;
  }

  #shortened(statements: string[]): string[] {
    if (!this.isSplit || statements.length <= 10) return statements;
    const calls: string[] = [];
    for (let at = 0; at < statements.length; at += STATEMENTS_PER_PART) {
      calls.push(this.parts.call(statements.slice(at, at + STATEMENTS_PER_PART).join("\n")));
    }
    return this.#shortened(calls);
  }
}

export function anyNull(values: readonly Value[]): string {
  return values.map(({ code }) => `${code} !== ${code}`).join(" || ");
}

export function literal(type: CellType, value: number): Value {
  return { type, code: value < 0 ? `(${value})` : `${value}` };
}
