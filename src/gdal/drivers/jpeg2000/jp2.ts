// JPEG 2000, as a JP2 file of boxes or as a bare codestream.
import { markupElement } from "../../../base/quote.ts";
import { viewOf } from "../../../base/streams.ts";
import { decodeText } from "../../../base/text.ts";
import {
  type Bytes,
  damaged,
  partOf,
  readAll,
  readExactly,
  textOf,
  unsupported,
} from "../../archives/bytes.ts";
import type { Place } from "../../archives/places.ts";
import { NUMBER_ARRAYS, type OwnRaster, type Probe } from "../driver.ts";
import { readCodestream } from "./codestream.ts";
import { tileDecoder } from "./decoder.ts";
import { georeferenceOf } from "./georeference.ts";

type Box = readonly [name: string, content: Bytes];

const GEOJP2 = "b14bf8bd083d4b43a5ae8cd7d5a6ce03";
const COLOUR_SPACES: Readonly<Record<number, readonly string[]>> = {
  16: ["Red", "Green", "Blue"],
  17: ["Gray"],
};
const MAX_BITS = 16;

export function jpeg2000Raster(
  place: Place,
  path: string,
  probe: Probe,
  isPlaced: boolean,
): OwnRaster {
  const file = place.file(path)!;
  const boxes: Box[] = file.readAt(0, 1)[0] === 0xff ? [["jp2c", file]] : boxesOf(file);
  const all = (wanted: string) => boxes.filter(([name]) => name === wanted).map(([, it]) => it);
  const [stream] = all("jp2c");
  if (!stream) throw damaged("it holds no picture");
  const codestream = readCodestream(stream), { size: [cols, rows], components } = codestream;
  const bits = Math.max(...components.map((it) => it.bits));
  const isSigned = components.some((it) => it.isSigned);
  if (bits > MAX_BITS) throw unsupported(`pixels of ${bits} bits`);
  if (components.some((it) => it.isSigned !== isSigned)) {
    throw unsupported("a mix of signed and unsigned bands");
  }
  const type = bits > 8 ? isSigned ? "Int16" : "UInt16" : isSigned ? "Int8" : "Byte";
  const decode = tileDecoder(codestream, type);

  const sidecars: string[] = [];
  const sidecar = (...names: string[]): string | undefined => {
    const found = names.find((name) => place.file(name));
    if (found) sidecars.push(found);
    return found && decodeText(readAll(place.file(found)!));
  };
  const auxiliary = sidecar(`${path}.aux.xml`), stem = path.replace(/\.\w+$/, "");
  const worldEndings = ["j2w", "jp2w", "wld"].flatMap((it) => [it, it.toUpperCase()]);
  const clues = {
    auxiliary,
    geoTiff: all("uuid").filter((it) => it.readAt(0, 16).toHex() === GEOJP2)
      .map((it) => readAll(it).subarray(16))[0],
    gml: all("xml ").map((it) => textOf(readAll(it))).find((it) => it.includes("RectifiedGrid")),
    worldFile: sidecar(...worldEndings.map((ending) => `${stem}.${ending}`)),
  };
  const [colours, channels, palette] = ["colr", "cdef", "pclr"].map((it) =>
    all(it).map(readAll)[0]
  );
  const meanings = meaningsOf(components.length, colours, channels);
  return {
    ...isPlaced ? georeferenceOf(clues, probe) : {},
    ...{ cols, rows, type, sidecars },
    block: [Math.min(cols, codestream.tileSize[0]), Math.min(rows, codestream.tileSize[1])],
    bands: meanings.map((meaning, index) =>
      // A band's elements in an .aux.xml are those of a VRT.
      (new RegExp(`<PAMRasterBand band="${index + 1}">(.*?)</PAMRasterBand>`, "s")
        .exec(auxiliary ?? "")?.[1] ?? "") +
      (palette && index === 0 ? paletteXml(palette) : markupElement("ColorInterp", meaning))
    ),
    read(bands, { firstCol, firstRow, cols, rows }) {
      const windows = bands.map(() => new NUMBER_ARRAYS[type](rows * cols));
      for (const tile of codestream.tiles) {
        const { corner: [x, y], size: [width, height] } = tile;
        const [left, right] = [Math.max(x, firstCol), Math.min(x + width, firstCol + cols)];
        const [top, bottom] = [Math.max(y, firstRow), Math.min(y + height, firstRow + rows)];
        if (left >= right || top >= bottom) continue;
        decode(tile, bands.map((band) => band - 1)).forEach((pixels, index) => {
          const band = bands[index] - 1;
          // As in GDAL, an alpha of one bit is 0 or 255.
          if (meanings[band] === "Alpha" && components[band].bits === 1) {
            pixels = pixels.map((bit) => 255 * bit);
          }
          for (let row = top; row < bottom; row++) {
            const at = (row - y) * width - x;
            windows[index]
              .set(
                pixels.subarray(at + left, at + right),
                (row - firstRow) * cols + left - firstCol,
              );
          }
        });
      }
      return windows;
    },
  };
}

/** Those within other boxes too. */
function boxesOf(file: Bytes): Box[] {
  const boxes: Box[] = [];
  for (let at = 0; at + 8 <= file.size;) {
    const header = readExactly(file, at, 8), stated = viewOf(header).getUint32(0);
    const [skip, length] = stated === 1
      ? [16, Number(viewOf(readExactly(file, at + 8, 8)).getBigUint64(0))]
      : [8, stated || file.size - at];
    if (length < skip || at + length > file.size) throw damaged("it ends too soon");
    const name = textOf(header.subarray(4)), content = partOf(file, at + skip, length - skip);
    boxes.push(
      ...name === "jp2h" || name === "asoc" ? boxesOf(content) : [[name, content] as const],
    );
    at += length;
  }
  return boxes;
}

function meaningsOf(
  count: number,
  colours?: Uint8Array,
  channels?: Uint8Array,
): (string | undefined)[] {
  const names = colours?.[0] === 1 && COLOUR_SPACES[viewOf(colours).getUint32(3)] || [];
  const meanings = Array.from(
    { length: count },
    (_, i) => count < names.length ? undefined : names[i],
  );
  for (let at = 2; channels && at + 6 <= channels.length; at += 6) {
    const [channel, kind, colour] = [0, 2, 4].map((i) => viewOf(channels).getUint16(at + i));
    if (channel < count) meanings[channel] = [names[colour - 1], "Alpha", "Alpha"][kind];
  }
  return meanings;
}

function paletteXml(palette: Uint8Array): string {
  const columns = palette[2], first = 3 + columns;
  if (columns < 3 || palette.subarray(3, first).some((depth) => depth !== 7)) return "";
  const entries = Array.from({ length: viewOf(palette).getUint16(0) }, (_, index) => {
    const at = first + index * columns,
      [red, green, blue, alpha = 255] = palette.slice(at, at + columns);
    return `<Entry c1="${red}" c2="${green}" c3="${blue}" c4="${alpha}"/>`;
  });
  return `<ColorInterp>Palette</ColorInterp><ColorTable>${entries.join("")}</ColorTable>`;
}
