// How r.support and r3.support change a history.
import { standard } from "../../src/interface/standard_options.ts";
import type { UserFiles } from "../../src/store/io_context.ts";
import { oneLine } from "../../src/store/project/key_file.ts";
import type { History } from "../../src/store/raster/history.ts";

/** GRASS cuts a comment into lines of this length. */
const COMMENT_PIECES = /.{1,71}/gu;

export const sourceOptions = {
  source1: { summary: "First line on where the data came from" },
  source2: { summary: "Second line on where the data came from" },
  description: { summary: "Description of the data" },
} as const;

export const historyFileOptions = {
  loadhistory: {
    ...standard.fileInput,
    required: false,
    summary: "File whose lines replace the history's comments",
  },
  savehistory: {
    ...standard.fileOutput,
    required: false,
    summary: "File for the history's comments, as they were",
  },
} as const;

type HistoryEdit = Partial<
  Record<"history" | keyof typeof sourceOptions | keyof typeof historyFileOptions, string>
>;

export async function editedHistory(
  old: History,
  options: HistoryEdit,
  files: UserFiles,
): Promise<History> {
  const { loadhistory, savehistory } = options;
  if (savehistory) files.create(savehistory).write(old.comments.map((it) => `${it}\n`).join(""));
  const loaded = loadhistory &&
    (await files.readText(loadhistory)).replace(/\n$/, "").split("\n");
  const added = oneLine(options.history ?? "").match(COMMENT_PIECES) ?? [];
  const { source1 = old.source1, source2 = old.source2, description = old.description } = options;
  const comments = [...loaded || old.comments, ...added];
  return { ...old, source1, source2, description, comments };
}
