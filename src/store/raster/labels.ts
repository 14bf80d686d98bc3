// The `cats` file of a 2D or 3D raster: its title, and the labels of its values.
import { formatFixed, formatTrimmed, parseNumber } from "../../base/numbers.ts";
import { MAX_CELL } from "../../grid/cells.ts";
import { intervalLookup } from "../../grid/intervals.ts";
import { oneLine } from "../project/key_file.ts";

export interface Label {
  readonly low: number;
  /** Equal to `low`, unless the label is of an interval. */
  readonly high: number;
  readonly text: string;
}

export interface Labels {
  readonly title: string;
  readonly entries: readonly Label[];
  /** The number in the file's first line. A higher labelled value takes its place. */
  readonly highest?: number;
  /** For values with no entry: `$1` is m1 × value + a1 and `$2` is m2 × value + a2. */
  readonly template?: { readonly text: string; readonly coefficients: readonly number[] };
}

export const NO_LABELS: Labels = { title: "", entries: [] };

export function parseLabels(text: string, isInteger: boolean): Labels {
  const [count = "", title = "", ...rest] = text.split("\n");
  // The oldest files have a bare count, and no lines for the template.
  const [template = "", coefficients = ""] = count.startsWith("#") ? rest.splice(0, 2) : [];
  const entries = rest.flatMap((line): Label[] => {
    const [first, ...parts] = line.split(":");
    const low = parseNumber(first);
    if (low === undefined) return [];
    const second = parts.length < 2 ? undefined : parseNumber(parts[0]);
    const isText = isInteger && !(Number.isInteger(second) && second! >= low);
    const high = isText ? undefined : second;
    const label = trimmed(parts.slice(high === undefined ? 0 : 1).join(":"));
    return [{ low, high: high ?? low, text: label }];
  });
  const factors = coefficients.trim().split(/\s+/).map((word) => parseNumber(word) ?? 0);
  const hasTemplate = template.trim() !== "" || factors.some((factor) => factor !== 0);
  const highest = Number(/-?\d+/.exec(count)?.[0] ?? 0);
  return {
    title: trimmed(title),
    // As in GRASS, a label above the count raises it, but for the oldest files.
    highest: count.startsWith("#") ? highestCategory({ title, entries, highest }) : highest,
    entries,
    template: hasTemplate ? { text: template, coefficients: factors } : undefined,
  };
}

export function formatLabels(labels: Labels, isInteger: boolean): string {
  const { title, template } = labels;
  const entries = isInteger ? labels.entries.toSorted((a, b) => a.low - b.low) : labels.entries;
  const lines = entries.filter(({ text }) => text !== "" || template?.text).map(
    ({ low, high, text }) => {
      const values = low === high ? [low] : [low, high];
      return [...values.map((value) => formatTrimmed(value, 10)), trimmed(oneLine(text))].join(":");
    },
  );
  return [
    `# ${highestCategory(labels)} categories`,
    oneLine(title),
    oneLine(template?.text ?? ""),
    [0, 1, 2, 3].map((i) => coefficientText(template?.coefficients[i] ?? 0)).join(" "),
    ...lines,
    "",
  ].join("\n");
}

/** A no-break space stays, since in some code pages its byte is a letter. */
function trimmed(text: string): string {
  return text.replace(/^[ \t]+|[ \t]+$/g, "");
}

/** Two decimals as in GRASS, or all of them where two would change the number. */
function coefficientText(value: number): string {
  const text = formatFixed(value, 2);
  return Number(text) === value ? text : `${value}`;
}

function highestCategory({ entries, highest = 0 }: Labels): number {
  return entries.reduce(
    (max, { high }) => Math.max(max, Math.min(MAX_CELL, Math.trunc(high))),
    highest,
  );
}

/** What GRASS reports as a stored map's number of categories. */
export function categoryCount(labels: Labels): number {
  const { highest = 0 } = labels;
  return highest >= 0 ? highest : Math.max(0, highestCategory(labels));
}

/** One entry for each value or interval: the last that was given. */
export function withoutRepeats(entries: readonly Label[]): Label[] {
  return [...new Map(entries.map((entry) => [`${entry.low}:${entry.high}`, entry])).values()];
}

/** A function that gives the label of a value, or "" if it has none. */
export function labelLookup({ entries, template }: Labels): (value: number) => string {
  const entryAt = intervalLookup(entries);
  return (value) => entryAt(value)?.text ?? (template ? fillTemplate(template, value) : "");
}

function fillTemplate(
  { text, coefficients }: NonNullable<Labels["template"]>,
  value: number,
): string {
  const [m1 = 0, a1 = 0, m2 = 0, a2 = 0] = coefficients;
  const numbers = [m1 * value + a1, m2 * value + a2];
  let last = 0;
  return text.replace(
    /\$(?:([12])(?:\.(\d))?|\?([^$]*)\$([^$]*)\$|\$)/g,
    (_, which?: string, decimals?: string, plural?: string, singular?: string) => {
      if (which) return formatFixed(last = numbers[Number(which) - 1], Number(decimals ?? 0));
      return plural === undefined ? "$" : last === 1 ? singular! : plural;
    },
  );
}
