// Running another program as part of a run, which a signal ends with all that it has started.
import { explain } from "../base/errors.ts";
import { uniqueWord } from "../base/files.ts";
import { chunksOf, type Sink, type Source } from "../base/streams.ts";
import { endProgram, RUN_VARIABLE } from "./process_tree.ts";
import { logTo } from "./settings.ts";
import type { Surroundings } from "./surroundings.ts";

export interface ProcessCall {
  readonly words: readonly string[];
  /** The whole of it. */
  readonly environment: Readonly<Record<string, string>>;
  /** `inherit` hands over this process's own stream. */
  readonly stdin: Surroundings["stdin"] | "inherit" | "null";
  readonly stdout: Sink | "inherit";
  readonly stderr: Sink | "inherit";
}

export async function runProcess(
  { words: [program, ...args], environment, stdin, stdout, stderr }: ProcessCall,
  { folder, signal, supervisor, stderr: messages }: Surroundings,
): Promise<Deno.CommandStatus> {
  const mode = (stream: object | "inherit" | "null") =>
    typeof stream === "string" ? stream : "piped";
  const mark = uniqueWord();
  using tending = supervisor?.tendingProcesses();
  let child: Deno.ChildProcess;
  try {
    child = new Deno.Command(program, {
      args,
      cwd: folder,
      clearEnv: true,
      env: { ...environment, PWD: folder, [RUN_VARIABLE]: mark },
      stdin: mode(stdin),
      stdout: mode(stdout),
      stderr: mode(stderr),
    }).spawn();
  } catch (error) {
    throw explain(error, `Cannot start "${program}"`);
  }
  let hasEnded = false, ending: Promise<void> | undefined;
  const status = child.status.finally(() => hasEnded = true);
  const end = (): Promise<void> => {
    const name: Deno.Signal = /^SIG(INT|HUP)$/.test(signal?.reason) ? signal!.reason : "SIGTERM";
    const target = { pid: child.pid, mark, hasEnded: () => hasEnded };
    return ending ??= endProgram(target, name, logTo(messages, 2), tending?.impatience);
  };
  signal?.addEventListener("abort", end);
  if (signal?.aborted) end();
  try {
    await Promise.all([
      status,
      typeof stdin === "string" || feed(child.stdin, stdin),
      stdout === "inherit" || drain(child.stdout, stdout),
      stderr === "inherit" || drain(child.stderr, stderr),
    ]);
    // Ctrl-C may end the program before this process hears of it.
    if ((await status).signal === "SIGINT") await new Promise((resolve) => setTimeout(resolve, 50));
  } finally {
    signal?.removeEventListener("abort", end);
    if (signal?.aborted || !hasEnded) await end();
  }
  return await status;
}

async function feed(
  target: WritableStream<Uint8Array>,
  open: () => Source | Promise<Source>,
): Promise<void> {
  const writer = target.getWriter();
  try {
    for (const chunk of chunksOf(await open())) await writer.write(chunk);
    await writer.close();
  } catch (error) {
    // A program such as `head` need not read all of its input.
    if (!(error instanceof Deno.errors.BrokenPipe)) throw error;
  }
}

async function drain(source: ReadableStream<Uint8Array>, sink: Sink): Promise<void> {
  for await (const chunk of source) sink.write(chunk);
}
