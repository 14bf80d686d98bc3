import { defineCommand } from "../../src/interface/command.ts";
import { excludes } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { lineOf, readJournal, undoneSteps } from "../../src/store/commit/journal.ts";

export default defineCommand({
  name: "g.history",
  summary: "Lists the commands that ran in this mapset, or writes them as a replay file.",
  keywords: ["general", "journal", "replay", "provenance", "log"],
  notes: [
    "A replay file holds the successful commands that were not undone, with the regions, masks, " +
    "seeds and piped data that they had, and digests of their inputs and results. Check one " +
    "with: sward replay FILE.gis",
  ],
  options: {
    output: { ...standard.fileOutput, summary: "Replay file to write, or - for standard output" },
    map: { summary: "Write only the commands that these maps come from", multiple: true },
    last: { summary: "List only this many commands", type: "integer", range: [1, Infinity] },
    format: { summary: "Form of the list", values: ["plain", "json"] },
  },
  rules: [excludes("last", "output", "map"), excludes("format", "output", "map")],
  traits: { isReplayed: false },
  examples: [
    { summary: "What was run lately", line: "g.history last=10" },
    { summary: "Record how a map was made", line: "g.history map=feet output=feet.gis" },
  ],

  async run({ options: { output, map, last = Infinity } }, { store, files, session }) {
    if ((output ?? map) !== undefined) {
      const text = await session.exportReplay(map);
      files.create(output).write(text);
      return [];
    }
    const entries = readJournal(store.transaction.state);
    const undone = undoneSteps(entries);
    return entries.map((entry, index) => ({
      number: index + 1,
      line: lineOf(entry),
      ...entry,
      undone: entry.step !== undefined && undone.has(entry.step),
    })).slice(-last);
  },

  print: (entries) =>
    entries.map(({ number, time, line, outcome, undone, grass }) => {
      const local = new Date(Date.parse(time) - new Date(time).getTimezoneOffset() * 60_000);
      const remarks = [grass && `GRASS ${grass}`, undone ? "undone" : outcome !== "ok" && outcome];
      const remark = remarks.filter(Boolean).join(", ").replace(/^./, "  # $&");
      return `${`${number}`.padStart(5)}  ${
        local.toJSON()?.slice(0, 19).replace("T", " ")
      }  ${line}${remark}`;
    }),
});
