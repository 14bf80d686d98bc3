// Patterns for names, as the shell and grep write them.
import { SwardError } from "./errors.ts";

export type PatternSyntax = "wildcards" | "basic" | "extended";

const POSIX_CLASSES: Readonly<Record<string, string>> = {
  alnum: "A-Za-z0-9",
  alpha: "A-Za-z",
  digit: "0-9",
  lower: "a-z",
  upper: "A-Z",
  xdigit: "0-9A-Fa-f",
  punct: "!-/:-@\\[-`{-~",
};

/** An escaped character, a whole `[...]`, or one character. */
const TOKEN = /\\.|\[[!^]?\]?(?:\[:\w+:\]|[^\]])*\]|./gs;

/** Wildcards must match the whole name, and a regular expression any part of it. */
export function namePattern(text: string, syntax: PatternSyntax, ignoreCase = false): RegExp {
  const tokens = text.match(TOKEN) ?? [];
  const source = syntax === "wildcards"
    ? `^(?:${fromWildcards(tokens)})$`
    : tokens.map((token) => fromRegularExpression(token, syntax)).join("");
  try {
    return new RegExp(source, ignoreCase ? "i" : "");
  } catch {
    throw new SwardError(`"${text}" is not a valid pattern: check its brackets and braces.`);
  }
}

function fromWildcards(tokens: readonly string[]): string {
  const meanings = new Map([["*", ".*"], ["?", "."], ["{", "(?:"], ["}", ")"], [",", "|"]]);
  return tokens.filter((token, index) => token !== "*" || tokens[index - 1] !== "*")
    .map((token) =>
      isBracket(token)
        ? fromBracket(token.replace(/^\[!/, "[^"))
        : meanings.get(token) ?? RegExp.escape(token.at(-1)!)
    ).join("");
}

function fromRegularExpression(token: string, syntax: PatternSyntax): string {
  if (isBracket(token)) return fromBracket(token);
  if (syntax === "extended" || !/^\\?[(){}|+?]$/.test(token)) return token;
  // In the basic syntax, these are operators only after a backslash.
  return token.length === 2 ? token[1] : `\\${token}`;
}

function isBracket(token: string): boolean {
  return token.length > 1 && token.startsWith("[");
}

function fromBracket(token: string): string {
  const inside = token.slice(1, -1).replace(
    /\[:(\w+):\]|[\\\]]/g,
    (match, name?: string) =>
      name === undefined
        ? `\\${match}`
        : Object.hasOwn(POSIX_CLASSES, name)
        ? POSIX_CLASSES[name]
        : refuseClass(match),
  );
  return `[${inside}]`;
}

function refuseClass(text: string): never {
  throw new SwardError(`The class ${text} is not supported in patterns.`);
}
