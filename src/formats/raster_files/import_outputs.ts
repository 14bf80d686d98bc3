// What r.in.gdal and r.import do around the copying of cells.
import { counted } from "../../base/numbers.ts";
import type { IoContext } from "../../store/io_context.ts";
import { writeGroup } from "../../store/project/groups.ts";
import type { PlannedMap } from "./import_plan.ts";

/** Refuses a name that is taken before any work is done. */
export function checkMapNames(
  maps: readonly PlannedMap[],
  { store }: Pick<IoContext, "store">,
): void {
  for (const { name } of maps) store.checkOutput("raster", name);
}

/** Puts several maps in a group, says what was made, and gives the names. */
export function finishImport(
  output: string,
  maps: readonly PlannedMap[],
  { store, log }: Pick<IoContext, "store" | "log">,
): string[] {
  const names = maps.map(({ name }) => name);
  if (names.length === 1) return names;
  writeGroup(store, output, names);
  const listed = names.length > 4 ? `${names[0]} to ${names.at(-1)}` : names.join(", ");
  log.info(`Wrote ${counted(names.length, "map")} in the group "${output}": ${listed}.`);
  return names;
}
