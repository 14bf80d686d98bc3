// Files of weights: a matrix for a moving window, and a list of maps for a series.
import { SwardError } from "../../base/errors.ts";
import { counted, parseNumber } from "../../base/numbers.ts";
import { ruleLines } from "./rule_lines.ts";

function sourceOf(file: string): string {
  return file === "-" ? "Standard input" : `"${file}"`;
}

/** `size` × `size` numbers with space between, row by row, on any number of lines. */
export function parseWeightMatrix(content: string, file: string, size: number): number[] {
  const weights = [...ruleLines(content, file)].flatMap(({ text, fail }) =>
    text.split(/\s+/).map((word) =>
      parseNumber(word) ??
        fail(`a weight is a number such as 0.5, with space before the next, not ${word}`)
    )
  );
  if (weights.length !== size * size) {
    throw new SwardError(
      `${sourceOf(file)} holds ${counted(weights.length, "weight")}, and size=${size} takes ` +
        `${size} × ${size}.`,
    );
  }
  return weights;
}

/** A map on each line, and after | any weight. */
export function parseWeightedMaps(
  content: string,
  file: string,
): { name: string; weight: number }[] {
  // Spreadsheets save empty cells as separators. A map named "end" would end a file of rules.
  const tidied = content.replace(/\|+$/gm, "").replace(/^[ \t]*(end|exit)[ \t]*$/gim, "$&|");
  const lines = ruleLines(tidied, file);
  const maps = Array.from(lines, ({ text, fail }) => {
    const [name, weightText, ...rest] = text.split("|").map((field) => field.trim());
    const weight = weightText ? parseNumber(weightText) : 1;
    if (!name || rest.length) fail("a line is a map's name, or a name, | and a weight");
    if (weight === undefined || weight < 0) return fail("the weight must be a number, 0 or more");
    return { name, weight };
  });
  if (maps.length === 0) throw new SwardError(`${sourceOf(file)} names no map.`);
  return maps;
}
