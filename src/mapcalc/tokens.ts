import { SwardError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { formatCount } from "../base/numbers.ts";
import type { Expression } from "./syntax.ts";

export interface Token {
  readonly kind: "number" | "name" | "quoted" | "symbol" | "end";
  readonly text: string;
  /** Where it starts in the source. */
  readonly at: number;
}

const BLANKS = /(?:[ \t\r]|\\\n)*/y;
const SYMBOL = /[rgbyi]#|>>>|&&&|\|\|\||<<|>>|[<>=!]=|&&|\|\||[-+*/%^<>=!~&|?:;,()[\]@#\n]/y;
const NAME = /[^-\s+*/%^<>=!~&|?:;,()[\]@#"'\\]+/y;
const QUOTED = /"[^"\n]*"|'[^'\n]*'/y;
const NUMBER = /0[xX][\da-fA-F]+|(?:\d+\.\d*|\.\d+)(?:[eE][+-]?\d+)?[fF]?|\d+/y;
/** GRASS reads 1e3 as the name of a map. Here it is one only if such a map exists. */
const BARE_EXPONENT = /\d+[eE][+-]?\d+/y;

export function tokenize(source: string, isMap: (name: string) => boolean): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  const match = (pattern: RegExp): string => {
    pattern.lastIndex = at;
    return pattern.exec(source)?.[0] ?? "";
  };
  for (at += match(BLANKS).length; at < source.length; at += match(BLANKS).length) {
    const [symbol, quoted, name] = [SYMBOL, QUOTED, NAME].map(match);
    const exponent = match(BARE_EXPONENT);
    const number = exponent && !isMap(name) ? exponent : match(NUMBER);
    const isNumber = number !== "" && number.length >= name.length;
    const text = symbol || quoted || (isNumber ? number : name);
    if (text === "") {
      const character = source[at];
      throw syntaxError(
        source,
        at,
        /["']/.test(character)
          ? "a quote is not closed"
          : `${JSON.stringify(character)} has no meaning here`,
      );
    }
    if (tokens.length === LIMITS.expressionTokens) {
      throw new SwardError(
        `The expression has more than ${formatCount(LIMITS.expressionTokens)} numbers, names and ` +
          "symbols. Split it into several commands.",
      );
    }
    tokens.push({
      kind: symbol ? "symbol" : quoted ? "quoted" : isNumber ? "number" : "name",
      text,
      at,
    });
    at += text.length;
  }
  return [...tokens, { kind: "end", text: "", at: source.length }];
}

export function numberOf(text: string): Expression & { kind: "number" } {
  if (/^(0[xX]|\d+$)/.test(text)) {
    const value = Number(BigInt.asIntN(32, BigInt(text)));
    return { kind: "number", type: "CELL", value: value === -(2 ** 31) ? NaN : value };
  }
  if (/f$/i.test(text)) {
    return { kind: "number", type: "FCELL", value: Math.fround(parseFloat(text)) };
  }
  return { kind: "number", type: "DCELL", value: Number(text) };
}

/** An error that shows the place in the expression. */
export function syntaxError(source: string, at: number, cause: string): SwardError {
  const start = Math.max(source.lastIndexOf("\n", at - 1) + 1, at - 60);
  const shown = source.slice(start, at + 30).split("\n")[0].replaceAll("\t", " ");
  const line = source.trim().includes("\n")
    ? ` in line ${source.slice(0, at).split("\n").length}`
    : "";
  const indent = " ".repeat(Math.max(0, at - start));
  return new SwardError(
    `Cannot read the expression${line}: ${cause}.\n  ${shown}\n  ${indent}^`,
  );
}
