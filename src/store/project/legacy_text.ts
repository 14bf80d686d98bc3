import { concatBytes, toBytes } from "../../base/streams.ts";
import { decodeBytes } from "../../base/text.ts";

/** From the first character of a line that is not ASCII to the last. */
const BEYOND_ASCII = /[^\0-\x7f](?:[^\r\n]*[^\0-\x7f])?/g;

/**
 * GRASS stores labels and histories in whatever code page the user had, and nothing says which. So
 * text that was read as a guess is written back, in any map, as the bytes that it came from.
 */
export class LegacyText {
  readonly #originals = new Map<string, Uint8Array>();

  /** Call it with each stored text that is read. */
  learn(bytes: Uint8Array): void {
    decodeBytes(bytes, {
      onGuess: (text) => {
        const oneForEachByte = new TextDecoder("utf-16le").decode(Uint16Array.from(bytes));
        const guesses = text.match(BEYOND_ASCII) ?? [];
        oneForEachByte.matchAll(BEYOND_ASCII).forEach(({ 0: found, index }, i) =>
          this.#originals.set(guesses[i], bytes.subarray(index, index + found.length))
        );
      },
    });
  }

  encode(text: string): Uint8Array {
    if (this.#originals.size === 0) return toBytes(text);
    const pieces = text.split(new RegExp(`(${BEYOND_ASCII.source})`));
    return concatBytes(pieces.map((piece) => this.#originals.get(piece) ?? toBytes(piece)));
  }
}
