import { replaceFile } from "../../src/base/files.ts";
import { counted, formatTrimmed } from "../../src/base/numbers.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { excludes } from "../../src/interface/rules.ts";
import {
  DEFAULT_UNDO_MEGABYTES,
  dropOldSteps,
  MAX_STEPS,
  megabytesOf,
  readPlan,
  stepsToTurn,
  undoMegabytes,
} from "../../src/store/commit/steps.ts";

export default defineCommand({
  name: "g.undo",
  summary: "Takes back the last commands that changed maps, tables, the region or a mask.",
  keywords: ["general", "undo", "restore", "revert"],
  notes: [
    "Steps last across restarts. Files written outside the project are not taken back. A step is " +
    "refused if another program has since changed what it would replace, or made something that " +
    "needs it.",
    `The oldest steps are dropped past ${MAX_STEPS} steps, or past the size limit, which is ` +
    `${DEFAULT_UNDO_MEGABYTES} MB until it is set. Steps to redo count too, and go first. A step ` +
    "that alone passes the limit is dropped with a warning.",
  ],
  options: {
    steps: { summary: "Commands to take back", type: "integer", range: [1, Infinity], default: 1 },
    limit: {
      summary: "Undo nothing, and set this mapset's limit in megabytes; 0 keeps no steps",
      type: "number",
      range: [0, Infinity],
    },
    format: { summary: "Form of the list", values: ["plain", "json"] },
  },
  flags: { l: "Undo nothing, and list the steps, their size and the limit" },
  rules: [excludes("steps", "limit", "-l")],
  traits: { isReplayed: false },
  examples: [
    { summary: "See what can be undone", line: "g.undo -l" },
    { summary: "Take back the last change", line: "g.undo" },
  ],

  run({ options: { steps, limit }, flags }, { store, session, log }) {
    const { state } = store.transaction;
    if (limit !== undefined) {
      state.whileWriting(() => {
        // In this order it works on a full disk.
        dropOldSteps(state, { limit, warn: log.warn });
        replaceFile(`${state.path}/undo_limit`, `${limit}\n`);
      });
    }
    const undone = flags.l || limit !== undefined ? [] : session.turnSteps("undo", steps);
    for (const line of undone) log.info(`Undid: ${line}`);
    return state.whileReading(() => {
      const [kept, redoable] = [stepsToTurn(state, "undo"), stepsToTurn(state, "redo")];
      return {
        undone,
        steps: flags.l
          ? kept.map((step) => ({ line: readPlan(state, step).line, bytes: step.bytes }))
          : [],
        megabytes: megabytesOf([...kept, ...redoable]),
        redoSteps: redoable.length,
        limit: undoMegabytes(state),
      };
    });
  },

  print: ({ steps, redoSteps, megabytes, limit }, { flags }) =>
    !flags.l ? [] : [
      ...steps.map(({ line }, index) => `${`${index + 1}`.padStart(5)}  ${line}`),
      `${counted(steps.length, "step")}${redoSteps ? `, and ${redoSteps} to redo,` : ""} in ${
        formatTrimmed(megabytes, 2)
      } MB. The limit is ${limit} MB.`,
    ],
});
