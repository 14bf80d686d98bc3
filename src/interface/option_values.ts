import { SwardError } from "../base/errors.ts";
import { parseNumber } from "../base/numbers.ts";
import { expansionsOf } from "./abbreviations.ts";
import { allowedValues, type OptionSpec, type OptionValue } from "./declaration.ts";

/** The value that an option's text stands for. Text that does not fit is an error. */
export function parseOptionValue(name: string, spec: OptionSpec, text: string): OptionValue {
  if (!spec.multiple && !spec.tuple) return parseItem(name, spec, text);
  const items = itemsOf(spec, text);
  const size = spec.tuple?.length ?? 1;
  if (items.length === 0 || (spec.multiple ? items.length % size : items.length !== size)) {
    throw new SwardError(`${name}= takes ${(spec.tuple ?? ["a list"]).join(",")}, not "${text}".`);
  }
  return items.map((item) => parseItem(name, spec, item));
}

/** False if the option lists its values, and the text has another. */
export function hasOnlyAllowedValues(spec: OptionSpec, text: string): boolean {
  const allowed = allowedValues(spec);
  return !allowed || itemsOf(spec, text).every((it) => meaningsOf(it, allowed, spec).length === 1);
}

function itemsOf({ multiple, tuple }: OptionSpec, text: string): string[] {
  return multiple || tuple ? text.split(",").filter((item) => item !== "") : [text];
}

function meaningsOf(
  text: string,
  allowed: readonly string[],
  { valueAliases = {}, newValues }: OptionSpec,
): string[] {
  if (Object.hasOwn(valueAliases, text)) return [valueAliases[text]];
  const old = expansionsOf(text, allowed.filter((it) => !newValues?.includes(it)));
  return old.length && !allowed.includes(text) ? old : expansionsOf(text, allowed);
}

function parseItem(name: string, spec: OptionSpec, text: string): string | number {
  const allowed = allowedValues(spec);
  if (allowed) {
    const matches = meaningsOf(text, allowed, spec);
    if (matches.length === 1) return matches[0];
    throw new SwardError(`${name}= takes one of ${allowed.join(", ")}, not "${text}".`);
  }
  if (!spec.type) return text;
  const value = parseNumber(text);
  if (value === undefined || (spec.type === "integer" && !Number.isSafeInteger(value))) {
    const kind = spec.type === "integer" ? "a whole number" : "a number";
    throw new SwardError(`${name}= takes ${kind}, not "${text}".`);
  }
  const [min, max] = spec.range ?? [-Infinity, Infinity];
  if (value >= min && value <= max) return value;
  const range = max === Infinity
    ? `at least ${min}`
    : min === -Infinity
    ? `at most ${max}`
    : `from ${min} to ${max}`;
  throw new SwardError(`${name}= must be ${range}, not ${text}.`);
}
