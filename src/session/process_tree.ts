// Ending a program with all that it has started.
import type { Log } from "../base/log.ts";
import { counted } from "../base/numbers.ts";

/** Set for a program, so that its descendants are known even after their parents have ended. */
export const RUN_VARIABLE = "SWARD_RUN";

const MILLISECONDS_BETWEEN_LOOKS = 40;
const MILLISECONDS_BEFORE_TERM = 700;
const MILLISECONDS_BEFORE_NOTICE = 1500;
/** Time for a script's own trap to clean up. */
const SECONDS_BEFORE_KILL = 10;

/** Deno reads /proc only with every permission, so a shell does. Other systems have ps. */
const LISTING = `if [ -r /proc/self/stat ]; then
  cat /proc/[0-9]*/stat; grep -lzxF "$1" /proc/[0-9]*/environ
else ps -A -o pid= -o state= -o ppid= -o pgid= -o pid= -o pid= -o tpgid=; fi`;

/** In /proc/PID/stat, from 0 and without the name. */
const IGNORED_SIGNALS_FIELD = 31;
const SIGINT_BIT = 2;

interface Process {
  readonly pid: number;
  readonly parent: number;
  /** Whether the terminal's own Ctrl-C goes to it. */
  readonly isInForeground: boolean;
  readonly isMarked: boolean;
  /** False if it ignores SIGINT, as a script's background jobs do, or if that is not known. */
  readonly hearsInterrupt: boolean;
}

export interface ProgramToEnd {
  readonly pid: number;
  /** The value of `RUN_VARIABLE`. */
  readonly mark: string;
  hasEnded(): boolean;
}

/** Passes a signal on, and returns when the program and all its descendants have gone. */
export async function endProgram(
  program: ProgramToEnd,
  signal: Deno.Signal,
  log: Pick<Log, "info">,
  impatience?: AbortSignal,
): Promise<void> {
  const began = performance.now();
  const known = new Set([program.pid]), terminated = new Set<number>();
  let first: Set<number> | undefined, hasNoticed = false;
  for (;;) {
    const all = await listProcesses(program.mark);
    const living = familyOf(all, known).map(({ pid }) => pid);
    if (!program.hasEnded() && !living.includes(program.pid)) living.unshift(program.pid);
    if (living.length === 0) return;
    const waited = performance.now() - began;
    if (!first) {
      first = new Set(living);
      const inForeground = new Set(all.filter((it) => it.isInForeground).map(({ pid }) => pid));
      const hasIt = (pid: number): boolean =>
        signal === "SIGINT" && inForeground.has(Deno.pid) && inForeground.has(pid);
      for (const pid of living) if (!hasIt(pid)) send(pid, signal);
    }
    // After SIGINT, a shell goes on with its script if its command dies of any other signal.
    const spared = new Set(
      all.filter((it) => signal === "SIGINT" && it.hearsInterrupt).map(({ pid }) => pid),
    ).add(program.pid);
    for (const pid of living) {
      // What the program starts later may be its cleaning up.
      const isOverdue = program.hasEnded() ||
        (!spared.has(pid) && first.has(pid) && waited > MILLISECONDS_BEFORE_TERM);
      if (impatience?.aborted || waited > SECONDS_BEFORE_KILL * 1000) send(pid, "SIGKILL");
      else if (isOverdue && !terminated.has(pid)) terminated.add(send(pid, "SIGTERM"));
    }
    if (waited > MILLISECONDS_BEFORE_NOTICE && !hasNoticed) {
      hasNoticed = true;
      log.info(
        `Waiting up to ${SECONDS_BEFORE_KILL} seconds for ${
          counted(living.length, "process", "processes")
        } ` +
          "to end. Another Ctrl-C kills at once.",
      );
    }
    await new Promise((resolve) => setTimeout(resolve, MILLISECONDS_BETWEEN_LOOKS));
  }
}

/** Parents first, so that a script has the signal before it learns that its command has ended. */
function familyOf(all: readonly Process[], known: Set<number>): Process[] {
  const byPid = new Map(all.map((it) => [it.pid, it]));
  const children = Map.groupBy(all, ({ parent }) => parent);
  for (const { pid, isMarked } of all) if (isMarked) known.add(pid);
  for (const pid of known) {
    // Its number may be given to another process.
    if (!byPid.has(pid)) known.delete(pid);
    else for (const child of children.get(pid) ?? []) known.add(child.pid);
  }
  return Array.from(known, (pid) => byPid.get(pid)!);
}

async function listProcesses(mark: string): Promise<Process[]> {
  const args = ["-c", LISTING, "sh", `${RUN_VARIABLE}=${mark}`];
  const { stdout } = await new Deno.Command("/bin/sh", { args, env: { LC_ALL: "C" } }).output();
  const lines = new TextDecoder().decode(stdout).split("\n");
  const marked = new Set(
    lines.filter((it) => it.startsWith("/proc/")).map((it) => Number(it.split("/")[2])),
  );
  return lines.flatMap((line) => {
    const fields = line.replace(/ \(.*\)/, "").trim().split(/\s+/);
    const [pid, state, parent, group, , , foreground] = fields;
    if (foreground === undefined || state.startsWith("Z")) return [];
    return {
      pid: +pid,
      parent: +parent,
      isInForeground: group === foreground,
      isMarked: marked.has(+pid),
      hearsInterrupt: (Number(fields[IGNORED_SIGNALS_FIELD] ?? SIGINT_BIT) & SIGINT_BIT) === 0,
    };
  });
}

function send(pid: number, signal: Deno.Signal): number {
  try {
    Deno.kill(pid, signal);
  } catch {
    // It has ended, or is another user's.
  }
  return pid;
}
