import { fillFrom } from "../../base/streams.ts";

/** A file's content, read in any order. */
export interface Bytes {
  readonly size: number;
  /** Gives fewer bytes at the end of the file. */
  readAt(position: number, length: number): Uint8Array;
}

/** Why a file cannot be read, as a sentence to follow its name and format. */
export class Unreadable extends Error {
  override name = "Unreadable";

  /** `isUnsupported` says that the file is sound, so that a native GDAL may read it. */
  constructor(message: string, readonly isUnsupported = false) {
    super(message);
  }
}

export function damaged(detail: string): Unreadable {
  return new Unreadable(`it is damaged or cut short (${detail}). Fetch or write it again.`);
}

export function unsupported(what: string, cure = "gdal_translate"): Unreadable {
  return new Unreadable(`Sward cannot decode ${what}. Convert it first, as with ${cure}.`, true);
}

/** The file is opened for each read, since a kernel may hold none between its tasks. */
export function hostBytes(path: string): Bytes {
  const { size } = Deno.statSync(path);
  return {
    size,
    readAt(position, length) {
      const bytes = new Uint8Array(Math.max(0, Math.min(length, size - position)));
      if (bytes.length === 0) return bytes;
      using file = Deno.openSync(path);
      file.seekSync(position, Deno.SeekMode.Start);
      return bytes.subarray(0, fillFrom(file, bytes));
    },
  };
}

export function partOf(whole: Bytes, start: number, size: number): Bytes {
  return {
    size,
    readAt: (position, length) =>
      whole.readAt(start + position, Math.max(0, Math.min(length, size - position))),
  };
}

export function readExactly(file: Bytes, position: number, length: number): Uint8Array {
  const bytes = position >= 0 && position + length <= file.size && file.readAt(position, length);
  if (!bytes || bytes.length !== length) throw damaged("it ends too soon");
  return bytes;
}

export function readAll(file: Bytes): Uint8Array {
  return readExactly(file, 0, file.size);
}

export function textOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes).replace(/\0+$/, "");
}
