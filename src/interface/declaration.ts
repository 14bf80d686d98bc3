// A command is declared once. Its parser, help, forms, completion and types all derive from that.
import type { ItemKind } from "../store/project/names.ts";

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
  /** Allowed values that are not in GRASS 8.2. As with `isNew`, its abbreviations stay. */
  readonly newValues?: readonly string[];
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
  /** The aliases are an older GRASS's. They bring a warning, unless they are abbreviations too. */
  readonly areAliasesOld?: boolean;
  /** Not in GRASS 8.2, so it must not take over an abbreviation that works there. */
  readonly isNew?: boolean;
  /** Its value is left out of the journal, histories and messages. */
  readonly isSecret?: boolean;
  /** Why it does nothing here. It is accepted so that GRASS's scripts run, and the help says so. */
  readonly noEffect?: string;
  /** Folded away in forms. */
  readonly advanced?: boolean;
}

export interface FlagSpec {
  readonly summary: string;
  readonly details?: string;
  /** As for an option. */
  readonly noEffect?: string;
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

/** What batches and replay files need to know of a command. */
export interface Traits {
  /** How many cells it looks past the one that it makes. Without this, it may need the whole region. */
  readonly reach?: number | ((args: LooseArguments) => number);
  /** What goes wrong if it runs once for each tile, as the end of a sentence that starts with its name. */
  readonly tileHazard?: (args: LooseArguments) => string | undefined;
  /** Whether it leaves the colours of a map that it changes, or fits them to the whole map's values. */
  readonly colors?: "keeps" | "fits";
  /** False if it acts on the session or the screen, and makes nothing that a replay should repeat. */
  readonly isReplayed?: boolean;
  /** False if it only serves a script, and is of no interest in the history. */
  readonly isJournalled?: boolean;
  readonly switchesMapset?: boolean;
  /** Its standard input, as the journal has it, is a session file. */
  readonly runsScript?: boolean;
  /** Its words without those later spellings that GRASS 8.2 would refuse. */
  readonly inGrassSpelling?: (words: readonly string[]) => string[];
}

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
  /** Old options that are no mere renaming: the texts of today's options that each stands for. */
  readonly oldOptions?: Readonly<Record<string, (text: string) => Record<string, string>>>;
  /** GRASS's options and flag letters that Sward lacks. They are refused by name. */
  readonly unsupported?: { readonly options?: readonly string[]; readonly flags?: string };
  /** The first option is an expression, so a first word such as `a=1` is meant for it. */
  readonly takesExpression?: boolean;
  /** The first word that is no flag is the first option, and all later words go to `run` unread. */
  readonly passesRest?: boolean;
  readonly traits?: Traits;
  /** It does more than read and write the project, so it fails after a conflict and is not run again. */
  readonly runsOnce?: boolean;
  /** An option that may name a file, to which the result is then printed. */
  readonly printsTo?: string;
  readonly examples?: readonly Example[];
}

export type OptionValue = string | number | readonly (string | number)[];

/** Arguments of a command that is not known when the program is compiled. */
export interface LooseArguments {
  readonly options: Readonly<Record<string, OptionValue | undefined>>;
  readonly flags: Readonly<Record<string, boolean>>;
  readonly rest?: readonly string[];
  /** About the words, for the command's log. */
  readonly warnings?: readonly string[];
}

/** With those of its family: general commands make no cells, and display commands no maps. */
export function traitsOf({ name, traits }: Pick<Declaration, "name" | "traits">): Traits {
  return {
    reach: name.startsWith("g.") ? 0 : undefined,
    isReplayed: !name.startsWith("d."),
    ...traits,
  };
}

/** The summary, and that it has no effect if that is so. */
export function fullSummary({ summary, noEffect }: FlagSpec): string {
  return noEffect ? `${summary}. Accepted for compatibility, with no effect: ${noEffect}` : summary;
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
