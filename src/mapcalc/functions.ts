// The functions and operators of the language, but for `if`, which the compiler branches on.
import { type CellType, widestType } from "../grid/cells.ts";
import { anyNull, type CodeWriter, literal, type Value } from "./code_writer.ts";

export interface MapcalcFunction {
  readonly arity: readonly [min: number, max: number];
  readonly integersOnly?: boolean;
  /** After its first argument it takes pairs. */
  readonly takesPairs?: boolean;
  write(args: readonly Value[], writer: CodeWriter): Value;
}

type Write = MapcalcFunction["write"];
type WritePair = (a: Value, b: Value, writer: CodeWriter) => Value;

const MANY = Infinity;
const RADIANS = Math.PI / 180;
const DEGREES = 180 / Math.PI;

/** Raises all arguments to the widest of their types first. */
function levelled(min: number, max: number, write: Write): MapcalcFunction {
  return {
    arity: [min, max],
    write(args, writer) {
      const type = widestType(args.map((arg) => arg.type));
      return write(args.map((arg) => writer.widen(arg, type)), writer);
    },
  };
}

function folded(min: number, max: number, write: WritePair): MapcalcFunction {
  return levelled(min, max, (args, writer) => args.reduce((a, b) => write(a, b, writer)));
}

/** An operator whose code gives a result of its operands' type. */
function binary(code: (a: string, b: string, type: CellType) => string): MapcalcFunction {
  return folded(2, 2, (a, b, writer) => writer.narrow(a.type, code(a.code, b.code, a.type)));
}

function arithmetic(symbol: "+" | "-" | "*", max: number): MapcalcFunction {
  return folded(max === MANY ? 1 : 2, max, (a, b, writer) => {
    const code = `${a.code} ${symbol} ${b.code}`;
    if (a.type !== "CELL") return writer.narrow(a.type, code);
    return writer.wrap([a, b], symbol === "*" ? `imul(${a.code}, ${b.code})` : code);
  });
}

function division(symbol: "/" | "%"): MapcalcFunction {
  return binary((a, b) => `${b} === 0 ? NaN : ${a} ${symbol} ${b}`);
}

function comparison(symbol: string): MapcalcFunction {
  const write: WritePair = (a, b, writer) =>
    writer.define("CELL", `${anyNull([a, b])} ? NaN : ${a.code} ${symbol} ${b.code} ? 1 : 0`);
  return folded(2, 2, write);
}

function bitwise(symbol: string, max: number): MapcalcFunction {
  const write: WritePair = (a, b, writer) => writer.wrap([a, b], `${a.code} ${symbol} ${b.code}`);
  return { ...folded(max === MANY ? 1 : 2, max, write), integersOnly: true };
}

/** `decisive` is the truth value that settles the result. With `outranksNull`, it does so despite nulls. */
function logic(decisive: 0 | 1, outranksNull: boolean): MapcalcFunction {
  return {
    arity: [1, MANY],
    integersOnly: true,
    write(args, writer) {
      const settled = args.map(({ code }) => decisive ? `abs(${code}) > 0` : `${code} === 0`).join(
        " || ",
      );
      const [first, second] = [`${settled} ? ${decisive}`, `${anyNull(args)} ? NaN`];
      return writer.define(
        "CELL",
        `${outranksNull ? `${first} : ${second}` : `${second} : ${first}`} : ${1 - decisive}`,
      );
    },
  };
}

function single(type: CellType | "same", code: (x: string) => string): MapcalcFunction {
  return {
    arity: [1, 1],
    write: ([x], writer) => writer.narrow(type === "same" ? x.type : type, code(x.code)),
  };
}

/** A function of doubles, with one form for each number of arguments from 1. */
function real(...forms: ((x: string, y: string) => string)[]): MapcalcFunction {
  return {
    arity: [1, forms.length],
    write: (args, writer) =>
      writer.define("DCELL", forms[args.length - 1](args[0].code, args[1]?.code)),
  };
}

function extreme(name: "min" | "max", skipsNulls: boolean): MapcalcFunction {
  return folded(1, MANY, ({ type, code: a }, { code: b }, writer) => {
    const beats = `${b} ${name === "min" ? "<" : ">"} ${a}`;
    return writer.define(
      type,
      `${beats} || ${skipsNulls ? `${a} !== ${a}` : `${b} !== ${b}`} ? ${b} : ${a}`,
    );
  });
}

function ranked(name: "median" | "mode", skipsNulls: boolean): MapcalcFunction {
  return levelled(
    1,
    MANY,
    (args, writer) => writer.narrow(args[0].type, `${name}(${writer.list(args)}, ${skipsNulls})`),
  );
}

function polyline(order: (points: readonly Value[]) => Value[]): MapcalcFunction {
  return {
    arity: [3, MANY],
    takesPairs: true,
    write: ([x, ...points], writer) =>
      writer.define("DCELL", `graph(${writer.list([x, ...order(points)])})`),
  };
}

