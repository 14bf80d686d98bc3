// A command that another has disturbed runs again, as if it had started later.
// So does one that meets a linked vector, which must be loaded before it starts.
import type { AnyCommand } from "../interface/command.ts";
import type { Request } from "../interface/parser.ts";
import { UnloadedLink, type VectorLink } from "../store/vector/link_file.ts";
import { Execution, type ExecutionSettings } from "./execution.ts";
import type { SessionState } from "./session_control.ts";
import type { Surroundings } from "./surroundings.ts";

/** Each conflict means that another command has succeeded, so short commands may try many times. */
const MIN_ATTEMPTS = 4;
const MAX_SECONDS_OF_ATTEMPTS = 120;
const MAX_PAUSE_MILLISECONDS = 500;

export async function performUntilDone(
  owner: SessionState,
  command: AnyCommand,
  request: Request,
  surroundings: Surroundings,
  settings: ExecutionSettings,
  mayYield: () => Promise<boolean>,
): Promise<unknown> {
  const began = performance.now();
  const contended = new Map<string, boolean>();
  const links: VectorLink[] = [];
  using inputs = new DisposableStack();
  for (let attempt = 1, { stdin } = surroundings;; attempt++) {
    const execution = new Execution(
      owner,
      command,
      // A command may add to its request, as a seed.
      { ...request, texts: new Map(request.texts), flags: new Set(request.flags) },
      { ...surroundings, stdin },
      { ...settings, contended },
    );
    const hasTime = (): boolean =>
      attempt < MIN_ATTEMPTS || performance.now() - began < MAX_SECONDS_OF_ATTEMPTS * 1000;
    const outcome = await execution.perform(links, hasTime, mayYield);
    if ("result" in outcome) return outcome.result;
    const { obstacle, input } = outcome;
    if (input) stdin = ((source) => () => source)(inputs.use(input));
    if (obstacle instanceof UnloadedLink) {
      links.push(obstacle.link);
      continue;
    }
    if (obstacle.database) contended.set(obstacle.database.path, obstacle.database.isWriter);
    const pause = Math.random() * Math.min(2 ** attempt, MAX_PAUSE_MILLISECONDS);
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}
