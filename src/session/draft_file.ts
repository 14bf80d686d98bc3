import { explain, SwardError } from "../base/errors.ts";
import { FileSink, ifPresent, isFolder, removeIfPossible, syncPath } from "../base/files.ts";
import { basename, dirname, join } from "../base/paths.ts";
import type { WriteBehind } from "../base/write_behind.ts";
import { DRAFT_SUFFIX } from "../store/commit/transaction.ts";

/** A user's file that is written under another name, and takes its own only when it is whole. */
export class DraftFile {
  /** Where to write. For a device or a pipe, that is the target itself. */
  readonly path: string;
  readonly #target: string;
  readonly #mode: number | null | undefined;
  #sink?: FileSink;

  constructor(readonly name: string) {
    const info = ifPresent(() => Deno.statSync(name));
    if (info?.isDirectory) throw new SwardError(`Cannot write "${name}": it is a folder.`);
    // Deno opens /dev/null, but will not look at /dev.
    if (!info && !isFolder(dirname(name))) {
      throw new SwardError(`Cannot write "${name}": there is no folder "${dirname(name)}".`);
    }
    const isStream = info !== undefined &&
      (!info.isFile || /^\/(dev|proc)\/(std|fd\/|self\/)/.test(name));
    this.#target = info && !isStream ? Deno.realPathSync(name) : name;
    this.#mode = info?.mode;
    const unique = `${Deno.pid}${Math.random().toString(36).slice(2, 6)}`;
    const draft = `.${basename(this.#target).slice(0, 60)}.${unique}${DRAFT_SUFFIX}`;
    this.path = isStream ? name : join(dirname(this.#target), draft);
  }

  get isDirect(): boolean {
    return this.path === this.#target;
  }

  open(writeBehind?: WriteBehind): FileSink {
    try {
      return this.#sink ??= new FileSink(this.path, this.isDirect ? undefined : writeBehind);
    } catch (error) {
      throw explain(error, `Cannot write "${this.name}"`);
    }
  }

  /** Puts all on disk, after which `publish` can hardly fail. */
  seal(): void {
    this.#sink?.close();
    if (this.isDirect) return;
    if (this.#mode) Deno.chmodSync(this.path, this.#mode & 0o777);
    syncPath(this.path);
  }

  publish(): void {
    if (this.isDirect) return;
    Deno.renameSync(this.path, this.#target);
    try {
      syncPath(dirname(this.#target));
    } catch {
      // The whole file is in place. At worst, a power cut brings back the one that it replaced.
    }
  }

  /** Removes the draft, unless it was published. */
  discard(): void {
    this.#sink?.abandon();
    if (!this.isDirect) removeIfPossible(this.path);
  }
}
