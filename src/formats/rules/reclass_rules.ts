// The rules of r.reclass, as in `1 3 thru 5 = 2 forest` and `* = NULL`.
import type { ReclassRules } from "../../analysis/raster/reclassify.ts";
import { parseNumber } from "../../base/numbers.ts";
import type { ValueRange } from "../../base/ranges.ts";
import { MAX_CELL, NULL_CELL } from "../../grid/cells.ts";
import { noRules, type RuleLine, ruleLines } from "./rule_lines.ts";

/** `isRounded` says that a number had a fraction. */
export function parseReclassRules(
  content: string,
  file: string,
): ReclassRules & { isRounded: boolean } {
  const rules: ReclassRules["rules"][number][] = [];
  let others: ReclassRules["others"];
  let isRounded = false;
  const cellOf = (word: string, fail: RuleLine["fail"]): number => {
    const value = parseNumber(word) ?? fail("a rule is written as in: 1 3 thru 5 = 2 label");
    const cell = Math.trunc(value < 0 ? value - 0.5 : value + 0.5) + 0;
    if (Math.abs(cell) > MAX_CELL) fail(`a value must be within ±${MAX_CELL}`);
    isRounded ||= cell !== value;
    return cell;
  };
  for (const { text, fail } of ruleLines(content, file)) {
    const equals = text.indexOf("=");
    if (equals < 0) fail("it has no =. A rule is written as in: 1 3 thru 5 = 2 label");
    const [left, right] = [text.slice(0, equals).trim(), text.slice(equals + 1).trim()];
    const [target] = right.split(/\s/, 1);
    const label = right.slice(target.length).trim();
    if (target === "*") {
      if (left !== "*") fail("only the rule * = * can keep values as they are");
      others = "kept";
      continue;
    }
    const value = /^null$/i.test(target) ? NULL_CELL : cellOf(target, fail);
    if (left === "*") {
      others = { value, label };
      continue;
    }
    const words = left.replace(/thru/gi, " thru ").split(/\s+/).filter((word, i) => word || !i);
    const ranges: ValueRange[] = [];
    for (let at = 0; at < words.length; at++) {
      const first = cellOf(words[at], fail);
      const last = words[at + 1] === "thru" ? cellOf(words[at += 2] ?? "", fail) : first;
      ranges.push([Math.min(first, last), Math.max(first, last)]);
    }
    rules.push({ ranges, value, label });
  }
  if (rules.length === 0 && !others) throw noRules(file, "1 thru 5 = 1 low");
  return { rules, others, isRounded };
}
