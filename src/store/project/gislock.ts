// GRASS's own lock on a mapset: a file that holds the process id of the session that uses it. That
// id means nothing on another host, so Sward's sessions also hold a file that names their host.
import { isDiskFull, SwardError } from "../../base/errors.ts";
import { exists, ifPresent, readTextIfPresent, removeIfPresent } from "../../base/files.ts";
import { bytesOf, viewOf } from "../../base/streams.ts";
import { holdFile, isHeld } from "../commit/file_locks.ts";
import { StateFolder } from "../commit/state_folder.ts";
import type { Mapset } from "./mapset.ts";

export interface MapsetLock {
  /** Says that a lock was taken over, or is not whole. Empty if neither. */
  readonly notice: string;
  /** The files that `release` removes. */
  readonly paths: readonly string[];
  release(): void;
}

interface Holder {
  /** Not known if the session began on a full disk. */
  readonly pid?: number;
  /** Undefined for this host, and for a session of GRASS, which does not say. */
  readonly otherHost?: string;
  readonly mayBeRunning: boolean;
}

/** Takes the mapset for a session. With `force`, even from one that is running. */
export function lockMapset(mapset: Mapset, { force = false } = {}): MapsetLock {
  const state = new StateFolder(mapset.path);
  const { lockPath, ownerPath } = pathsOf(mapset);
  const signature = `${Deno.pid} ${Deno.hostname()} ${crypto.randomUUID()}\n`;
  return state.whileWriting(() => {
    const holder = holderOf(mapset);
    const who = `process ${holder?.pid ?? "unknown"}${
      holder?.otherHost ? ` on ${holder.otherHost}` : ""
    }`;
    if (holder?.mayBeRunning && !force) {
      throw new SwardError(
        `Mapset "${mapset.name}" is in use by ${who}. ` +
          "End that session, use another mapset, or take it over with sward -f.",
      );
    }
    // A new file, since a session that is pushed aside still holds the old one.
    removeIfPresent(ownerPath);
    let held: Deno.FsFile | undefined, warning = "";
    try {
      held = holdFile(ownerPath);
      Deno.writeTextFileSync(ownerPath, signature);
      Deno.writeFileSync(lockPath, bytesOf(Int32Array.of(Deno.pid)));
    } catch (error) {
      if (!isDiskFull(error)) {
        held?.close();
        throw error;
      }
      // The session must start, since it may be the way to free space.
      removeIfPresent(lockPath);
      warning = "The disk is full, so GRASS cannot be told that this mapset is in use.";
    }
    const how = holder?.mayBeRunning ? "" : ", which is no longer running";
    return {
      notice: [holder && `Took over mapset "${mapset.name}" from ${who}${how}.`, warning]
        .filter(Boolean).join(" "),
      paths: [lockPath, ownerPath],
      release() {
        using _ = held;
        if ((readTextIfPresent(ownerPath) || signature) !== signature) return;
        if (readPid(lockPath) === Deno.pid) removeIfPresent(lockPath);
        removeIfPresent(ownerPath);
      },
    };
  });
}

/** The process of this host that has the mapset's lock, alive or not. */
export function lockHolder(mapset: Mapset): number | undefined {
  const { lockPath, ownerPath } = pathsOf(mapset);
  return readOwner(ownerPath)?.otherHost ? undefined : readPid(lockPath);
}

function holderOf(mapset: Mapset): Holder | undefined {
  const { lockPath, ownerPath } = pathsOf(mapset);
  const [pid, owner] = [readPid(lockPath), readOwner(ownerPath)];
  if (exists(ownerPath) && isHeld(ownerPath)) return { ...owner, mayBeRunning: true };
  if (pid === undefined) return undefined;
  if (owner?.pid !== pid) return { pid, mayBeRunning: isRunning(pid) };
  // Some mounts keep each host's locks to itself, so a free file proves the end only of a local one.
  return { ...owner, mayBeRunning: owner.otherHost !== undefined };
}

function pathsOf({ path }: Mapset): { lockPath: string; ownerPath: string } {
  return { lockPath: `${path}/.gislock`, ownerPath: `${new StateFolder(path).path}/owner` };
}

function readOwner(path: string): Omit<Holder, "mayBeRunning"> | undefined {
  const [pid, host] = readTextIfPresent(path)?.trim().split(" ") ?? [];
  if (!host) return undefined;
  return { pid: Number(pid), otherHost: host === Deno.hostname() ? undefined : host };
}

function readPid(path: string): number | undefined {
  const bytes = ifPresent(() => Deno.readFileSync(path));
  return bytes && bytes.length >= 4 ? viewOf(bytes).getInt32(0, true) : undefined;
}

function isRunning(pid: number): boolean {
  if (!(pid > 0)) return false;
  if (pid === Deno.pid) return true;
  try {
    Deno.kill(pid, 0);
    return true;
  } catch (error) {
    return !(error instanceof Deno.errors.NotFound);
  }
}
