/** `@` reads a label as a number; the others read a colour channel or a grey level. */
export type Modifier = "" | "@" | "#" | "r#" | "g#" | "b#" | "y#" | "i#";

export type Offset = readonly [row: number, col: number, depth: number];

export type Expression =
  | { readonly kind: "number"; readonly type: "CELL" | "FCELL" | "DCELL"; readonly value: number }
  /** A variable, or else a map. */
  | {
    readonly kind: "name";
    readonly name: string;
    readonly modifier: Modifier;
    readonly offset?: Offset;
  }
  | {
    readonly kind: "call";
    readonly name: string;
    readonly args: readonly Expression[];
    readonly symbol?: string;
  }
  /** Operators that group to the left, kept flat so that a sum of thousands of maps is not deep. */
  | { readonly kind: "chain"; readonly first: Expression; readonly rest: readonly Link[] }
  | { readonly kind: "binding"; readonly name: string; readonly value: Expression };

export interface Link {
  /** The function that the operator stands for. */
  readonly name: string;
  readonly symbol: string;
  readonly operand: Expression;
}

export interface Statement {
  /** A binding here makes a map. Anything else only sets variables. */
  readonly expression: Expression;
  /** As it was typed. */
  readonly text: string;
}
