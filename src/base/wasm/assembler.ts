// Just enough of WebAssembly's binary format to write numeric loops as typed expressions.

const TYPE_CODES = { i32: 0x7f, f64: 0x7c, f64x2: 0x7b } as const;
type ValueType = keyof typeof TYPE_CODES;

/** Instructions that leave one value of the type on the stack, or none. */
export interface Code<Type extends ValueType | "void" = "void"> {
  readonly type: Type;
  readonly bytes: readonly number[];
}

export interface Variable<Type extends ValueType> extends Code<Type> {
  set(value: Code<Type>): Code;
}

export type Integer = Code<"i32"> | number;
export type Declare = <Type extends ValueType>(type: Type) => Variable<Type>;

function code<Type extends ValueType | "void">(
  type: Type,
  operands: readonly (Code<ValueType | "void"> | number)[],
  ...opcodes: number[]
): Code<Type> {
  const pushed = operands.flatMap((it) => typeof it === "number" ? [0x41, ...leb(it)] : it.bytes);
  return { type, bytes: [...pushed, ...opcodes] };
}

/** LEB128 of a number from 0 up, in a form that reads the same as signed and as unsigned. */
function leb(value: number): number[] {
  return value < 0x40 ? [value] : [value & 0x7f | 0x80, ...leb(value >> 7)];
}

export const i32 = {
  of: (value: Integer) => code("i32", [value]),
  add: (a: Integer, b: Integer) => code("i32", [a, b], 0x6a),
  multiply: (a: Integer, b: Integer) => code("i32", [a, b], 0x6c),
  shiftRight: (a: Integer, bits: Integer) => code("i32", [a, bits], 0x76),
  load: (address: Code<"i32">, offset: number) => code("i32", [address], 0x28, 2, ...leb(offset)),
  atMost: (a: Integer, b: Integer) => code("i32", [a, b], 0x4c),
};

/** Arithmetic on one double or on two at once, so that a loop and its remainder share a source. */
export interface Lanes<Type extends "f64" | "f64x2"> {
  readonly type: Type;
  readonly width: number;
  /** Addresses and offsets are in bytes. */
  load(address: Code<"i32">, offset?: number): Code<Type>;
  store(address: Code<"i32">, offset: number, value: Code<Type>): Code;
  /** The double in every lane. */
  spread(value: Code<"f64">): Code<Type>;
  /** The double at the address, in every lane. */
  loadSpread(address: Code<"i32">): Code<Type>;
  add(a: Code<Type>, b: Code<Type>): Code<Type>;
  subtract(a: Code<Type>, b: Code<Type>): Code<Type>;
  multiply(a: Code<Type>, b: Code<Type>): Code<Type>;
}

const ALIGN_8 = 3;
const SIMD = 0xfd;

export const ZERO: Code<"f64"> = code("f64", [], 0x44, ...new Uint8Array(8));

export const single: Lanes<"f64"> = {
  type: "f64",
  width: 1,
  load: (address, offset = 0) => code("f64", [address], 0x2b, ALIGN_8, ...leb(offset)),
  store: (address, offset, value) => code("void", [address, value], 0x39, ALIGN_8, ...leb(offset)),
  spread: (value) => value,
  loadSpread: (address) => single.load(address),
  add: (a, b) => code("f64", [a, b], 0xa0),
  subtract: (a, b) => code("f64", [a, b], 0xa1),
  multiply: (a, b) => code("f64", [a, b], 0xa2),
};

export const pair: Lanes<"f64x2"> = {
  type: "f64x2",
  width: 2,
  load: (address, offset = 0) => code("f64x2", [address], SIMD, 0x00, ALIGN_8, ...leb(offset)),
  store: (address, offset, value) =>
    code("void", [address, value], SIMD, 0x0b, ALIGN_8, ...leb(offset)),
  spread: (value) => code("f64x2", [value], SIMD, 0x14),
  loadSpread: (address) => code("f64x2", [address], SIMD, 0x0a, ALIGN_8, 0),
  add: (a, b) => code("f64x2", [a, b], SIMD, ...leb(0xf0)),
  subtract: (a, b) => code("f64x2", [a, b], SIMD, ...leb(0xf1)),
  multiply: (a, b) => code("f64x2", [a, b], SIMD, ...leb(0xf2)),
};

