// Rules between options. A flag is written as `-f`.
import type { Rule } from "./declaration.ts";

/** At most one of these. */
export function exclusive(...names: string[]): Rule {
  return { kind: "exclusive", names };
}

/** At least one of these. */
export function oneRequired(...names: string[]): Rule {
  return { kind: "required", names };
}

/** The first needs at least one of the rest. */
export function requires(...names: string[]): Rule {
  return { kind: "requires", names };
}

/** The first needs all of the rest. */
export function requiresAll(...names: string[]): Rule {
  return { kind: "requires-all", names };
}

/** The first allows none of the rest. */
export function excludes(...names: string[]): Rule {
  return { kind: "excludes", names };
}

/** All of these, or none. */
export function collective(...names: string[]): Rule {
  return { kind: "collective", names };
}

/** What is wrong, if the rule is broken. */
export function breachOf(
  { kind, names }: Rule,
  isGiven: (name: string) => boolean,
): string | undefined {
  const [first, ...rest] = names;
  const given = names.filter(isGiven);
  switch (kind) {
    case "exclusive":
      return given.length > 1 ? `${listed(given, "and")} cannot be used together.` : undefined;
    case "required":
      return given.length === 0 ? `Give ${listed(names, "or")}.` : undefined;
    case "collective":
      return given.length % names.length ? `${listed(names, "and")} go together.` : undefined;
  }
  if (!isGiven(first)) return undefined;
  if (kind === "excludes") {
    return given.length > 1
      ? `${spelled(first)} cannot be used with ${listed(given.slice(1), "or")}.`
      : undefined;
  }
  if (kind === "requires" ? rest.some(isGiven) : rest.every(isGiven)) return undefined;
  return `${spelled(first)} needs ${listed(rest, kind === "requires" ? "or" : "and")}.`;
}

function spelled(name: string): string {
  return name.startsWith("-") ? name : `${name}=`;
}

function listed(names: readonly string[], joiner: string): string {
  const all = names.map(spelled);
  return all.length === 1 ? all[0] : `${all.slice(0, -1).join(", ")} ${joiner} ${all.at(-1)}`;
}
