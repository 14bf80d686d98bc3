// The running monitors and what is drawn on them. They are kept outside any transaction, since a
// drawing is no change to undo.
import { crc32 } from "node:zlib";
import { causeOf, isSystemError, SwardError } from "../base/errors.ts";
import { readTextIfPresent, replaceFile } from "../base/files.ts";
import { join } from "../base/paths.ts";
import type { Color } from "../color/colors.ts";
import type { Grid } from "../grid/region.ts";
import type { Size } from "./canvas/picture.ts";
import type { DisplayContext } from "./display_context.ts";
import type { Layer } from "./layers/layer.ts";

export interface DrawnLayer {
  readonly layer: Layer;
  /** The region at the time. */
  readonly region: Grid;
}

export interface Monitor extends Size {
  readonly name: string;
  /** The full path of its picture. With none, it draws in the terminal. */
  readonly file?: string;
  /** With none, it is transparent. */
  readonly background?: Color;
  /** From the bottom up. */
  drawn: DrawnLayer[];
}

interface State {
  readonly selected?: string;
  readonly running: Monitor[];
}

export const DEFAULT_SIZE: Size = { width: 720, height: 480 };

const VERSION = 1;

export class Monitors {
  /** For the list, and for pictures that no terminal could show. */
  readonly folder: string;
  readonly path: string;
  #selected?: string;
  #running: Monitor[];

  constructor(private readonly context: DisplayContext) {
    const { state } = context.store.transaction;
    this.folder = state.isWritable() ? join(state.path, "display") : userFolder(context);
    this.path = join(this.folder, "monitors.json");
    ({ selected: this.#selected, running: this.#running } = this.#read());
  }

  get names(): string[] {
    return this.#running.map(({ name }) => name);
  }

  get selected(): Monitor | undefined {
    return this.#running.find(({ name }) => name === this.#selected);
  }

  /** Adds a monitor, in place of any with its name. */
  put(monitor: Monitor): void {
    this.#running = [...this.#running.filter(({ name }) => name !== monitor.name), monitor];
  }

  find(name: string): Monitor | undefined {
    return this.#running.find((monitor) => monitor.name === name);
  }

  select(name: string): void {
    this.#selected = this.#require(name).name;
  }

  stop(name: string): void {
    this.#running.splice(this.#running.indexOf(this.#require(name)), 1);
    if (this.#selected === name) this.#selected = undefined;
  }

  /** A drawing stands even if it cannot be remembered. */
  save(): void {
    const state: State = { selected: this.#selected, running: this.#running };
    try {
      Deno.mkdirSync(this.folder, { recursive: true });
      replaceFile(this.path, JSON.stringify({ version: VERSION, checksum: sumOf(state), state }));
    } catch (error) {
      if (!isSystemError(error)) throw error;
      this.context.log.warn(
        `Later commands will not know of this, since "${this.path}" cannot be written: ` +
          `${causeOf(error)}.`,
      );
    }
  }

  #require(name: string): Monitor {
    const monitor = this.find(name);
    if (monitor) return monitor;
    throw new SwardError(`Monitor "${name}" is not running. To list those that are: d.mon -l`);
  }

  #read(): State {
    const text = readTextIfPresent(this.path);
    if (text === undefined) return { running: [] };
    const { version, checksum, state } = parsed(text) ?? {};
    if (Number(version) > VERSION) {
      throw new SwardError(
        `${this.path} has format ${version}, and this Sward reads up to ${VERSION}. Upgrade ` +
          "Sward, or delete that file: it only lists the monitors.",
      );
    }
    if (state && checksum === sumOf(state)) return state;
    this.context.log.warn(`${this.path} is damaged, so its monitors are forgotten.`);
    return { running: [] };
  }
}

function sumOf(state: State): number {
  return crc32(JSON.stringify(state));
}

function parsed(text: string): { version?: number; checksum?: number; state?: State } | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Where the user's monitors for a read-only mapset are kept. */
function userFolder(context: DisplayContext): string {
  const { mapset } = context.store;
  const home = context.environment("HOME") ?? context.environment("USERPROFILE") ?? ".";
  const states = context.environment("XDG_STATE_HOME") || join(home, ".local", "state");
  return join(states, "sward", "display", `${mapset.name}-${crc32(mapset.path).toString(16)}`);
}