/** A fact about the current cell or the region; the loop defines the names that these use. */
function fact(type: CellType, code: string): MapcalcFunction {
  return { arity: [0, 0], write: (_, writer) => writer.define(type, code) };
}

export const FUNCTIONS: Readonly<Record<string, MapcalcFunction>> = {
  add: arithmetic("+", MANY),
  sub: arithmetic("-", 2),
  mul: arithmetic("*", MANY),
  div: division("/"),
  mod: division("%"),
  pow: binary((a, b, type) => `${type === "CELL" ? "integerPower" : "realPower"}(${a}, ${b})`),
  neg: single("same", (x) => `-${x}`),
  abs: single("same", (x) => `abs(${x})`),
  ceil: single("same", (x) => `ceil(${x})`),
  floor: single("same", (x) => `floor(${x})`),
  int: single("CELL", (x) => x),
  float: single("FCELL", (x) => x),
  double: single("DCELL", (x) => x),
  round: {
    arity: [1, 3],
    write([x, step = literal("CELL", 1), start = literal("CELL", 0)], writer) {
      const code =
        `floor((${x.code} - ${start.code}) / ${step.code} + 0.5) * ${step.code} + ${start.code}`;
      return writer.narrow(widestType([step.type, start.type]), code);
    },
  },

  eq: comparison("==="),
  ne: comparison("!=="),
  gt: comparison(">"),
  ge: comparison(">="),
  lt: comparison("<"),
  le: comparison("<="),
  and: logic(0, false),
  or: logic(1, false),
  and2: logic(0, true),
  or2: logic(1, true),
  not: { ...single("CELL", (x) => `${x} !== ${x} ? NaN : ${x} === 0 ? 1 : 0`), integersOnly: true },
  isnull: single("CELL", (x) => `${x} !== ${x} ? 1 : 0`),
  bitand: bitwise("&", MANY),
  bitor: bitwise("|", MANY),
  xor: bitwise("^", MANY),
  shiftl: bitwise("<<", 2),
  shiftr: bitwise(">>", 2),
  shiftru: bitwise(">>>", 2),
  bitnot: {
    arity: [1, 1],
    integersOnly: true,
    write: ([x], writer) => writer.wrap([x], `~${x.code}`),
  },

  sqrt: real((x) => `sqrt(${x})`),
  exp: real((x) => `exp(${x})`, (x, y) => `realPower(${x}, ${y})`),
  log: real(
    (x) => `${x} > 0 ? log(${x}) : NaN`,
    (x, y) => `${x} > 0 && ${y} > 0 ? log(${x}) / log(${y}) : NaN`,
  ),
  sin: real((x) => `sin(${x} * ${RADIANS})`),
  cos: real((x) => `cos(${x} * ${RADIANS})`),
  tan: real((x) => `tan(${x} * ${RADIANS})`),
  asin: real((x) => `${DEGREES} * asin(${x})`),
  acos: real((x) => `${DEGREES} * acos(${x})`),
  atan: real((x) => `${DEGREES} * atan(${x})`, (x, y) => `bearing(${x}, ${y})`),

  min: extreme("min", false),
  max: extreme("max", false),
  nmin: extreme("min", true),
  nmax: extreme("max", true),
  median: ranked("median", false),
  nmedian: ranked("median", true),
  mode: ranked("mode", false),
  nmode: ranked("mode", true),
  graph: polyline((points) => [...points]),
  graph2: polyline((points) =>
    points.map((_, i) => points[(i >> 1) + (i % 2) * points.length / 2])
  ),
  eval: { arity: [1, MANY], write: (args) => args.at(-1)! },
  rand: levelled(2, 2, ([{ type, code: a }, { code: b }], writer) => {
    const draw = `draws${writer.drawCount++}[i]`;
    if (type === "CELL") return writer.define(type, `randomInteger(${draw}, ${a}, ${b})`);
    return writer.narrow(
      type,
      `min(${a}, ${b}) + ${draw} * ${writer.narrow(type, `abs(${a} - ${b})`).code}`,
    );
  }),

  null: fact("CELL", "NaN"),
  row: fact("CELL", "row + 1"),
  col: fact("CELL", "col + 1"),
  depth: fact("CELL", "depth + 1"),
  nrows: fact("CELL", "rows"),
  ncols: fact("CELL", "cols"),
  ndepths: fact("CELL", "depths"),
  x: fact("DCELL", "eastings[col]"),
  y: fact("DCELL", "north - (rowsAbove + row + 0.5) * nsres"),
  z: fact("DCELL", "bottom + (depth + 0.5) * tbres"),
  ewres: fact("DCELL", "ewres"),
  nsres: fact("DCELL", "nsres"),
  tbres: fact("DCELL", "tbres"),
  area: fact("DCELL", "areas[row - firstRow]"),
};
