// The rules of r.category: VALUE and LABEL, or LOW, HIGH and LABEL, with a separator between.
import { parseNumber } from "../../base/numbers.ts";
import { type Label, withoutRepeats } from "../../store/raster/labels.ts";
import { ruleLines } from "./rule_lines.ts";

/** A tab, which is the default, gives way to another usual separator if the file has none. */
export function parseLabelRules(content: string, file: string, given: string): Label[] {
  const lines = [...ruleLines(content, file)];
  const isOpen = given === "\t" && !lines.some(({ raw }) => raw.includes("\t"));
  const separator =
    isOpen && [..."|;:,"].find((it) => lines.every(({ raw }) => raw.includes(it))) ||
    given;
  const shown = separator === "\t" ? "a tab" : JSON.stringify(separator);
  const labels = lines.map(({ raw, fail }): Label => {
    const [first, ...rest] = raw.trimStart().split(separator);
    while (rest.length > 1 && rest.at(-1)!.trim() === "") rest.pop();
    const low = rest.length ? parseNumber(unquoted(first)) : undefined;
    if (low === undefined) {
      return fail(`give a number, ${shown} and a label, or name another separator=`);
    }
    const high = rest.length > 1 ? parseNumber(unquoted(rest[0])) : undefined;
    if (high !== undefined && high < low) fail("the interval ends below its start");
    const text = unquoted(rest.slice(high === undefined ? 0 : 1).join(separator));
    return { low, high: high ?? low, text };
  });
  return withoutRepeats(labels);
}

/** A field without the quotes that a spreadsheet puts around it. */
function unquoted(field: string): string {
  const text = field.trim();
  const inside = text.slice(1, -1);
  const isQuoted = text.length > 1 && text.startsWith('"') && text.endsWith('"') &&
    !inside.replaceAll('""', "").includes('"');
  return isQuoted ? inside.replaceAll('""', '"') : text;
}
