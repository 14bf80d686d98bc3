// The files that a tool reads and writes outside the project. What it writes takes its name at the commit.
import { copyTree, isFile, listFolder } from "../base/files.ts";
import { fileVersion } from "../base/open_files.ts";
import { basename, dirname, extname, join } from "../base/paths.ts";
import type { UserFiles } from "../store/io_context.ts";
import { MAX_TEXT_BYTES, type Replacements } from "./path_replacement.ts";

/** Formats of several files, all of which a tool must find if it is to add to them. */
const HAS_SIDECARS = /^\.(shp|tab|mif|gml)$/i;
/** A stream, a device, or a service such as `PG:dbname=a`. */
const NO_PLAIN_FILE = /^(-$|\/dev\/|\/proc\/|\/vsi|\w{2,}:)/;

/** Journals a file as read, if it is one, and gives its text if that may name maps. */
export async function readInput(files: UserFiles, name: string): Promise<string> {
  if (NO_PLAIN_FILE.test(name) || !files.exists(name)) return "";
  const path = files.noteRead(name);
  const isText = isFile(path) && Deno.statSync(path).size <= MAX_TEXT_BYTES &&
    !Deno.readFileSync(path).includes(0);
  return isText ? await files.readText(name) : "";
}

export class ToolOutputs {
  /** For each real folder, the one that the tool is given. */
  readonly #folders = new Map<string, string>();
  /** The versions of the earlier files that were copied there. */
  readonly #copies = new Map<string, string>();

  constructor(private readonly files: UserFiles) {}

  get replacements(): Replacements {
    return Array.from(this.#folders, ([real, scratch]) => [scratch, real]);
  }

  /** The path to give the tool for an output. It has the same name, which may tell the format. */
  redirect(name: string): string {
    const { files } = this, path = files.resolve(name);
    if (NO_PLAIN_FILE.test(name) || (files.exists(name) && !isFile(path))) return name;
    const [parent, own] = [dirname(path), basename(path)];
    const scratch = this.#folders.getOrInsertComputed(parent, () => files.scratchFolder(name));
    const stem = HAS_SIDECARS.test(extname(own)) && `${basename(own, extname(own))}.`;
    const earlier = stem ? listFolder(parent).filter((it) => it.startsWith(stem)) : [own];
    for (const it of earlier.filter((it) => isFile(join(parent, it)))) {
      const copy = join(scratch, it);
      copyTree(join(parent, it), copy);
      Deno.utimeSync(copy, 0, 0);
      this.#copies.set(copy, fileVersion(Deno.statSync(copy)));
    }
    return join(scratch, own);
  }

  /** Has every file that the tool made, changed or removed do so at the commit. */
  publish(): void {
    for (const [parent, scratch] of this.#folders) {
      const present = listFolder(scratch).map((name) => join(scratch, name));
      for (const path of present) {
        const isSame = fileVersion(Deno.statSync(path)) === this.#copies.get(path);
        if (!isSame) this.adopt(path, join(parent, basename(path)));
      }
      for (const path of this.#copies.keys()) {
        const isGone = dirname(path) === scratch && !present.includes(path);
        if (isGone) this.files.remove(join(parent, basename(path)));
      }
    }
  }

  adopt(path: string, target: string): void {
    Deno.renameSync(path, this.files.draft(target, { overwrite: true }));
  }
}
