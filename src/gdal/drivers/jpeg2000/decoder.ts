// Decodes tiles with OpenJPEG.
import { concatBytes, toBytes, viewOf } from "../../../base/streams.ts";
import { damaged } from "../../archives/bytes.ts";
import { NUMBER_ARRAYS, type Numbers, type NumberType } from "../driver.ts";
import { startOpenJpeg } from "../packages.ts";
import type { Codestream, Tile } from "./codestream.ts";

interface Library {
  readonly J2KDecoder: new () => {
    getEncodedBuffer(length: number): Uint8Array;
    decode(): void;
    getDecodedBuffer(): Uint8Array;
    delete(): void;
  };
}

/** The package gives out one channel or three. */
const CHANNELS = 3;

/** Gives the pixels of each of the components, which are counted from 0. */
export function tileDecoder(
  { components }: Codestream,
  type: NumberType,
): (tile: Tile, wanted: readonly number[]) => Numbers[] {
  const Values = NUMBER_ARRAYS[type];
  let library: Library | undefined, complaint: string | undefined;
  const decode = (stream: Uint8Array, length: number): Numbers => {
    library ??= startOpenJpeg<Library>((line) => {
      complaint ??= /^\[ERROR\] *(.*)/.exec(line)?.[1];
    });
    const decoder = new library.J2KDecoder();
    decoder.getEncodedBuffer(stream.length).set(stream);
    try {
      decoder.decode();
    } catch {
      complaint ??= "a tile does not decode, or is too large";
    }
    if (complaint) throw damaged(complaint);
    const values = new Values(new Uint8Array(decoder.getDecodedBuffer()).buffer);
    decoder.delete();
    if (values.length !== length) throw damaged("a tile has the wrong size");
    return values;
  };
  return (tile, wanted) => {
    const stream = tile.stream(), count = tile.size[0] * tile.size[1], planes: Numbers[] = [];
    if (components.length === 1) return [decode(stream, count)];
    while (planes.length < wanted.length) {
      const some = wanted.slice(planes.length, planes.length + CHANNELS);
      const pixels = decode(picking(some, stream, tile, components.length, type), CHANNELS * count);
      some.forEach((_, channel) => {
        const plane = new Values(count);
        for (let i = 0; i < count; i++) plane[i] = pixels[CHANNELS * i + channel];
        planes.push(plane);
      });
    }
    return planes;
  };
}

/** A JP2 file whose three channels are these components, by a map to a palette that is not used. */
function picking(
  wanted: readonly number[],
  stream: Uint8Array,
  { size: [cols, rows] }: Tile,
  components: number,
  type: NumberType,
): Uint8Array {
  const width = NUMBER_ARRAYS[type].BYTES_PER_ELEMENT;
  const depth = 8 * width - 1 + (type.startsWith("Int") ? 128 : 0);
  const short = (value: number) => [value >> 8 & 255, value & 255];
  const long = (value: number) => [...short(value >>> 16), ...short(value)];
  const channels = Array.from({ length: CHANNELS }, (_, i) => wanted[i] ?? wanted[0]);
  const box = (name: string, ...content: (number[] | Uint8Array)[]) => {
    const bytes = concatBytes([toBytes(`size${name}`), ...content.map((it) => new Uint8Array(it))]);
    viewOf(bytes).setUint32(0, bytes.length);
    return bytes;
  };
  return concatBytes([
    box("jP  ", [13, 10, 135, 10]),
    box("ftyp", toBytes("jp2 \0\0\0\0jp2 ")),
    box(
      "jp2h",
      box("ihdr", [...long(rows), ...long(cols), ...short(components), depth, 7, 0, 0]),
      box("colr", [1, 0, 0, ...long(16)]),
      box("pclr", [0, 1, CHANNELS], channels.map(() => depth), new Uint8Array(CHANNELS * width)),
      box("cmap", channels.flatMap((component) => [...short(component), 0, 0])),
    ),
    box("jp2c", stream),
  ]);
}
