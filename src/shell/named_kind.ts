import type { Declaration } from "../interface/declaration.ts";
import { ITEM_KINDS, type ItemKind } from "../store/project/names.ts";

/** Commands such as g.copy and g.remove name the kind in the option, or in `type=`. */
export function kindByConvention(
  { name }: Declaration,
  option: string,
  given: ReadonlyMap<string, string>,
): ItemKind | undefined {
  const hint = !name.startsWith("g.") ? undefined : option === "name" ? given.get("type") : option;
  return hint ? ITEM_KINDS.find((kind) => kind.startsWith(hint) && hint.length > 2) : undefined;
}
