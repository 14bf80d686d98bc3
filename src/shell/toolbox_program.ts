// sward toolbox
import { SwardError } from "../base/errors.ts";
import { temporaryProject } from "../session/projects.ts";
import { Registry } from "../session/registry.ts";
import { Session } from "../session/session.ts";
import type { Surroundings } from "../session/surroundings.ts";
import type { Caller } from "./forms/caller.ts";
import { Interpreter } from "./interpreter.ts";
import type { Terminal } from "./terminal.ts";
import { inspectToolbox } from "./toolbox/inspect.ts";

export default async function toolboxProgram(
  args: readonly string[],
  terminal: Terminal,
): Promise<number> {
  if (args[0] === "run") {
    throw new SwardError(
      "A tool runs in a mapset: sward MAPSET --exec toolbox run NAME key=value...",
    );
  }
  using cleanup = new DisposableStack();
  let scratch: Promise<Caller> | undefined;
  await terminal.interruptibly((surroundings) =>
    inspectToolbox(args, {
      registry: new Registry(),
      surroundings,
      caller: () => scratch ??= scratchCaller(terminal, surroundings, cleanup),
    })
  );
  return 0;
}

/** A GRASS script describes itself through g.parser, which needs a session. */
async function scratchCaller(
  terminal: Terminal,
  surroundings: Surroundings,
  cleanup: DisposableStack,
): Promise<Caller> {
  const { mapset, folder } = await temporaryProject("XY");
  cleanup.use(terminal.temporary(folder));
  const session = cleanup.use(Session.open(mapset, { warn: () => {} }));
  return { shell: new Interpreter(session, surroundings.folder), surroundings, assigned: {} };
}
