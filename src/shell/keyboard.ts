// The terminal's keys. Nothing is read until a key is asked for, so no key is taken from a program.
import { toBytes, writeAll } from "../base/streams.ts";

/** An escape sequence, a line end, a control key, or a run of ordinary text. */
// deno-lint-ignore no-control-regex
const KEY = /^(?:\x1b(?:[[O][\d;]*.|.)?|\r\n?|[\x00-\x1f\x7f]|[^\x00-\x1f\x7f]+)/s;

export class Keyboard {
  /** Typed or pasted, and not yet used. */
  pending = "";
  readonly #decoder = new TextDecoder();

  /** Undefined when the terminal has gone. */
  async next(): Promise<string | undefined> {
    const bytes = new Uint8Array(1 << 16);
    while (this.pending === "") {
      const count = await Deno.stdin.read(bytes).catch(() => null);
      if (count === null) return undefined;
      this.pending = this.#decoder.decode(bytes.subarray(0, count), { stream: true });
    }
    const [key] = KEY.exec(this.pending)!;
    this.pending = this.pending.slice(key.length);
    return key;
  }
}

/** Prompts go to standard error, so that `sward > FILE` still shows them. */
export function writeToTerminal(
  data: Uint8Array | string,
  _encoding?: unknown,
  done?: () => void,
): void {
  writeAll(Deno.stderr, toBytes(data));
  done?.();
}
