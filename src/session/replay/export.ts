// The journal as a session file that can check itself.
import type { Context } from "../../interface/context.ts";
import { readJournal } from "../../store/commit/journal.ts";
import type { Registry } from "../registry.ts";
import { commandLines } from "./command_lines.ts";
import { manifestLines } from "./manifest.ts";
import { manifestOf } from "./manifest_of.ts";
import { warnOfOutsideChanges } from "./outside_changes.ts";
import { ReplaySelection } from "./selection.ts";

export async function exportReplay(
  context: Context,
  registry: Registry,
  maps?: readonly string[],
): Promise<string> {
  const journal = await registry.withTraits(readJournal(context.store.transaction.state));
  const selection = new ReplaySelection(context.store, journal, maps);
  const commands = await commandLines(selection);
  const manifest = await manifestOf(selection, context);
  warnOfOutsideChanges(selection, context.log);
  return [
    "# Run and check this with: sward replay FILE [MAPSET]",
    ...manifestLines(manifest),
    "",
    "set -e",
    "export GRASS_OVERWRITE=1",
    ...commands,
    "",
  ].join("\n");
}
