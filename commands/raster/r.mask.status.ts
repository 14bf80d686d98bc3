import { assignment } from "../../src/base/assignments.ts";
import { SwardError } from "../../src/base/errors.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { findMask, maskItem } from "../../src/store/project/masks.ts";
import { fullName } from "../../src/store/project/names.ts";
import { baseOf } from "../../src/store/raster/raster_details.ts";

export default defineCommand({
  name: "r.mask.status",
  summary: "Says whether a mask is active, and what it was made from.",
  keywords: ["raster", "mask"],
  options: {
    format: {
      summary: "Form of the output",
      values: ["plain", "json", "shell", "yaml"],
      default: "plain",
    },
  },
  flags: { t: "Print nothing, and fail unless a mask is active" },
  traits: { reach: 0 },
  examples: [{ summary: "For a script", line: "r.mask.status format=shell" }],

  run({ flags }, { store }) {
    const mask = findMask(store);
    if (flags.t && !mask) throw new SwardError("No mask is active.");
    const base = mask && baseOf(store, mask);
    return {
      present: mask !== undefined,
      name: fullName(maskItem(store)),
      is_reclass_of: base ? fullName(base) : null,
    };
  },

  print({ present, name, is_reclass_of: base }, { options: { format }, flags }) {
    if (flags.t) return [];
    if (format === "shell") {
      return [
        `present=${Number(present)}`,
        assignment("name", name),
        assignment("is_reclass_of", base ?? ""),
      ];
    }
    if (format === "yaml") {
      return [
        `present: ${present}`,
        `name: ${JSON.stringify(name)}`,
        `is_reclass_of: ${JSON.stringify(base)}`,
      ];
    }
    if (!present) return ["No mask is active.", `A mask would be named ${name}.`];
    return [`The mask ${name} is active.`, ...base ? [`It is a reclass of ${base}.`] : []];
  },
});
