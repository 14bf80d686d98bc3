// A twin's path must not stay in what a tool writes or says.
import { ifPresent, listFolder } from "../base/files.ts";
import { concatBytes, toBytes } from "../base/streams.ts";

export type Replacements = readonly (readonly [from: string, to: string])[];

/** Histories, links and reports are smaller. */
export const MAX_TEXT_BYTES = 1 << 20;

/** With this a raster's history breaks a long command line, at any place. */
const LINE_BREAK = toBytes("\\\n");

/** It works on bytes, so that text in an old code page stays as it is. Other data is left alone. */
export function replaced(bytes: Uint8Array, replacements: Replacements): Uint8Array {
  if (bytes.includes(0)) return bytes;
  for (const [from, to] of replacements) {
    const pattern = toBytes(from), parts: Uint8Array[] = [];
    let start = 0;
    for (let at = 0; (at = bytes.indexOf(pattern[0], at)) >= 0;) {
      const end = endOfMatch(bytes, at, pattern);
      if (end !== undefined) {
        parts.push(bytes.subarray(start, at), toBytes(to));
        start = at = end;
      } else at++;
    }
    if (parts.length > 0) bytes = concatBytes([...parts, bytes.subarray(start)]);
  }
  return bytes;
}

function endOfMatch(bytes: Uint8Array, at: number, pattern: Uint8Array): number | undefined {
  for (const byte of pattern) {
    if (LINE_BREAK.every((it, i) => bytes[at + i] === it)) at += LINE_BREAK.length;
    if (bytes[at++] !== byte) return undefined;
  }
  return at;
}

/** For a file, or all in a folder. */
export function replaceInFiles(path: string, replacements: Replacements): void {
  const info = ifPresent(() => Deno.lstatSync(path));
  if (info?.isDirectory) {
    for (const name of listFolder(path)) replaceInFiles(`${path}/${name}`, replacements);
  } else if (info?.isFile && info.size <= MAX_TEXT_BYTES && info.nlink === 1) {
    const before = Deno.readFileSync(path), after = replaced(before, replacements);
    if (after !== before) Deno.writeFileSync(path, after);
  }
}
