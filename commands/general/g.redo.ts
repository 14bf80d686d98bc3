import { defineCommand } from "../../src/interface/command.ts";

export default defineCommand({
  name: "g.redo",
  summary: "Puts back what g.undo took back.",
  keywords: ["general", "undo", "redo"],
  notes: ["Nothing is computed again. Any new change to the mapset ends the chance to redo."],
  options: {
    steps: { summary: "Commands to put back", type: "integer", range: [1, Infinity], default: 1 },
  },
  traits: { isReplayed: false },
  examples: [{ summary: "Undo, and think again", line: "g.undo && g.redo" }],

  run({ options }, { session, log }) {
    const redone = session.turnSteps("redo", options.steps);
    for (const line of redone) log.info(`Redid: ${line}`);
    return { redone };
  },
});
