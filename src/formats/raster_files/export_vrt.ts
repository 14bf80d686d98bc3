// The second half of an export: the raw bands with all else that the file gets, in GDAL's VRT form.
import { formatExponent } from "../../base/numbers.ts";
import { escapeMarkup, markupElement as element } from "../../base/quote.ts";
import { colorLookup } from "../../color/color_lookup.ts";
import { channelsOf, type ColorRule, type ColorTable, spanOf } from "../../color/colors.ts";
import { affineOf } from "../../grid/affine.ts";
import type { Grid } from "../../grid/region.ts";
import type { RasterMap } from "../../store/raster/raster_map.ts";
import { USAGE } from "./band_details.ts";
import type { PixelType } from "./pixels.ts";

export interface ExportedBand {
  readonly map: RasterMap;
  readonly path: string;
}

export interface ExportedImage {
  readonly grid: Grid;
  readonly crs?: string;
  readonly bands: readonly ExportedBand[];
  readonly type: PixelType;
  readonly noData?: number;
  readonly hasPalette: boolean;
  /** The colour rules in each band's metadata, where GRASS and Sward look for them. */
  readonly hasColorRules: boolean;
  readonly hasTable: boolean;
  readonly metadata: readonly (readonly [string, string])[];
  readonly overviews: number;
  readonly offset?: number;
  readonly scale?: number;
}

/** More rules than this are left out, since formats limit the size of metadata. */
const MAX_RULES = 1024;
const FIELD_TYPES = { integer: 0, real: 1, text: 2 } as const;

export function vrtOf(image: ExportedImage): string {
  const { grid, crs, bands, overviews } = image;
  const factors = Array.from({ length: overviews }, (_, level) => 2 << level);
  return [
    `<VRTDataset rasterXSize="${grid.cols}" rasterYSize="${grid.rows}">`,
    element("SRS", crs),
    element("GeoTransform", affineOf(grid).join(", ")),
    metadataXml(image.metadata),
    ...bands.map((band, index) => bandXml(image, band, index + 1)),
    overviews ? element("OverviewList", factors.join(" ")) : "",
    "</VRTDataset>",
  ].join("\n");
}

/** The raw file of one band, as a data set of its own. */
export function rawVrtOf({ grid, type }: ExportedImage, path: string): string {
  return `<VRTDataset rasterXSize="${grid.cols}" rasterYSize="${grid.rows}">` +
    `<VRTRasterBand dataType="${type}" band="1" subClass="VRTRawRasterBand">` +
    `${element("SourceFilename", path)}</VRTRasterBand></VRTDataset>`;
}

function bandXml(image: ExportedImage, { map, path }: ExportedBand, number: number): string {
  const colors = map.colors();
  return [
    `<VRTRasterBand dataType="${image.type}" band="${number}">`,
    element("Description", map.item.name),
    element("NoDataValue", image.noData),
    element("UnitType", map.note("units")),
    element("Offset", image.offset),
    element("Scale", image.scale),
    image.hasPalette ? paletteXml(colors, image.type === "Byte" ? 255 : 65535) : "",
    element("ColorInterp", meaningOf(image, number)),
    image.hasColorRules ? metadataXml(ruleItems(colors.rules)) : "",
    image.hasTable ? tableXml(map) : "",
    `<SimpleSource>${element("SourceFilename", `${path}.vrt`)}</SimpleSource>`,
    "</VRTRasterBand>",
  ].join("");
}

/** By the map's name; three bands of bytes are otherwise taken for red, green and blue. */
function meaningOf({ bands, type, hasPalette }: ExportedImage, number: number): string | undefined {
  if (bands.length === 1) return hasPalette ? "Palette" : undefined;
  const named = bands.map(({ map }) => /\.(red|green|blue|alpha)$/.exec(map.item.name)?.[1]);
  const isPlainTriple = bands.length === 3 && type === "Byte" && !named.some(Boolean);
  return (isPlainTriple ? ["red", "green", "blue"] : named)[number - 1];
}

function paletteXml(colors: ColorTable, largest: number): string {
  const colorOf = colorLookup(colors);
  const { min, max } = spanOf([...colors.rules, ...colors.cyclicRules ?? []]);
  // PNG refuses a pixel with no entry, and the no-data value is often 255.
  const length = Math.max(255, Math.min(largest, max)) + 1;
  const entries = Array.from({ length }, (_, value) => {
    const [red, green, blue] = channelsOf(value < min || value > max ? 0 : colorOf(value));
    return `<Entry c1="${red}" c2="${green}" c3="${blue}" c4="255"/>`;
  });
  return `<ColorTable>${entries.join("")}</ColorTable>`;
}

function ruleItems(rules: readonly ColorRule[]): [string, string][] {
  if (rules.length > MAX_RULES) return [];
  // GRASS's seven digits, unless they would move an edge by over 1% of its rule.
  const isBlunt = rules.some(({ low, high }) =>
    [low, high].some((edge) =>
      Math.abs(Number(formatExponent(edge, 6)) - edge) > (high - low) / 100
    )
  );
  const texts = rules.map(({ low, high, lowColor, highColor }) =>
    [low, high].map((edge) => formatExponent(edge, isBlunt ? 16 : 6))
      .concat([lowColor, highColor].flatMap(channelsOf).map(String)).join(" ")
  );
  return [
    ["COLOR_TABLE_RULES_COUNT", `${rules.length}`],
    ...texts.map((text, index): [string, string] => [`COLOR_TABLE_RULE_RGB_${index}`, text]),
  ];
}

function tableXml(map: RasterMap): string {
  const { entries } = map.labels();
  if (entries.length === 0) return "";
  const isInteger = map.type === "CELL";
  const fields = [
    ...isInteger
      ? [["value", FIELD_TYPES.integer, USAGE.value]]
      : [["min", FIELD_TYPES.real, USAGE.min], ["max", FIELD_TYPES.real, USAGE.max]],
    ["label", FIELD_TYPES.text, USAGE.name],
  ].map(([name, type, usage], index) =>
    `<FieldDefn index="${index}">${element("Name", name)}${element("Type", type)}` +
    `${element("Usage", usage)}</FieldDefn>`
  );
  const rows = entries.map(({ low, high, text }, index) => {
    const values = isInteger ? [low, text] : [low, high, text];
    return `<Row index="${index}">${values.map((value) => element("F", value)).join("")}</Row>`;
  });
  return `<GDALRasterAttributeTable tableType="thematic">${[...fields, ...rows].join("")}` +
    "</GDALRasterAttributeTable>";
}

function metadataXml(items: readonly (readonly [string, string])[]): string {
  const lines = items.map(([key, text]) =>
    `<MDI key="${escapeMarkup(key)}">${escapeMarkup(text)}</MDI>`
  );
  return `<Metadata>${lines.join("")}</Metadata>`;
}
