// What the few commands that act on the session itself are given.
import { InterruptedError } from "../base/errors.ts";
import { lazy, lazySync } from "../base/lazy.ts";
import type { Log } from "../base/log.ts";
import type { SessionControl } from "../interface/context.ts";
import type { CommitSettings } from "../store/commit/commit.ts";
import type { Mapset } from "../store/project/mapset.ts";
import type { Registry } from "./registry.ts";
import { type BatchHost, NO_INPUT, type ShellServices } from "./surroundings.ts";

/** A session, as a running command sees it. */
export interface SessionState {
  readonly mapset: Mapset;
  readonly registry: Registry;
  readonly variables: ReadonlyMap<string, string>;
  readonly isWritable: boolean;
  allVariables(): Map<string, string>;
  setVariable(name: string, value: string | undefined): void;
  switchMapset(mapset: Mapset, log: Pick<Log, "warn">): void;
  temporaryFolder(): string;
}

export function sessionControl(
  session: SessionState,
  host: BatchHost,
  commitOf: (step: number, field: "undid" | "redid") => Omit<CommitSettings, "line">,
): SessionControl {
  const { context, surroundings } = host;
  const shell = (): ShellServices => {
    if (!surroundings.shell) throw new Error("This command was run outside a shell");
    return surroundings.shell;
  };
  return {
    variables: () => session.allVariables(),
    setVariable: (name, value) => session.setVariable(name, value),
    switchMapset: (mapset) => session.switchMapset(mapset, context.log),
    temporaryFolder: () => session.temporaryFolder(),
    turnSteps: (stack, count) =>
      lazySync<typeof import("./undo.ts")>(import.meta.resolve("./undo.ts"))
        .turnSteps(
          context.store,
          stack,
          count,
          (id) => commitOf(id, stack === "undo" ? "undid" : "redid"),
        ),
    exportReplay: async (maps) =>
      (await lazy<typeof import("./replay/export.ts")>(import.meta.resolve("./replay/export.ts")))
        .exportReplay(context, session.registry, maps),
    runProgram: (words, variables) => shell().runWords(words, surroundings, variables),
    isInputPiped: ![surroundings.ownStdin, NO_INPUT].includes(surroundings.stdin),
    async runProcess(words, { variables, input, mayRead, stdout, stderr }) {
      const { runProcess } = await lazy<typeof import("./process.ts")>(
        import.meta.resolve("./process.ts"),
      );
      const isOwn = !input && surroundings.stdin === surroundings.ownStdin;
      if (isOwn && mayRead && isPipe(0)) host.noteStreamUse();
      const environment = Object.fromEntries(
        Object.entries({ ...shell().environment(), ...variables })
          .filter((entry): entry is [string, string] => entry[1] !== undefined),
      );
      const stdin = input ? () => input : isOwn ? "inherit" : "null";
      const status = await runProcess({ words, environment, stdin, stdout, stderr }, surroundings);
      if (surroundings.signal?.aborted) throw new InterruptedError();
      return status;
    },
    runBatch: (request) => shell().runBatch(host, request),
    clearBatches: () => shell().clearBatches(host),
  };
}

/** Or a file: anything that is used up by reading. */
function isPipe(descriptor: number): boolean {
  return !process.getBuiltinModule("node:fs").fstatSync(descriptor).isCharacterDevice();
}
