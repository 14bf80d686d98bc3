// Reads anywhere in a Deflate stream, by going on from the nearest saved state of the decoder.
import { createRequire } from "node:module";
import type * as Fflate from "npm:fflate@0.8.4";
import { causeOf } from "../../base/errors.ts";
import { concatBytes, viewOf } from "../../base/streams.ts";
import { zlib } from "../../base/zlib.ts";
import { type Bytes, damaged, readExactly } from "./bytes.ts";

/** Deflate can make a thousand times as much of this. */
const STEP_BYTES = 1 << 14;
const HISTORY_BYTES = 1 << 15;
const [MAX_MARKS, MIN_STEPS_BETWEEN_MARKS] = [256, 16];

interface Cursor {
  /** The bytes taken, and those given. */
  input: number;
  output: number;
  readonly decoder: Fflate.Inflate | Fflate.Gunzip;
}

/** Never called: it makes Deno fetch the package, which is loaded at first use. */
export const fetchPackage = (): Promise<unknown> => import("npm:fflate@0.8.4");

/**
 * A zip member, with what the index states of it, or else a gzip file. That does not state its size
 * reliably, so asking for the size decodes all of it. The checksum is tested when the end is reached.
 */
export function inflated(packed: Bytes, stated?: { size: number; checksum: number }): Bytes {
  const kind = stated ? "Inflate" : "Gunzip";
  let [knownSize, checked, checksum] = [stated?.size, 0, 0];
  const isIntact = (): boolean => {
    if (stated) return stated.size === checked && stated.checksum === checksum;
    const trailer = viewOf(readExactly(packed, packed.size - 8, 8));
    // If streams were joined, the trailer is that of the last.
    return trailer.getUint32(4, true) !== checked % 2 ** 32 ||
      trailer.getUint32(0, true) === checksum;
  };
  const fflate: typeof Fflate = createRequire(import.meta.resolve("npm:fflate@0.8.4"))("fflate");
  const copyOf = ({ input, output, decoder }: Cursor): Cursor => {
    const state = stateOf(decoder);
    return { input, output, decoder: Object.assign(new fflate[kind](), state) };
  };
  const spacing = Math.max(packed.size / MAX_MARKS, MIN_STEPS_BETWEEN_MARKS * STEP_BYTES);
  const marks: Cursor[] = [{ input: 0, output: 0, decoder: new fflate[kind]() }];
  let cursor = copyOf(marks[0]);
  /** What ends at the cursor. */
  let latest: Uint8Array = new Uint8Array();

  const advance = (): boolean => {
    if (cursor.input >= packed.size) return false;
    const step = packed.readAt(cursor.input, STEP_BYTES), parts: Uint8Array[] = [];
    cursor.input += STEP_BYTES;
    cursor.decoder.ondata = (part) => parts.push(part);
    try {
      cursor.decoder.push(step, cursor.input >= packed.size);
    } catch (error) {
      throw damaged(causeOf(error));
    }
    latest = parts.length === 1 ? parts[0] : concatBytes(parts);
    cursor.output += latest.length;
    if (cursor.output > checked) {
      [checksum, checked] = [zlib().crc32(latest, checksum), cursor.output];
    }
    if (cursor.input >= packed.size && !isIntact()) throw damaged("its checksum is wrong");
    if (cursor.input >= marks.at(-1)!.input + spacing) marks.push(copyOf(cursor));
    return true;
  };

  return {
    get size() {
      while (knownSize === undefined) if (!advance()) knownSize = cursor.output;
      return knownSize;
    },
    readAt(position, length) {
      const mark = marks.findLast(({ output }) => output <= position)!;
      if (position < cursor.output - latest.length || mark.output > cursor.output) {
        [cursor, latest] = [copyOf(mark), new Uint8Array()];
      }
      const parts: Uint8Array[] = [];
      for (let at = position, end = position + length; at < end;) {
        if (at < cursor.output) {
          const from = at - (cursor.output - latest.length);
          parts.push(latest.subarray(from, from + end - at));
          at = cursor.output;
        } else if (!advance()) break;
      }
      return concatBytes(parts);
    },
  };
}

/** fflate keeps its latest output in `o`, up to `s.b`. Only the end of that can be referred to. */
function stateOf(decoder: Cursor["decoder"]): object {
  const { o, s, ...rest } = decoder as unknown as { o: Uint8Array; s: { b: number } };
  const history = o.slice(Math.max(0, s.b - HISTORY_BYTES), Math.max(s.b, HISTORY_BYTES));
  const state = { ...rest, ondata: undefined, o: history };
  return structuredClone({ ...state, s: { ...s, b: Math.min(s.b, HISTORY_BYTES) } });
}
