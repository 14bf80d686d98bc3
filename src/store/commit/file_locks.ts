// Locks that the operating system drops when their process ends. Unlike a process id, one means the
// same on every host of a shared file system, in every container, and after a restart.
import { causeOf, SwardError } from "../../base/errors.ts";

const NO_LOCKS = /^(No locks available|Function not implemented|Operation not supported)/;

/** Waits for a lock on an open file. */
export function lockFile(file: Deno.FsFile, path: string, isExclusive: boolean): void {
  explainingLocks(path, () => file.lockSync(isExclusive));
}

/** Marks a file as in use until the result is closed. Any number of processes may do so. */
export function holdFile(path: string): Deno.FsFile {
  const file = open(path);
  try {
    lockFile(file, path, false);
    return file;
  } catch (error) {
    file.close();
    throw error;
  }
}

/** Has a file alone until the result is closed; undefined if it is in use. */
export function claimFile(path: string): Deno.FsFile | undefined {
  const file = open(path);
  let isClaimed = false;
  try {
    isClaimed = explainingLocks(path, () => file.tryLockSync(true));
    return isClaimed ? file : undefined;
  } finally {
    if (!isClaimed) file.close();
  }
}

const claimedHere = new Set<string>();

/** As `claimFile`. Waiting for one that `isClaimedHere` would stop the very work that holds it. */
export function claimTurn(path: string): Disposable | undefined {
  const file = claimFile(path);
  if (file) claimedHere.add(path);
  return file && {
    [Symbol.dispose]() {
      claimedHere.delete(path);
      file.close();
    },
  };
}

export function isClaimedHere(path: string): boolean {
  return claimedHere.has(path);
}

export function isHeld(path: string): boolean {
  using claim = claimFile(path);
  return claim === undefined;
}

/** On NFS, a shared lock needs the file open for reading, and an exclusive one for writing. */
function open(path: string): Deno.FsFile {
  return Deno.openSync(path, { read: true, write: true, create: true });
}

function explainingLocks<T>(path: string, lock: () => T): T {
  try {
    return lock();
  } catch (error) {
    if (!NO_LOCKS.test(causeOf(error))) throw error;
    throw new SwardError(
      `Cannot lock "${path}": its file system has no locks. On Lustre, mount it with the option ` +
        "flock; on NFS 3, run the lock service.",
      { cause: error },
    );
  }
}
