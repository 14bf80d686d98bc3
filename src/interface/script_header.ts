// The `#%` comments in which GRASS scripts declare their options.
import { SwardError } from "../base/errors.ts";
import { parseNumber } from "../base/numbers.ts";
import type { DataKind, Declaration, FlagSpec, OptionSpec, Rule } from "./declaration.ts";
import { STANDARD_PARAMETERS } from "./script_standards.ts";

type Fields = Record<string, string | undefined>;

/** By the element of a `gisprompt`. */
export const KINDS: Readonly<Record<string, DataKind>> = {
  cell: "raster",
  grid3: "raster_3d",
  vector: "vector",
  windows: "region",
  group: "group",
  file: "file",
  bin: "file",
};
export const RULE_KINDS = [
  "exclusive",
  "required",
  "requires",
  "requires-all",
  "excludes",
  "collective",
] as const;

/** GRASS takes the old names of these options in scripts too. */
const OLD_NAMES: ReadonlyMap<string | undefined, string> = new Map([
  ["separator", "fs"],
  ["null_value", "nv"],
  ["dtime", "dt"],
  ["precision", "dp"],
]);

/** Values are left as text for the script, so numbers are checked and lists are not split. */
export function declarationOfScript(text: string, name: string): Declaration {
  const options: Record<string, OptionSpec> = {};
  const flags: Record<string, FlagSpec> = {};
  const rules: Rule[] = [];
  let module: Fields = {};
  let block: { kind: string; fields: Fields } | undefined;
  for (const [index, line] of text.split("\n").entries()) {
    const [, word, rest] = /^# ?%\s*([\w-]+)\s*:?\s*(.*?)\s*$/.exec(line) ?? [];
    if (word === undefined) continue;
    const key = word.toLowerCase();
    const fail = (cause: string): never => {
      throw new SwardError(`${name}:${index + 1}: ${cause}.`);
    };
    if (!block) {
      if (!["module", "option", "flag", "rules"].includes(key)) fail(`"${word}" starts no block`);
      const standard = rest ? STANDARD_PARAMETERS[rest] ?? fail(`${rest} is not supported`) : {};
      block = { kind: key, fields: { ...standard } };
    } else if (key === "end") {
      const { kind, fields } = block;
      if (kind === "module") module = fields;
      else if (kind === "option") {
        options[fields.key ?? fail("the option has no key")] = optionOf(fields);
      } else if (kind === "flag") {
        flags[fields.key ?? fail("the flag has no key")] = {
          summary: summaryOf(fields),
          details: fields.label && fields.description,
          standsAlone: isYes(fields.suppress_required),
        };
      }
      block = undefined;
    } else if (block.kind === "rules") {
      const kind = RULE_KINDS.find((kind) => kind === key.replace("_", "-")) ??
        fail(`"${word}" is no rule`);
      rules.push({ kind, names: rest.split(/\s*,\s*/) });
    } else if (key.startsWith("keyword")) {
      block.fields.keywords = [block.fields.keywords ?? [], rest].flat().join(",");
    } else block.fields[key] = rest === "{NULL}" ? undefined : rest;
  }
  return {
    name,
    summary: summaryOf(module),
    keywords: module.keywords?.split(/\s*,\s*/),
    options,
    flags,
    rules,
  };
}

function optionOf(fields: Fields): OptionSpec {
  const type = ({ integer: "integer", double: "number" } as const)[
    fields.type?.toLowerCase() as "integer" | "double"
  ];
  const [age, element] = fields.gisprompt?.split(",") ?? [];
  const [, low, high] = (type && /^(-?[\d.]*)-(-?[\d.]*)$/.exec(fields.options ?? "")) || [];
  const parts = fields.key_desc?.split(",") ?? [];
  const oldName = OLD_NAMES.get(fields.key);
  return {
    ...oldName && { aliases: [oldName], areAliasesOld: true },
    summary: summaryOf(fields),
    details: fields.label && fields.description,
    type,
    required: isYes(fields.required),
    multiple: isYes(fields.multiple),
    tuple: parts.length > 1 ? parts : undefined,
    default: fields.answer || undefined,
    range: low === undefined
      ? undefined
      : [parseNumber(low) ?? -Infinity, parseNumber(high) ?? Infinity],
    values: low === undefined ? valuesOf(fields) : undefined,
    [age === "new" ? "writes" : "reads"]: KINDS[element],
  };
}

/** `descriptions` holds each value and then its text, with semicolons between. */
function valuesOf({ options, descriptions }: Fields): OptionSpec["values"] {
  const values = options?.split(/\s*,\s*/);
  if (!values || !descriptions) return values;
  const parts = descriptions.split(/\s*;\s*/);
  const textOf = (value: string): string =>
    parts.find((_, i) => i % 2 === 1 && parts[i - 1] === value) ?? "";
  return Object.fromEntries(values.map((value) => [value, textOf(value)]));
}

function summaryOf({ label, description }: Fields): string {
  return label ?? description ?? "";
}

function isYes(text = ""): boolean {
  return /^yes/i.test(text);
}