/** Of each lane. Neither value may be NaN. */
export function lesser(a: Code<"f64x2">, b: Code<"f64x2">): Code<"f64x2"> {
  return code("f64x2", [a, b], SIMD, ...leb(0xf6));
}

export function greater(a: Code<"f64x2">, b: Code<"f64x2">): Code<"f64x2"> {
  return code("f64x2", [a, b], SIMD, ...leb(0xf7));
}

export function sumOfLanes(value: Variable<"f64x2">): Code<"f64"> {
  const lane = (index: number) => code("f64", [value], SIMD, 0x21, index);
  return single.add(lane(0), lane(1));
}

export function sequence(...steps: Code[]): Code {
  return code("void", steps);
}

export function repeatWhile(condition: Code<"i32">, ...body: Code[]): Code {
  const [IF, LOOP, NO_RESULT, BRANCH_IF, END] = [0x04, 0x03, 0x40, 0x0d, 0x0b];
  return sequence(
    code("void", [condition], IF, NO_RESULT, LOOP, NO_RESULT),
    code("void", [...body, condition], BRANCH_IF, 0, END, END),
  );
}

export interface Routine {
  readonly signature: readonly number[];
  readonly body: readonly number[];
}

/** A function. If the last step that `write` gives has a value, that is its result. */
export function routine<const Types extends readonly ValueType[]>(
  types: Types,
  write: (
    parameters: { [Index in keyof Types]: Variable<Types[Index]> },
    declare: Declare,
  ) => [...Code[], Code<"f64" | "void">],
): Routine {
  const declared: number[] = [];
  const declare: Declare = (type) => {
    const index = leb(declared.push(TYPE_CODES[type]) - 1);
    return {
      ...code(type, [], 0x20, ...index),
      set: (value) => code("void", [value], 0x21, ...index),
    };
  };
  const steps = write(types.map(declare) as Parameters<typeof write>[0], declare);
  const parameters = declared.slice(0, types.length).map((type) => [type]);
  const locals = declared.slice(types.length).map((type) => [1, type]);
  const results = steps.at(-1)?.type === "f64" ? [[TYPE_CODES.f64]] : [];
  return {
    signature: [0x60, ...list(parameters), ...list(results)],
    body: [...list(locals), ...code("void", steps, 0x0b).bytes],
  };
}

/** A module that exports the routines, and imports its memory as `env.memory`. */
export function assemble(routines: Readonly<Record<string, Routine>>): Uint8Array<ArrayBuffer> {
  const [names, all] = [Object.keys(routines), Object.values(routines)];
  const text = (name: string) => sized([...new TextEncoder().encode(name)]);
  const section = (id: number, items: (readonly number[])[]) => [id, ...sized(list(items))];
  const [TYPES, IMPORTS, FUNCTIONS, EXPORTS, BODIES] = [1, 2, 3, 7, 10];
  const magicAndVersion = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const memoryOfAnySize = [0x02, 0x00, 0];
  return new Uint8Array([
    ...magicAndVersion,
    ...section(TYPES, all.map(({ signature }) => signature)),
    ...section(IMPORTS, [[...text("env"), ...text("memory"), ...memoryOfAnySize]]),
    ...section(FUNCTIONS, all.map((_, index) => leb(index))),
    ...section(EXPORTS, names.map((name, index) => [...text(name), 0x00, ...leb(index)])),
    ...section(BODIES, all.map(({ body }) => sized(body))),
  ]);
}

function list(items: readonly (readonly number[])[]): number[] {
  return [...leb(items.length), ...items.flat()];
}

function sized(bytes: readonly number[]): number[] {
  return [...leb(bytes.length), ...bytes];
}
