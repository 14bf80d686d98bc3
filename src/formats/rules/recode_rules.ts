// The rules of r.recode, as in `0:100:0.0:1.0`, `100:200:2` and `200:*:3`.
import type { RecodeRule } from "../../analysis/raster/recoding.ts";
import { parseNumber } from "../../base/numbers.ts";
import { MAX_CELL } from "../../grid/cells.ts";
import { noRules, ruleLines } from "./rule_lines.ts";

export interface RecodeRules {
  /** A later rule wins. */
  readonly rules: readonly RecodeRule[];
  /** Whether an integer map would lose some of the new values. */
  readonly givesReals: boolean;
  /** The rules as they were written. */
  readonly lines: readonly string[];
}

const FORM = "a rule is written as low:high:new or low:high:new_low:new_high";
/** A comment, or words after the last number. */
const REMARK = /\s*#.*|(?<=[\d.])\s+\p{L}[^:]*$/u;

export function parseRecodeRules(content: string, file: string): RecodeRules {
  const [above, below, closed]: RecodeRule[][] = [[], [], []];
  const lines: string[] = [];
  let givesReals = false;
  for (const { text, fail } of ruleLines(content, file)) {
    const words = text.replace(REMARK, "").split(":").map((word) => word.trim());
    if (words.length < 3 || words.length > 4) fail(FORM);
    const [low, high, newLow, newHigh = newLow] = words.map((word, i) =>
      word === "*" && i < 2
        ? (i ? Infinity : -Infinity)
        : parseNumber(word) ?? fail(`"${word}" is not a number; ${FORM}`)
    );
    const isRamp = newLow !== newHigh;
    if (isRamp && !Number.isFinite(high - low)) fail("a range that ends in * takes one new value");
    givesReals ||= [newLow, newHigh].some((it) => it % 1 !== 0 || Math.abs(it) > MAX_CELL) ||
      (isRamp && words.slice(2).some((word) => word.includes(".")));
    (high === Infinity ? above : low === -Infinity ? below : closed).push(
      low <= high
        ? { low, high, newLow, newHigh }
        : { low: high, high: low, newLow: newHigh, newHigh: newLow },
    );
    lines.push(text);
  }
  if (lines.length === 0) throw noRules(file, "0:100:1");
  return { rules: [...above, ...below, ...closed], givesReals, lines };
}
