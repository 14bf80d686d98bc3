// A thread that hears signals and watches memory while the main one is in SQLite, in GDAL or in a
// read. None of those can be interrupted, so it ends the process, which is safe outside a commit.
import { memoryLimit } from "../base/memory.ts";
import { type EndSignal, type Order, SIGNALS, WatchdogState } from "./watchdog_state.ts";

interface WorkerScope {
  onmessage: (event: MessageEvent<Order>) => void;
  postMessage(news: EndSignal | "ready"): void;
}

/** How long the main thread has to stop by itself. */
const GRACE_MILLISECONDS = 500;
const MILLISECONDS_BETWEEN_LOOKS = 50;
const MEGABYTE = 2 ** 20;
/** About what a process can fill between two looks. */
const MAX_MARGIN_BYTES = 256 * MEGABYTE;

const scope = self as unknown as WorkerScope;
const listeners = new Map<EndSignal, () => void>();

scope.onmessage = ({ data }) => {
  if ("raise" in data) return raise(data.raise);
  const state = new WatchdogState(data.buffer);
  let pending: { signal: EndSignal; run: number; deadline: number } | undefined;
  for (const signal of SIGNALS) {
    listeners.set(signal, () => {
      const { run } = state;
      if (run % 2 === 0 && signal === "SIGINT") return;
      const deadline = pending?.deadline ?? performance.now() + GRACE_MILLISECONDS;
      if (pending?.signal !== "SIGTERM" && pending?.signal !== "SIGHUP") {
        pending = { signal, run, deadline };
      }
      scope.postMessage(signal);
    });
    Deno.addSignalListener(signal, listeners.get(signal)!);
  }
  scope.postMessage("ready");
  setInterval(() => {
    if (pending?.signal === "SIGINT" && pending.run !== state.run) pending = undefined;
    if (pending && state.isPatient) pending.deadline = performance.now() + GRACE_MILLISECONDS;
    if (pending && performance.now() > pending.deadline) {
      const { signal, run } = pending;
      // A commit that was under way may have been the end of the run.
      state.locked(() => (signal !== "SIGINT" || run === state.run) && end(state, signal));
    }
    if (data.parent !== undefined && Deno.ppid !== data.parent && !pending) {
      listeners.get("SIGHUP")!();
    }
    const shortage = state.run % 2 === 1 && memoryShortage();
    if (shortage) state.locked(() => end(state, "SIGTERM", shortage));
  }, MILLISECONDS_BETWEEN_LOOKS);
};

function end({ cleanup, run }: WatchdogState, signal: EndSignal, cause?: string): void {
  const restarts = cleanup.restartFlag !== undefined &&
    (signal === "SIGINT" || cause !== undefined);
  const message = cause ? `${cause} ${cleanup.effect}` : cleanup.interruption;
  const duties = [
    ...cleanup.leftovers.map((path) => () => Deno.removeSync(path, { recursive: true })),
    () => restarts && Deno.writeTextFileSync(cleanup.restartFlag!, ""),
    () =>
      run % 2 === 1 &&
      Deno.stderr.writeSync(
        new TextEncoder().encode(
          `${Deno.stderr.isTerminal() ? "\r\x1b[K" : ""}ERROR: ${message}\n`,
        ),
      ),
  ];
  for (const duty of duties) {
    try {
      duty();
    } catch {
      // The next session clears what is left, and the terminal may have gone.
    }
  }
  raise(signal);
}

/** It never returns, so the lock stays held. */
function raise(signal: EndSignal): void {
  for (const entry of listeners) Deno.removeSignalListener(...entry);
  Deno.kill(Deno.pid, signal);
  // The signal is lost if this process was started to ignore it.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  Deno.kill(Deno.pid, "SIGKILL");
}

/** Says so if the system is about to kill this process for its size. */
function memoryShortage(): string | undefined {
  const { rss } = Deno.memoryUsage();
  if (rss < MAX_MARGIN_BYTES) return undefined;
  const { limit, free, freeSwap } = memoryLimit();
  // When others hold most of the memory, it is for the system to choose.
  if (free + freeSwap > Math.min(MAX_MARGIN_BYTES, limit / 10) || rss < limit / 2) return undefined;
  return `Out of memory: this needs more than the ${Math.round(rss / MEGABYTE)} MB that it can ` +
    "have. Use a smaller region or input, or a machine with more.";
}
