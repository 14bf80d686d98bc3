// `sward --serve`: runs one client's command after another, each as if in the client's own process.
import { InterruptedError, RestartError } from "../../base/errors.ts";
import { type Sink, type Source, toBytes, writeAll } from "../../base/streams.ts";
import { runAttached, statusOf } from "../exec.ts";
import { Terminal } from "../terminal.ts";
import { Watchdog } from "../watchdog.ts";
import { type Call, openForWriting, parseCall } from "./client.ts";
import { linesOf } from "./lines.ts";

/** A worker that has grown past this ends, which gives the memory back. */
const MAX_IDLE_BYTES = 256 << 20;

export default async function serve([session]: readonly string[]): Promise<number> {
  const watchdog = new ClientWatchdog();
  const isWatching = watchdog.serve(Number(session));
  for await (const line of linesOf(Deno.stdin.readable)) {
    await isWatching;
    const answer = await answerTo(JSON.parse(line), watchdog);
    const isLast = Deno.memoryUsage().rss > MAX_IDLE_BYTES;
    writeAll(Deno.stdout, toBytes(`${answer}${isLast ? " last" : ""}\n`));
  }
  return 0;
}

async function answerTo(path: string, watchdog: ClientWatchdog): Promise<string> {
  const bytes = Deno.readFileSync(path);
  Deno.removeSync(path);
  using client = watchdog.client = new Client(path);
  const call = parseCall(new TextDecoder().decode(bytes));
  if (!become(call)) return "alone";
  const [isTyped, isTerminal, showsProgress] = call.isTerminal;
  const needOwnProcess = (): never => {
    throw new RestartError();
  };
  const terminal = new Terminal(watchdog, {
    stdin: isTyped ? needOwnProcess : () => client.input(),
    stdout: client.output("out"),
    stderr: client.output("err"),
    folder: Deno.cwd(),
    environment: (name) => Deno.env.get(name),
    ...{ isTerminal, needOwnProcess },
  }, showsProgress);
  try {
    return `exit ${await runAttached(call.words, terminal)}`;
  } catch (error) {
    return error instanceof RestartError ? "alone" : `exit ${statusOf(error, terminal)}`;
  }
}

/** Takes on the client's folder, environment and umask. False if that cannot be done. */
function become({ folder, environment, umask }: Call): boolean {
  try {
    Deno.chdir(folder);
    Deno.umask(umask);
    const own = new Map(Object.entries(Deno.env.toObject()));
    for (const name of own.keys()) if (!environment.has(name)) Deno.env.delete(name);
    for (const [name, value] of environment) if (own.get(name) !== value) Deno.env.set(name, value);
    return true;
  } catch {
    return false;
  }
}

/** A command whose client has been killed must not take effect behind its script's back. */
class ClientWatchdog extends Watchdog {
  client?: Client;

  override committing(line: string, commit: () => boolean): void {
    if (!this.client?.isAlive) throw new InterruptedError();
    super.committing(line, commit);
  }
}

/** The client copies one output at a time, so the two keep their order. */
class Client implements Disposable {
  readonly #reply: Deno.FsFile;
  #input?: Deno.FsFile;
  #output?: { readonly name: string; readonly file: Deno.FsFile };

  constructor(private readonly path: string) {
    this.#reply = openForWriting(`${path}.reply`);
  }

  get isAlive(): boolean {
    try {
      this.#ask("");
      return true;
    } catch {
      return false;
    }
  }

  input(): Source {
    return this.#input ??= this.#open("in", { read: true });
  }

  output(name: "out" | "err"): Sink {
    return {
      write: (data) => {
        if (this.#output?.name !== name) {
          this.#output = { name, file: this.#open(name, { write: true }) };
        }
        writeAll(this.#output.file, toBytes(data));
      },
    };
  }

  [Symbol.dispose](): void {
    for (const file of [this.#reply, this.#input, this.#output?.file]) file?.close();
  }

  /** It waits until the client has opened the other end. */
  #open(name: string, options: Deno.OpenOptions): Deno.FsFile {
    this.#output?.file.close();
    this.#output = undefined;
    this.#ask(name);
    return Deno.openSync(`${this.path}.${name}`, options);
  }

  #ask(verb: string): void {
    writeAll(this.#reply, toBytes(`${verb}\n`));
  }
}
