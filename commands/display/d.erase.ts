import { erase } from "../../src/display/drawing.ts";
import { colorOption } from "../../src/display/layers/scene.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { COLOR_NOTE } from "../_shared/display_options.ts";

export default defineCommand({
  name: "d.erase",
  summary: "Clears the selected monitor.",
  keywords: ["display", "graphics", "monitors", "clear"],
  notes: [COLOR_NOTE],
  options: {
    bgcolor: {
      summary: "Colour of the background",
      default: "white",
      aliases: ["background"],
      areAliasesOld: true,
    },
  },
  flags: { f: { summary: "Clear all frames", noEffect: "a monitor has only one" } },
  examples: [{ summary: "Begin again on black", line: "d.erase bgcolor=black" }],

  run: ({ options }, context) => erase(colorOption("bgcolor", options.bgcolor), context),
});
