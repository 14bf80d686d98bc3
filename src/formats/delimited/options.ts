// The options of commands that read delimited text.

export const delimited = {
  separator: {
    summary:
      "Between fields: pipe, comma, space, tab or a character; found from the file if not given",
    aliases: ["fs"],
  },
  skip: {
    summary: "Lines at the top to pass over; a header or title needs none",
    type: "integer",
    default: 0,
    range: [0, 2 ** 31],
  },
  decimal: {
    summary: "Decimal mark, for a file whose numbers do not show it",
    values: ["point", "comma"],
    isNew: true,
    advanced: true,
  },
} as const;
