// Waiting for a database that another program, or another command, is using.
import { InterruptedError, SwardError } from "../../base/errors.ts";

const SECONDS_BEFORE_NOTICE = 2;
export const MAX_BUSY_SECONDS = 60;
const MAX_PAUSE_MILLISECONDS = 25;

export interface WaitSettings {
  /** Is told when a wait grows long. */
  readonly onWait?: (text: string) => void;
  readonly signal?: AbortSignal;
}

/** Behind a command of Sward there is no limit, since that holds the database only while it works. */
export interface Blocker {
  readonly path: string;
  readonly isSward?: boolean;
}

/** Tries until nothing blocks. */
export async function waitFor(
  attempt: () => Blocker | undefined,
  settings: WaitSettings,
): Promise<void> {
  for (const pause of pauses(attempt, settings)) {
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

export function waitForSync(attempt: () => Blocker | undefined, settings: WaitSettings): void {
  for (const pause of pauses(attempt, settings)) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
  }
}

function* pauses(attempt: () => Blocker | undefined, settings: WaitSettings): Generator<number> {
  const seconds = (): number => performance.now() / 1000;
  let [noticeAt, endAt] = [seconds() + SECONDS_BEFORE_NOTICE, seconds() + MAX_BUSY_SECONDS];
  for (let blocker, pause = 1; (blocker = attempt()); pause *= 2) {
    if (settings.signal?.aborted) throw new InterruptedError();
    const user = blocker.isSward ? "another command" : "another program";
    if (blocker.isSward) endAt = seconds() + MAX_BUSY_SECONDS;
    if (seconds() > endAt) {
      throw new SwardError(
        `Another program has been using ${blocker.path} for ${MAX_BUSY_SECONDS} seconds, so ` +
          "nothing was changed. End its edit or query, and try again.",
      );
    }
    if (seconds() > noticeAt) {
      settings.onWait?.(`Waiting for ${user} that is using ${blocker.path}.`);
      noticeAt = Infinity;
    }
    yield Math.min(pause, MAX_PAUSE_MILLISECONDS);
  }
}
