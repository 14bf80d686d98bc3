// A declaration with the code that runs it, and the types of its arguments.
import type { Context } from "./context.ts";
import type { Declaration, FlagSpecs, OptionSpecs } from "./declaration.ts";
import type { Request } from "./parser.ts";

type ItemOf<Spec> = Spec extends { values: readonly (infer Value)[] } ? Value
  : Spec extends { values: infer Values } ? keyof Values & string
  : Spec extends { type: "integer" | "number" } ? number
  : string;

type IsList<Spec> = Spec extends { multiple: true } | { tuple: readonly string[] } ? true : false;

/** The type of an option's value, as `run` gets it. */
export type ValueOf<Spec> =
  | (IsList<Spec> extends true ? readonly ItemOf<Spec>[] : ItemOf<Spec>)
  | (Spec extends { required: true } | { default: string | number } ? never : undefined);

export interface Arguments<Options, Flags> {
  readonly options: { readonly [Name in keyof Options]: ValueOf<Options[Name]> };
  readonly flags: { readonly [Letter in keyof Flags]: boolean };
  /** With `passesRest`. */
  readonly rest?: readonly string[];
}

export interface Command<
  Options extends OptionSpecs = OptionSpecs,
  Flags extends FlagSpecs = FlagSpecs,
  Result = unknown,
> extends Declaration<Options, Flags> {
  run(args: Arguments<Options, Flags>, context: Context): Result | Promise<Result>;
  /** The result as lines for standard output. With `format=json`, `json` or the result is printed. */
  print?(result: Result, args: Arguments<Options, Flags>): Iterable<string>;
  /** The result in the shape that `format=json` prints, where that is another. */
  json?(result: Result, args: Arguments<Options, Flags>): unknown;
}

/** Any command, whatever its options and result. */
export interface AnyCommand extends Declaration {
  run(args: never, context: Context): unknown;
  print?(result: never, args: never): Iterable<string>;
  json?(result: never, args: never): unknown;
  /** For a tool of an installed GRASS. */
  readonly grassVersion?: string;
  /** In place of `run`, for a command that checks its own arguments. */
  runRequest?(request: Request, context: Context): Promise<unknown>;
}

export function defineCommand<
  const Options extends OptionSpecs,
  const Flags extends FlagSpecs = Record<never, string>,
  Result = void,
>(command: Command<Options, Flags, Result>): Command<Options, Flags, Result> {
  return command;
}
