// A zip file of any size. Only its directory, and the members that are asked for, are read.
import { type FileEntry, Reader, ZipReader } from "npm:@zip.js/zip.js@2.25.1";
import { causeOf, explain, isSystemError, SwardError } from "../../base/errors.ts";
import { fillFrom, writeAll } from "../../base/streams.ts";
import type { Work } from "../../parallel/work.ts";

const MAC_LITTER = /(^|\/)(__MACOSX\/|\._)/;

class FileReader extends Reader<string> {
  constructor(private readonly file: Deno.FsFile, path: string) {
    super(path);
    this.size = file.statSync().size;
  }

  override readUint8Array(at: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, this.size - at)));
    this.file.seekSync(at, Deno.SeekMode.Start);
    return Promise.resolve(bytes.subarray(0, fillFrom(this.file, bytes)));
  }
}

export class ZipFile implements Disposable {
  readonly #entries = new Map<string, FileEntry>();

  private constructor(private readonly file: Deno.FsFile, readonly label: string) {}

  static async open(path: string, label: string): Promise<ZipFile> {
    let zip: ZipFile | undefined;
    try {
      zip = new ZipFile(Deno.openSync(path), label);
      const reader = new ZipReader(new FileReader(zip.file, path), { useWebWorkers: false });
      for await (const entry of reader.getEntriesGenerator({ filenameValidation: "tolerant" })) {
        const name = entry.filename.replaceAll("\\", "/");
        if (!entry.directory && !MAC_LITTER.test(name)) zip.#entries.set(name, entry);
      }
      return zip;
    } catch (error) {
      zip?.[Symbol.dispose]();
      throw failure(error, label, "it is no zip file, or is damaged or cut short");
    }
  }

  /** The files' names. They may point anywhere, so never use one as a path. */
  get members(): string[] {
    return [...this.#entries.keys()];
  }

  /** Writes a member to a new file, a plain one even if the member is a link, and checks its sum. */
  async extract(member: string, path: string, work: Work): Promise<void> {
    const entry = this.#entries.get(member)!;
    if (entry.encrypted) {
      throw new SwardError(
        `Cannot read "${this.label}": the zip file has a password. Unpack it first.`,
      );
    }
    try {
      using target = Deno.openSync(path, { write: true, createNew: true });
      const write = async (bytes: Uint8Array): Promise<void> => {
        writeAll(target, bytes);
        await work.checkpoint();
      };
      await entry.getData(new WritableStream({ write }), { checkCrc32: true });
    } catch (error) {
      throw failure(
        error,
        this.label,
        `"${member}" in the zip file is damaged, or packed in a rare way`,
      );
    }
  }

  [Symbol.dispose](): void {
    this.file.close();
  }
}

function failure(error: unknown, label: string, cause: string): unknown {
  if (error instanceof SwardError) return error;
  if (isSystemError(error)) return explain(error, `Cannot read "${label}"`);
  return new SwardError(
    `Cannot read "${label}": ${cause} (${causeOf(error)}). Fetch it again, or unpack it first.`,
  );
}
