// Turns statements into the body of one loop over cells. The code holds only numbers and names made
// here: maps and variables appear in it by number, so nothing that the user typed is ever run.
import { SwardError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { formatCount } from "../base/numbers.ts";
import { suggest } from "../base/suggest.ts";
import { type CellType, widestType } from "../grid/cells.ts";
import { CodeWriter, literal, type Value } from "./code_writer.ts";
import { FUNCTIONS, type MapcalcFunction } from "./functions.ts";
import type { Expression, Modifier, Statement } from "./syntax.ts";

/** Rows of one map that the loop reads as the array `input0`, `input1` and so on. */
export interface Input {
  readonly name: string;
  readonly modifier: Modifier;
  readonly depthOffset: number;
  /** The lowest and highest row offset that is used. */
  firstOffset: number;
  lastOffset: number;
}

export interface Output {
  readonly name: string;
  readonly type: CellType;
  readonly text: string;
  /** The map whose cells this output merely repeats, and whose labels and colours it takes. */
  readonly copyOf?: string;
}

export interface Program {
  readonly inputs: readonly Input[];
  readonly outputs: readonly Output[];
  readonly body: string;
  /** Functions that a long body is cut into. */
  readonly parts: string;
  /** The numbers that those read. */
  readonly numbers: readonly number[];
  readonly drawCount: number;
  readonly listLength: number;
  readonly spillLength: number;
}

export interface Maps {
  /** The name without its mapset, if that is the current one. */
  localName(name: string): string;
  /** For a reclass map, the local name of the map whose cells it shows. */
  baseOf(name: string): string | undefined;
  /** Throws if there is no such map. */
  typeOf(name: string): CellType;
  /** The type in which a result is stored. */
  storedType(type: CellType): CellType;
}

/** Offsets further apart than this are read as separate inputs, and not with all rows between. */
const MAX_HALO = 64;

/** A longer function overflows the stack with its locals, or the memory when it is optimised. */
const MAX_STATEMENTS = 1500;

export function compile(statements: readonly Statement[], maps: Maps): Program {
  const writer = new CodeWriter(false);
  const whole = new Compiler(maps, writer).program(statements);
  if (writer.size <= MAX_STATEMENTS) return whole;
  return new Compiler(maps, new CodeWriter(true)).program(statements);
}

class Compiler {
  readonly #inputs: Input[] = [];
  readonly #variables = new Map<string, Value>();
  /** By local name, the maps that the statements so far make. */
  readonly #results = new Map<string, { output: Output; value: Value }>();

  constructor(private readonly maps: Maps, private readonly writer: CodeWriter) {}

  program(statements: readonly Statement[]): Program {
    const results = this.#results;
    for (const { expression, text } of statements) {
      const source = expression.kind === "binding" ? expression.value : undefined;
      const isCopy = source?.kind === "name" && source.modifier === "" && !this.#isVariable(source);
      const value = this.#value(expression);
      if (expression.kind !== "binding") continue;
      const { name } = expression;
      const type = this.maps.storedType(value.type);
      results.set(this.maps.localName(name), {
        value,
        output: { name, type, text, copyOf: isCopy ? source.name : undefined },
      });
    }
    if (results.size === 0) {
      throw new SwardError('The expression makes no map. Write it as "result = ...".');
    }
    this.#checkSize();
    for (const [index, { output, value: { code } }] of [...results.values()].entries()) {
      const stored = output.type === "CELL" ? `${code} !== ${code} ? -2147483648 : ${code}` : code;
      this.writer.add(`output${index}[i] = ${stored};`);
    }
    const body = this.writer.finish();
    const { parts, drawCount, listLength, spillLength } = this.writer;
    return {
      inputs: this.#inputs,
      outputs: Array.from(results.values(), ({ output }) => output),
      body,
      parts: parts.source,
      numbers: parts.numbers,
      drawCount,
      listLength,
      spillLength,
    };
  }

  #value(expression: Expression): Value {
    switch (expression.kind) {
      case "number":
        return literal(expression.type, expression.value);
      case "name":
        return this.#isVariable(expression)
          ? this.#variables.get(expression.name)!
          : this.#cell(expression);
      case "binding": {
        const value = this.writer.unconditionally(() => this.#value(expression.value));
        this.#variables.set(this.maps.localName(expression.name), value);
        return value;
      }
      case "chain": {
        let value = this.#value(expression.first);
        for (const { name, symbol, operand } of expression.rest) {
          value = this.#apply(name, [value, this.#value(operand)], symbol);
        }
        return value;
      }
      case "call":
        if (expression.name === "if") return this.#choice(expression.args);
        return this.#apply(
          expression.name,
          expression.args.map((arg) => this.#value(arg)),
          expression.symbol,
        );
    }
  }

  #isVariable({ name, modifier, offset }: Expression & { kind: "name" }): boolean {
    return modifier === "" && !offset && this.#variables.has(name);
  }

  #cell({ name, modifier, offset }: Expression & { kind: "name" }): Value {
    this.#checkUnwritten(name, modifier !== "" || offset !== undefined);
    const mapType = this.maps.typeOf(name);
    const [row, col, depth] = offset ?? [0, 0, 0];
    let index = this.#inputs.findIndex((input) =>
      input.name === name && input.modifier === modifier && input.depthOffset === depth &&
      Math.max(row - input.firstOffset, input.lastOffset - row) <= MAX_HALO
    );
    if (index < 0) {
      index = this.#inputs.push({
        name,
        modifier,
        depthOffset: depth,
        firstOffset: row,
        lastOffset: row,
      }) - 1;
      this.#checkSize();
    }
    const input = this.#inputs[index];
    input.firstOffset = Math.min(input.firstOffset, row);
    input.lastOffset = Math.max(input.lastOffset, row);
    const type = modifier === "" ? mapType : modifier === "@" ? "DCELL" : "CELL";
    const cell = `input${index}[i + (${row} - first${index}) * cols + ${col}]`;
    const isInside = col < 0 ? `col >= ${-col}` : `col < cols - ${col}`;
    const value = this.writer.define(type, col === 0 ? cell : `${isInside} ? ${cell} : NaN`);
    if (modifier !== "" || type !== "CELL") return value;
    return this.writer.define(type, `${value.code} === -2147483648 ? NaN : ${value.code}`);
  }

  /** All statements run in one pass, so a stored map still holds what it held before them. */
  #checkUnwritten(name: string, isModified: boolean): void {
    const local = this.maps.localName(name);
    if (this.#variables.has(name) || this.#results.has(local)) {
      throw new SwardError(
        isModified
          ? `"${local}" is made by this expression, so its neighbours, labels and colours cannot ` +
            "be read yet. Use a second command."
          : `"${local}" is made by this expression, so "${name}" cannot be read yet. For the new ` +
            "value, leave out the mapset; for the old one, read it before it is assigned.",
      );
    }
    const base = this.maps.baseOf(name);
    if (base !== undefined && this.#results.has(base)) {
      throw new SwardError(
        `"${name}" is a reclass of "${base}", which this expression makes. Use a second command.`,
      );
    }
  }

  #checkSize(): void {
    const count = this.#inputs.length + this.#results.size + this.writer.drawCount;
    if (count <= LIMITS.expressionArrays) return;
    throw new SwardError(
      `The expression has more than ${formatCount(LIMITS.expressionArrays)} maps and calls of ` +
        "rand(). Split it into several commands.",
    );
  }

  #apply(name: string, args: readonly Value[], symbol?: string): Value {
    if (!Object.hasOwn(FUNCTIONS, name)) {
      throw new SwardError(
        `There is no function ${name}().${suggest(name, [...Object.keys(FUNCTIONS), "if"])}`,
      );
    }
    const called = FUNCTIONS[name];
    checkArity(name, called, args.length);
    if (called.integersOnly && args.some(({ type }) => type !== "CELL")) {
      const subject = symbol ? `"${symbol}"` : `${name}()`;
      throw new SwardError(
        `${subject} takes integers only. Compare the value, or use int().`,
      );
    }
    return called.write(args, this.writer);
  }

  /** `if`, which works out only the branch that it takes. */
  #choice(args: readonly Expression[]): Value {
    checkArity("if", { arity: [1, 4] }, args.length);
    const writer = this.writer;
    const test = this.#value(args[0]).code;
    const branches = args.slice(1).map((arg) => writer.branch(() => this.#value(arg)));
    while (branches.length < 2) {
      branches.push({ statements: [], value: literal("CELL", 1 - branches.length) });
    }
    const type = widestType(branches.map(({ value }) => value.type));
    const conditions = branches.length === 3
      ? [`${test} > 0`, `${test} === 0`, `${test} < 0`]
      : [`abs(${test}) > 0`, `${test} === 0`];
    const result = writer.define(type, "NaN", "let").code;
    const arms = branches.map(({ statements, value }, index) => {
      const stored = writer.branch(() => writer.widen(value, type));
      const lines = [...statements, ...stored.statements, `${result} = ${stored.value.code};`];
      return `if (${conditions[index]}) { ${lines.join("\n")} }`;
    });
    writer.add(arms.join(" else "));
    return { type, code: result };
  }
}

function checkArity(
  name: string,
  { arity: [least, most], takesPairs }: Omit<MapcalcFunction, "write">,
  count: number,
): void {
  if (count >= least && count <= most && !(takesPairs && count % 2 === 0)) return;
  const wanted = most === Infinity
    ? `at least ${least}`
    : least === most
    ? `${least}`
    : `${least} to ${most}`;
  const arity = takesPairs
    ? "a value and then pairs of arguments"
    : `${wanted} argument${most === 1 || (least === 1 && most > 4) ? "" : "s"}`;
  throw new SwardError(`${name}() takes ${arity}, not ${count}.`);
}
