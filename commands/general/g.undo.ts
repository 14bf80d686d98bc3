import { replaceFile } from "../../src/base/files.ts";
import { counted, formatTrimmed } from "../../src/base/numbers.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { excludes } from "../../src/interface/rules.ts";
import {
  DEFAULT_UNDO_MEGABYTES,
  dropOldSteps,
  listSteps,
  MOST_STEPS,
  readPlan,
  undoMegabytes,
} from "../../src/store/steps.ts";

export default defineCommand({
  name: "g.undo",
  summary: "Takes back the last commands that changed maps, tables, the region or a mask.",
  keywords: ["general", "undo", "restore", "revert"],
  notes: [
    "Steps last across restarts. Files written outside the project are not taken back. A step is " +
    "refused if another program has since changed what it would replace.",
    `The oldest steps are dropped past ${MOST_STEPS} steps, or past the size limit, which is ` +
    `${DEFAULT_UNDO_MEGABYTES} MB until it is set.`,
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
  examples: [
    { summary: "See what can be undone", line: "g.undo -l" },
    { summary: "Take back the last change", line: "g.undo" },
  ],

  run({ options: { steps, limit }, flags }, { store, session, log }) {
    const { state } = store.transaction;
    if (limit !== undefined) {
      state.whileWriting(() => {
        replaceFile(`${state.path}/undo_limit`, `${limit}\n`);
        dropOldSteps(state);
      });
    }
    const undone = flags.l || limit !== undefined ? [] : session.turnSteps("undo", steps);
    for (const line of undone) log.info(`Undid: ${line}`);
    return state.whileReading(() => {
      const kept = listSteps(state, "undo").reverse();
      return {
        undone,
        steps: flags.l
          ? kept.map((step) => ({ line: readPlan(state, step).line, bytes: step.bytes }))
          : [],
        megabytes: kept.reduce((sum, step) => sum + step.bytes, 0) / 2 ** 20,
        limit: undoMegabytes(state),
      };
    });
  },

  print: ({ steps, megabytes, limit }, { flags }) =>
    !flags.l ? [] : [
      ...steps.map(({ line }, index) => `${`${index + 1}`.padStart(5)}  ${line}`),
      `${counted(steps.length, "step")} in ${
        formatTrimmed(megabytes, 2)
      } MB. The limit is ${limit} MB.`,
    ],
});
