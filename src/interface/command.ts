// A command is declared once. Its parser, help, forms, completion and types all derive from that.
import type { ItemKind } from "../store/project/names.ts";
import type { Context } from "./context.ts";

export type DataKind = ItemKind | "file";

export interface OptionSpec {
  readonly summary: string;
  /** More than the summary, for a form to show beside it. */
  readonly details?: string;
  /** Text, unless this says otherwise. */
  readonly type?: "integer" | "number";
  readonly required?: boolean;
  /** Takes a list, with commas between. */
  readonly multiple?: boolean;
  /** Names for the parts of one value, as `["east", "north"]`. The option gives a flat list. */
  readonly tuple?: readonly string[];
  /** As it would be typed. */
  readonly default?: string | number;
  /** The allowed values, alone or each with a summary. Users may shorten them. */
  readonly values?: readonly string[] | Readonly<Record<string, string>>;
  /** Other spellings of allowed values. */
  readonly valueAliases?: Readonly<Record<string, string>>;
  readonly range?: readonly [min: number, max: number];
  /** What the option names, if that must exist. */
  readonly reads?: DataKind;
  /** What the option names, if that is made. One that exists is refused without `--overwrite`. */
  readonly writes?: DataKind;
  /** With `writes`: the value is only the start of the names, so the command checks them itself. */
  readonly isPrefix?: boolean;
  /** The option that names the vector whose columns, or layers, this one takes. */
  readonly columnOf?: string;
  readonly layerOf?: string;
  /** Other whole names, such as those of older or later GRASS releases. */
  readonly aliases?: readonly string[];
  /** Not in GRASS 8.2, so it must not take over an abbreviation that works there. */
  readonly isNew?: boolean;
  /** Its value is left out of the journal, histories and messages. */
  readonly isSecret?: boolean;
  /** Folded away in forms. */
  readonly advanced?: boolean;
}

export interface FlagSpec {
  readonly summary: string;
  readonly details?: string;
  /** With this flag, required options may be left out. */
  readonly standsAlone?: boolean;
}

/** Names are options, or flags written as `-f`. */
export interface Rule {
  readonly kind: "exclusive" | "required" | "requires" | "requires-all" | "excludes" | "collective";
  readonly names: readonly string[];
}

export interface Example {
  readonly summary: string;
  readonly line: string;
}

export type OptionSpecs = Readonly<Record<string, OptionSpec>>;
export type FlagSpecs = Readonly<Record<string, string | FlagSpec>>;

/** All that is known of a command without running it. */
export interface Declaration<
  Options extends OptionSpecs = OptionSpecs,
  Flags extends FlagSpecs = FlagSpecs,
> {
  readonly name: string;
  /** One sentence. */
  readonly summary: string;
  readonly keywords?: readonly string[];
  /** Paragraphs for the help and the reference. */
  readonly notes?: readonly string[];
  /** In order: a first bare word goes to the first one. */
  readonly options: Options;
  readonly flags?: Flags;
  readonly rules?: readonly Rule[];
  /** GRASS's options and flag letters that Sward lacks. They are refused by name. */
  readonly unsupported?: { readonly options?: readonly string[]; readonly flags?: string };
  /** The first option is an expression, so a first word such as `a=1` is meant for it. */
  readonly takesExpression?: boolean;
  /** It does more than read and write the project, so it fails after a conflict and is not run again. */
  readonly runsOnce?: boolean;
  /** An option that may name a file, to which the result is then printed. */
  readonly printsTo?: string;
  readonly examples?: readonly Example[];
}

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

export type OptionValue = string | number | readonly (string | number)[];

/** Arguments of a command that is not known when the program is compiled. */
export interface LooseArguments {
  readonly options: Readonly<Record<string, OptionValue | undefined>>;
  readonly flags: Readonly<Record<string, boolean>>;
}

/** Any command, whatever its options and result. */
export interface AnyCommand extends Declaration {
  run(args: never, context: Context): unknown;
  print?(result: never, args: never): Iterable<string>;
  json?(result: never, args: never): unknown;
}

export function defineCommand<
  const Options extends OptionSpecs,
  const Flags extends FlagSpecs = Record<never, string>,
  Result = void,
>(command: Command<Options, Flags, Result>): Command<Options, Flags, Result> {
  return command;
}

export function takesSecrets({ options }: Declaration): boolean {
  return Object.values(options).some((spec) => spec.isSecret);
}

export function allowedValues({ values }: OptionSpec): readonly string[] | undefined {
  return values && (Array.isArray(values) ? values : Object.keys(values));
}

/** The summary of one allowed value, if it has one. */
export function valueSummary({ values }: OptionSpec, value: string): string | undefined {
  return Array.isArray(values)
    ? undefined
    : (values as Record<string, string> | undefined)?.[value];
}

export function flagsOf({ flags = {} }: Declaration): [letter: string, spec: FlagSpec][] {
  return Object.entries(flags).map((
    [letter, spec],
  ) => [letter, typeof spec === "string" ? { summary: spec } : spec]);
}
