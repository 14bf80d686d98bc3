// Where a JPEG 2000 file lies: by its .aux.xml, GeoJP2, GMLJP2 or its world file, in that order.
import { parseNumber } from "../../../base/numbers.ts";
import { markupElement } from "../../../base/quote.ts";
import type { Affine } from "../../../grid/affine.ts";
import { Unreadable } from "../../archives/bytes.ts";
import type { Georeference, Probe } from "../driver.ts";

export interface Clues {
  readonly auxiliary?: string;
  /** A TIFF of one pixel. */
  readonly geoTiff?: Uint8Array;
  readonly gml?: string;
  readonly worldFile?: string;
}

export function georeferenceOf(clues: Clues, probe: Probe): Georeference {
  const { auxiliary = "", geoTiff, gml, worldFile } = clues;
  const stated = auxiliary.match(/<(SRS|GeoTransform)\b.*?<\/\1>/gs)?.join("");
  const probed = [stated && vrtWith(stated), geoTiff].map((content) => {
    const { transform, crs } = content ? probe(content) : {} as ReturnType<Probe>;
    return { transform, crs: crs?.wkt };
  });
  const found = [...probed, gml ? fromGml(gml, probe) : {}];
  return {
    crs: found.find(({ crs }) => crs)?.crs,
    transform: found.find(({ transform }) => transform)?.transform ??
      (worldFile === undefined ? undefined : fromWorldFile(worldFile)),
  };
}

function vrtWith(xml: string): string {
  return `<VRTDataset rasterXSize="1" rasterYSize="1">${xml}<VRTRasterBand/></VRTDataset>`;
}

function fromGml(gml: string, probe: Probe): Georeference {
  const grid = /<(\w+:)?RectifiedGrid[\s>].*?<\/(\w+:)?RectifiedGrid>/s.exec(gml)?.[0] ?? "";
  const pairs = (tags: string) =>
    Array.from(
      grid.matchAll(new RegExp(`<(?:\\w+:)?(?:${tags})(?:\\s[^>]*)?>([^<]+)`, "g")),
      ([, text]) => text.trim().split(/[\s,]+/).slice(0, 2).map(Number),
    );
  const vectors = [...pairs("pos|coordinates").slice(0, 1), ...pairs("offsetVector")];
  if (vectors.length < 3) return {};
  const name = (/srsName="([^"]*)"/.exec(grid) ?? /srsName="([^"]*)"/.exec(gml))?.[1] ?? "";
  const code = /EPSG.*?(\d+)$/i.exec(name)?.[1];
  const { crs } = code ? probe(vrtWith(markupElement("SRS", `EPSG:${code}`))) : { crs: undefined };
  // The long names of a CRS mean its own order of axes, which may be north first.
  const isSwapped = !/^EPSG:/i.test(name) && crs?.dataAxisToSRSAxisMapping?.[0] === 2 &&
    !/axisName>\s*(east|long)/i.test(/<(\w+:)?axisName>[^<]*/.exec(grid)?.[0] ?? "");
  const [[x, y], [dxCol, dyCol], [dxRow, dyRow]] = vectors.map((it) =>
    isSwapped ? it.toReversed() : it
  );
  return { crs: crs?.wkt, transform: fromCentre([dxCol, dyCol, dxRow, dyRow, x, y]) };
}

function fromWorldFile(text: string): Affine {
  const numbers = text.trim().split(/\s+/).slice(0, 6).map((it) =>
    parseNumber(it.replace(",", "."))
  );
  if (numbers.length === 6 && !numbers.includes(undefined)) return fromCentre(numbers as number[]);
  throw new Unreadable("its world file does not hold six numbers. Mend or remove that.");
}

function fromCentre([dxCol, dyCol, dxRow, dyRow, x, y]: readonly number[]): Affine {
  return [x - (dxCol + dxRow) / 2, dxCol, dxRow, y - (dyCol + dyRow) / 2, dyCol, dyRow];
}
