import { unzipSync } from "npm:fflate@0.8.4";
import { causeOf, SwardError } from "../../base/errors.ts";

/** Deflate cannot shrink data more than this, so a member that claims to is damaged. */
const BEST_RATIO = 1100;
const MAC_LITTER = /(^|\/)(__MACOSX\/|\._)/;

export class ZipFile {
  /** The names as the archive has them. They may point anywhere, so never use one as a path. */
  readonly members: string[] = [];
  readonly #bytes: Uint8Array;

  constructor(readonly path: string, readonly label: string) {
    this.#bytes = Deno.readFileSync(path);
    this.#unzip((name) => {
      if (!MAC_LITTER.test(name)) this.members.push(name);
      return false;
    });
  }

  read(member: string): Uint8Array {
    return this.#unzip((name) => name === member)[member];
  }

  #unzip(isWanted: (name: string) => boolean): Record<string, Uint8Array> {
    const bytes = this.#bytes;
    try {
      return unzipSync(bytes, {
        filter({ name, size, originalSize }) {
          if (!isWanted(name)) return false;
          if (size <= bytes.length && originalSize <= BEST_RATIO * size + 1024) return true;
          throw new Error(`"${name}" has an impossible size`);
        },
      });
    } catch (error) {
      throw new SwardError(
        `Cannot read "${this.label}": the zip file is damaged (${causeOf(error)}).`,
      );
    }
  }
}
