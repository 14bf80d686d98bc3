// GRASS's own lock on a mapset: a file that holds the process id of the session that uses it.
import { SwardError } from "../base/errors.ts";
import { ifPresent, readTextIfPresent, removeIfPresent } from "../base/files.ts";
import { bytesOf, viewOf } from "../base/streams.ts";
import type { Mapset } from "./mapset.ts";
import { StateFolder } from "./state_folder.ts";

export interface MapsetLock {
  /** Says that a lock was taken over, if it was. */
  readonly notice?: string;
  release(): void;
}

export function isRunning(pid: number): boolean {
  if (!(pid > 0)) return false;
  if (pid === Deno.pid) return true;
  try {
    Deno.kill(pid, 0);
    return true;
  } catch (error) {
    return !(error instanceof Deno.errors.NotFound);
  }
}

/** Takes the mapset for a session. With `force`, even from one that is running. */
export function lockMapset(mapset: Mapset, { force = false } = {}): MapsetLock {
  const path = `${mapset.path}/.gislock`;
  const state = new StateFolder(mapset.path);
  // A process id means nothing on another host, so the host is kept beside GRASS's lock.
  const ownerPath = `${state.path}/owner`;
  const take = (): string | undefined => {
    const pid = readPid(path);
    let notice: string | undefined;
    if (pid !== undefined) {
      const [ownerPid, host] = readTextIfPresent(ownerPath)?.trim().split(" ") ?? [];
      const elsewhere = Number(ownerPid) === pid && host !== Deno.hostname();
      if (!force && (elsewhere || isRunning(pid))) {
        throw new SwardError(
          `Mapset "${mapset.name}" is in use by process ${pid}${elsewhere ? ` on ${host}` : ""}. ` +
            "End that session, use another mapset, or take it over with sward -f.",
        );
      }
      const how = force ? "" : ", which is no longer running";
      notice = `Took over mapset "${mapset.name}" from process ${pid}${how}.`;
    }
    Deno.writeTextFileSync(ownerPath, `${Deno.pid} ${Deno.hostname()}\n`);
    Deno.writeFileSync(path, bytesOf(Int32Array.of(Deno.pid)));
    return notice;
  };
  const release = (): void => {
    if (readPid(path) !== Deno.pid) return;
    removeIfPresent(path);
    removeIfPresent(ownerPath);
  };
  return { notice: state.whileWriting(take), release };
}

/** The process that has the mapset's lock, alive or not. */
export function lockHolder(mapset: Mapset): number | undefined {
  return readPid(`${mapset.path}/.gislock`);
}

function readPid(path: string): number | undefined {
  const bytes = ifPresent(() => Deno.readFileSync(path));
  return bytes && bytes.length >= 4 ? viewOf(bytes).getInt32(0, true) : undefined;
}
