// What g.list, g.remove, g.copy and g.rename share.
import { namePattern } from "../../src/base/name_patterns.ts";
import type { OptionSpec } from "../../src/interface/declaration.ts";
import { exclusive } from "../../src/interface/rules.ts";
import { ITEM_KINDS, type ItemKind, KIND_LABELS } from "../../src/store/project/names.ts";

export const typeOption = {
  summary: "Kinds of data",
  required: true,
  multiple: true,
  values: [...ITEM_KINDS, "all"],
  valueAliases: { rast3d: "raster_3d", "3draster": "raster_3d" },
} as const satisfies OptionSpec;

export function kindsOf(types: readonly (ItemKind | "all")[]): ItemKind[] {
  return ITEM_KINDS.filter((kind) => types.includes(kind) || types.includes("all"));
}

export const patternFlags = {
  i: "Ignore case in patterns",
  r: "Patterns are basic regular expressions, not wildcards",
  e: "Patterns are extended regular expressions, not wildcards",
} as const;

export const onePatternSyntax = exclusive("-r", "-e");

/** Whether a name matches `pattern=` and not `exclude=`. */
export function nameFilter(
  { pattern, exclude }: { readonly pattern?: string; readonly exclude?: string },
  flags: Readonly<Record<keyof typeof patternFlags, boolean>>,
): (name: string) => boolean {
  const syntax = flags.e ? "extended" : flags.r ? "basic" : "wildcards";
  const [wanted, unwanted] = [pattern, exclude].map((text) =>
    text === undefined ? undefined : namePattern(text, syntax, flags.i)
  );
  return (name) => (wanted?.test(name) ?? true) && !unwanted?.test(name);
}

type PairOption = { summary: string; multiple: true; tuple: readonly ["from", "to"] };

/** An option for each kind, which takes the old name and the new one. */
export function pairOptions(verb: string): Record<ItemKind, PairOption> {
  const option = (kind: ItemKind): PairOption => ({
    summary: `The ${KIND_LABELS[kind]} to ${verb}, and its new name`,
    multiple: true,
    tuple: ["from", "to"],
  });
  return {
    raster: option("raster"),
    raster_3d: option("raster_3d"),
    vector: option("vector"),
    region: option("region"),
    group: option("group"),
  };
}

export function* pairsOf(
  options: Readonly<Record<ItemKind, readonly string[] | undefined>>,
): Generator<[kind: ItemKind, from: string, to: string]> {
  for (const kind of ITEM_KINDS) {
    const names = options[kind] ?? [];
    for (let at = 0; at < names.length; at += 2) yield [kind, names[at], names[at + 1]];
  }
}
