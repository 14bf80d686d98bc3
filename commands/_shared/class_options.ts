// What the commands that sort cells into classes have in common.
import type { OptionSpecs } from "../../src/interface/declaration.ts";

export const classOptions = {
  null_value: { summary: "Text for null", default: "*" },
  nsteps: {
    summary: "Steps to cut a map of reals into",
    type: "integer",
    default: 255,
    range: [1, 1_000_000_000],
  },
  sort: { summary: "Order by the number of cells", values: ["asc", "desc"] },
} as const satisfies OptionSpecs;
