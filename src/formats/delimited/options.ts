// The options of commands that read delimited text.
import { SwardError } from "../../base/errors.ts";

export const delimited = {
  separator: {
    summary:
      "Between fields: pipe, comma, space, tab or a character; found from the file if not given",
    aliases: ["fs"],
    areAliasesOld: true,
  },
  skip: {
    summary: "Lines at the top to pass over; a header or title needs none",
    type: "integer",
    default: 0,
    range: [0, 2 ** 31],
  },
  x: {
    summary: "Column of x, counted from 1; if not given, the one that a header names, or else 1",
    type: "integer",
    range: [1, 1_000_000],
  },
  y: {
    summary: "Column of y; if not given, the one that a header names, or else 2",
    type: "integer",
    range: [1, 1_000_000],
  },
  decimal: {
    summary: "Decimal mark, for a file whose numbers do not show it",
    values: ["point", "comma"],
    isNew: true,
    advanced: true,
  },
} as const;

/** The character that a `text=` value stands for; empty for none. */
export function quoteCharacter(value: string): string {
  const named = new Map([["doublequote", '"'], ["singlequote", "'"], ["none", ""]]).get(value);
  if (named !== undefined || (value.length === 1 && value.trim())) return named ?? value;
  throw new SwardError(
    `text= takes doublequote, singlequote, none or one character, not "${value}".`,
  );
}
