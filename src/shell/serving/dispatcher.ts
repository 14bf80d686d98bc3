// Gives each command of a running program to a worker process, so that none has to start Deno.
import { isSystemError } from "../../base/errors.ts";
import { ifPresent, removeIfPresent } from "../../base/files.ts";
import { dirname, join } from "../../base/paths.ts";
import { toBytes, writeAll } from "../../base/streams.ts";
import { selfCommand } from "../../session/self_command.ts";
import { CALLS_VARIABLE, FIFOS, openForWriting, QUEUE, systemProgram } from "./client.ts";
import { linesOf } from "./lines.ts";

const MILLISECONDS_BETWEEN_LOOKS = 50;

interface ActiveCall {
  readonly worker: WorkerProcess;
  readonly reply: Deno.FsFile;
  /** What has ended the client, or is to. */
  signal?: Deno.Signal;
}

/** There are as many workers as calls at one time, so no call waits for another. */
export class Dispatcher {
  readonly variables: Readonly<Record<string, string>>;
  /** The first one starts while the program does. */
  readonly #idle = [new WorkerProcess()];
  readonly #calls = new Map<string, ActiveCall>();
  readonly #tasks = new Set<Promise<unknown>>();
  /** While this is open, the queue has no end. */
  readonly #keeper: Deno.FsFile;
  readonly #listening: Promise<void>;
  readonly #timer = setInterval(() => this.#look(), MILLISECONDS_BETWEEN_LOOKS);

  /** Undefined where there can be no FIFO. Each command is then a process of its own. */
  static start(home: string): Dispatcher | undefined {
    // Only its owner can enter this folder, or the one that it is in.
    const folder = Deno.makeTempDirSync({ dir: home, prefix: "calls-" });
    Deno.mkdirSync(dirname(join(folder, QUEUE)));
    const making = new Deno.Command(systemProgram("mkfifo"), { args: [join(folder, QUEUE)] });
    return ifPresent(() => making.outputSync().success) ? new Dispatcher(folder) : undefined;
  }

  private constructor(private readonly folder: string) {
    this.variables = { [CALLS_VARIABLE]: `${Deno.pid}:${folder}` };
    this.#keeper = Deno.openSync(join(folder, QUEUE), { read: true, write: true });
    this.#listening = this.#listen(Deno.openSync(join(folder, QUEUE)));
  }

  /** Waits for the calls that are under way, which `signal` ends. Later ones start Sward themselves. */
  async stop(signal?: AbortSignal): Promise<void> {
    const end = (): void => this.#calls.forEach((call) => call.signal ??= "SIGTERM");
    signal?.addEventListener("abort", end);
    if (signal?.aborted) end();
    // Their clients still need the queue, to tell of signals.
    await Promise.all(this.#tasks);
    ifPresent(() => Deno.renameSync(dirname(join(this.folder, QUEUE)), join(this.folder, "shut")));
    this.#keeper.close();
    await this.#listening;
    await Promise.all(this.#tasks);
    signal?.removeEventListener("abort", end);
    clearInterval(this.#timer);
    // They hold nothing, and one may still be starting.
    for (const worker of this.#idle) worker.kill("SIGKILL");
    await Promise.all(this.#idle.map((worker) => worker.dismiss()));
    removeIfPresent(this.folder);
  }

  async #listen(queue: Deno.FsFile): Promise<void> {
    for await (const line of linesOf(queue.readable)) {
      const [, id, word] = /^(\d+) (call|SIG(?:INT|TERM|HUP))$/.exec(line) ?? [];
      const call = this.#calls.get(id);
      if (word === "call") {
        const task = this.#serve(id).catch((error) => {
          // Its client finds the reply closed, and fails. The script may go on.
          if (!isSystemError(error)) throw error;
        }).finally(() => this.#tasks.delete(task));
        this.#tasks.add(task);
      } else if (call) call.worker.kill(call.signal = word as Deno.Signal);
    }
  }

  async #serve(id: string): Promise<void> {
    const path = join(this.folder, id);
    using reply = openForWriting(`${path}.reply`);
    send(reply, "");
    const worker = this.#takeWorker(), call: ActiveCall = { worker, reply };
    this.#calls.set(id, call);
    const answer = await worker.run(path);
    this.#calls.delete(id);
    const isSound = answer !== undefined && !answer.endsWith("last") && !call.signal;
    const isWanted = isSound && this.#idle.length <= navigator.hardwareConcurrency;
    if (isWanted) this.#idle.push(worker);
    const lines = answer === undefined ? await worker.lastWords(call.signal) : [];
    for (const name of FIFOS) {
      // A copier may be waiting for a worker that has died.
      if (!isSound) Deno.openSync(`${path}.${name}`, { read: true, write: true }).close();
      Deno.removeSync(`${path}.${name}`);
    }
    if (!isSound) removeIfPresent(path);
    for (const line of lines) send(reply, `say ${line}`);
    send(reply, call.signal ? `raise ${call.signal}` : answer?.replace(" last", "") ?? "exit 1");
    if (!isWanted) await worker.dismiss();
  }

  #takeWorker(): WorkerProcess {
    for (let worker; (worker = this.#idle.pop());) if (worker.isAlive) return worker;
    return new WorkerProcess();
  }

  /** A signal is sent until it has its effect, since a worker may not yet be listening. */
  #look(): void {
    for (const call of this.#calls.values()) {
      if (!send(call.reply, "")) call.signal ??= "SIGTERM";
      if (call.signal) call.worker.kill(call.signal);
    }
  }
}

class WorkerProcess {
  isAlive = true;
  readonly #process: Deno.ChildProcess;
  readonly #orders: WritableStreamDefaultWriter<Uint8Array>;
  readonly #answers: AsyncGenerator<string>;
  readonly #said: Promise<string[]>;

  constructor() {
    const [program, ...args] = selfCommand();
    this.#process = new Deno.Command(program, {
      args: [...args, "--serve", `${Deno.pid}`],
      ...{ stdin: "piped", stdout: "piped", stderr: "piped" },
      // The terminal's signals are for the clients, which may ignore them.
      detached: true,
    }).spawn();
    this.#process.status.then(() => this.isAlive = false);
    this.#orders = this.#process.stdin.getWriter();
    this.#answers = linesOf(this.#process.stdout);
    this.#said = Array.fromAsync(linesOf(this.#process.stderr));
  }

  /** Gives the line that ends the call, or nothing if the worker dies. */
  async run(call: string): Promise<string | undefined> {
    this.#orders.write(toBytes(`${JSON.stringify(call)}\n`)).catch(() => {});
    return (await this.#answers.next()).value;
  }

  async lastWords(expected?: Deno.Signal): Promise<string[]> {
    const [said, { signal, code }] = await Promise.all([this.#said, this.#process.status]);
    if (expected || said.at(-1)?.startsWith("ERROR")) return said;
    return [...said, `ERROR: The command's process ended with ${signal ?? `status ${code}`}.`];
  }

  kill(signal: Deno.Signal): void {
    try {
      this.#process.kill(signal);
    } catch {
      // It has ended.
    }
  }

  async dismiss(): Promise<void> {
    await this.#orders.close().catch(() => {});
    await Promise.all([this.#process.status, this.#said, Array.fromAsync(this.#answers)]);
  }
}

/** False if the client has gone. */
function send(reply: Deno.FsFile, line: string): boolean {
  try {
    writeAll(reply, toBytes(`${line}\n`));
    return true;
  } catch (error) {
    if (error instanceof Deno.errors.BrokenPipe) return false;
    throw error;
  }
}
