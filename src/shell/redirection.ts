import type { Environment } from "../base/environment.ts";
import { explain } from "../base/errors.ts";
import { resolve } from "../base/paths.ts";
import { type Sink, sinkTo, sourceOf } from "../base/streams.ts";
import { DraftFile } from "../session/draft_file.ts";
import type { Surroundings } from "../session/surroundings.ts";
import { expandToText } from "./expansion.ts";
import type { Redirect } from "./syntax.ts";

/** Runs `action` with its streams redirected. `>` replaces its file only if the action succeeds. */
export async function redirected(
  redirects: readonly Redirect[],
  surroundings: Surroundings,
  lookup: Environment,
  action: (surroundings: Surroundings) => Promise<void>,
): Promise<void> {
  using cleanup = new DisposableStack();
  const drafts: DraftFile[] = [];
  let { stdin, stdout, stderr } = surroundings;
  const open = (name: string, options: Deno.OpenOptions): Deno.FsFile => {
    try {
      return cleanup.use(Deno.openSync(resolve(surroundings.folder, name), options));
    } catch (error) {
      throw explain(error, `Cannot ${options.read ? "read" : "write"} "${name}"`);
    }
  };
  /** Deno opens these names only with every permission. */
  const standard = (name: string): Sink | undefined =>
    name === "/dev/stdout" ? stdout : name === "/dev/stderr" ? stderr : undefined;
  const replace = (name: string): Sink => {
    const draft = cleanup.adopt(
      new DraftFile(resolve(surroundings.folder, name)),
      (it) => it.discard(),
    );
    if (!draft.isDirect) cleanup.use(surroundings.supervisor?.removeAtForcedEnd(draft.path));
    drafts.push(draft);
    return draft.open();
  };
  for (const { operator, target } of redirects) {
    const text = expandToText(target, lookup);
    if (operator === "<" && text === "/dev/stdin") continue;
    if (operator === "<" || operator === "<<") {
      const source = operator === "<" ? open(text, { read: true }) : sourceOf(text);
      stdin = () => source;
    } else if (operator === "2>&1") stderr = stdout;
    else if (operator === ">&2") stdout = stderr;
    else if (operator === ">") stdout = standard(text) ?? replace(text);
    else if (operator === "2>") {
      stderr = standard(text) ?? sinkTo(open(text, { write: true, create: true, truncate: true }));
    } else if (operator === ">>") {
      stdout = standard(text) ?? sinkTo(open(text, { append: true, create: true }));
    } else stderr = standard(text) ?? sinkTo(open(text, { append: true, create: true }));
  }
  const isTerminal = surroundings.isTerminal && stdout === surroundings.stdout;
  await action({ ...surroundings, stdin, stdout, stderr, isTerminal });
  for (const draft of drafts) draft.seal();
  for (const draft of drafts) draft.publish();
}
