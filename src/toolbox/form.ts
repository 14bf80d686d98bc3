// A form: the questions that lead to one command line. It comes from a declaration or from a tool.
import {
  type Declaration,
  flagsOf,
  fullSummary,
  type OptionSpec,
} from "../interface/declaration.ts";
import type { ColumnType } from "../store/table/table.ts";

export const GEOMETRY_TYPES = [
  "area",
  "line",
  "point",
  "boundary",
  "centroid",
  "face",
  "kernel",
] as const;
export type GeometryType = typeof GEOMETRY_TYPES[number];

export const FILE_TYPES = ["old", "new", "multiple", "directory"] as const;

export interface FileChoice {
  readonly type?: typeof FILE_TYPES[number];
  /** Such as `*.tif`. With none, every file is offered. */
  readonly patterns: readonly string[];
}

/** What a field takes, beyond what its option declares. `vector` is the key of another field. */
export type Role =
  | { readonly is: "flag" | "value" | "text" | "new column" }
  | { readonly is: "file"; readonly choice: FileChoice }
  | { readonly is: "vector"; readonly mask?: readonly GeometryType[] }
  | { readonly is: "column"; readonly vector: string; readonly types?: readonly ColumnType[] }
  | { readonly is: "categories"; readonly vector: string }
  | { readonly is: "layer" | "geometry"; readonly vector: string };

export interface FormField {
  /** An option's name, or a flag as `-f`. */
  readonly key: string;
  readonly label: string;
  readonly tooltip?: string;
  readonly spec: OptionSpec;
  readonly role: Role;
  /** The answer to begin with. A flag that is set has `ON`. */
  readonly answer?: string;
  readonly isHidden?: boolean;
  readonly isAdvanced?: boolean;
  /** Its answer is taken from the chosen vector, unless the user gives one. */
  readonly followsVector?: boolean;
}

export interface Form {
  /** The name of the command or of the tool. */
  readonly name: string;
  readonly title: string;
  readonly command: Declaration;
  /** The words that start the command line. */
  readonly program: readonly string[];
  readonly fields: readonly FormField[];
  /** A tool asks all of its few questions. A whole command asks only for what is required. */
  readonly asksAll: boolean;
}

export const ON = "on";

export function formOfCommand(command: Declaration): Form {
  const { name, summary } = command;
  const keys = [...Object.keys(command.options), ...flagsOf(command).map(([it]) => `-${it}`)];
  const fields = keys.map((key) => declaredField(command, key));
  return { name, title: summary, command, program: [name], fields, asksAll: false };
}

/** The field for an option or a flag, as the command declares it. */
export function declaredField(command: Declaration, key: string): FormField {
  const flag = flagsOf(command).find(([letter]) => `-${letter}` === key)?.[1];
  const spec: OptionSpec = flag ?? command.options[key];
  return {
    key,
    label: fullSummary(spec) || key,
    tooltip: spec.details,
    spec,
    role: flag ? { is: "flag" } : roleOf(spec),
    isAdvanced: spec.advanced ?? (spec.noEffect ? true : undefined),
  };
}

export function roleOf({ reads, writes, columnOf, layerOf, multiple }: OptionSpec): Role {
  if (columnOf) return { is: "column", vector: columnOf };
  if (layerOf) return { is: "layer", vector: layerOf };
  if ((reads ?? writes) === "file") {
    const type = writes ? "new" : multiple ? "multiple" : "old";
    return { is: "file", choice: { type, patterns: [] } };
  }
  return { is: reads === "vector" ? "vector" : "value" };
}

export function isRequired({ spec }: FormField): boolean {
  return spec.required === true && spec.default === undefined;
}

/** A field's key as it is typed. */
export function spelled(key: string): string {
  return key.startsWith("-") ? key : `${key}=`;
}
