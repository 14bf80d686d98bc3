// The door to GDAL. Loading this file compiles 28 MB of WebAssembly, so import it only where used.
import type { Environment } from "../base/environment.ts";
import type { Log } from "../base/log.ts";
import { Gdal } from "./gdal.ts";
import { gridFoldersOf } from "./grid_folders.ts";
import { Messages } from "./messages.ts";
import { decodePicture } from "./pictures.ts";
import { Runtime } from "./runtime.ts";
import { tiffStandIn } from "./tiff_stand_in.ts";

/** GDAL's warnings go to `log`. */
export function startGdal(
  log?: Pick<Log, "warn" | "detail">,
  gridFolders: readonly string[] = gridFoldersOf((name) => Deno.env.get(name)),
): Gdal {
  const messages = new Messages(log);
  // Blocks are decoded while this instance is in the middle of a read, so another does it.
  let helper: Gdal | undefined;
  const runtime = Runtime.start(
    (line) => messages.add(line),
    (readAt) => tiffStandIn(readAt, (...block) => decodePicture(helper ??= startGdal(), ...block)),
    gridFolders,
  );
  return new Gdal(runtime, messages);
}

/** For a command that may transform coordinates: with the grids that its own variables name. */
export function startGdalFor({ log, environment }: { log: Log; environment: Environment }): Gdal {
  return startGdal(log, gridFoldersOf(environment));
}
