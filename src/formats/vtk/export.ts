// The way in for commands: gathers the maps of a scene, picks the format and writes the file.
import { explain, SwardError } from "../../base/errors.ts";
import type { Log } from "../../base/log.ts";
import { extname } from "../../base/paths.ts";
import type { View } from "../../engine/band_cells.ts";
import type { IoContext } from "../../store/io_context.ts";
import { readCrs } from "../../store/project/crs.ts";
import type { Store } from "../../store/store.ts";
import { writeLegacy } from "./legacy_file.ts";
import type { DataArray, Encoding, SourceMap, VtkPlan, VtkScene } from "./scene.ts";
import { findGaps, turnUpright } from "./surveys.ts";
import { writeXml, XML_KINDS } from "./xml_file.ts";

export const DEFAULT_NULL = -99999.99;

export interface ExportOptions {
  readonly input?: readonly string[];
  readonly rgbmaps?: readonly string[];
  readonly vectormaps?: readonly string[];
  readonly output?: string;
  readonly format: "ascii" | "binary";
  readonly null: number;
  readonly precision: number;
}

export function isXmlName(name = ""): boolean {
  return Object.values(XML_KINDS).some(({ extension }) =>
    extension === extname(name).toLowerCase()
  );
}

export function encodingOf({ output, format }: ExportOptions): Encoding {
  return isXmlName(output) ? "xml" : format;
}

/** What `-c` subtracts: the centre of the default region, which is the same for every export. */
export function offsetOf(store: Store, isCentred: boolean): [x: number, y: number] {
  if (!isCentred) return [0, 0];
  const { west, east, north, south } = store.defaultRegion();
  return [(west + east) / 2, (north + south) / 2];
}

export function sourceOf(
  map: { range(): { min: number; max: number } | undefined },
  view: View,
): SourceMap {
  const { min, max } = map.range() ?? { min: 0, max: 0 };
  return { view, largest: Math.max(Math.abs(min), Math.abs(max)) };
}

export function fieldsOf(
  options: ExportOptions,
  colorsName: string,
  open: (name: string) => SourceMap,
  log: Log,
): DataArray[] {
  const triple = (
    option: "rgbmaps" | "vectormaps",
    kind: DataArray["kind"],
    name: string,
  ): DataArray[] => {
    const names = options[option];
    if (!names) return [];
    const parts = kind === "colors" ? "red,green,blue" : "x,y,z";
    const wanted = `${option}= takes three maps (${parts})`;
    if (names.length < 3) throw new SwardError(`${wanted}, not ${names.length}.`);
    if (names.length > 3) log.warn(`${wanted}. The rest are not used.`);
    return [{ kind, name, maps: names.slice(0, 3).map(open) }];
  };
  return [
    ...(options.input ?? []).map((name): DataArray => ({
      kind: "scalars",
      name,
      maps: [open(name)],
    })),
    ...triple("rgbmaps", "colors", colorsName),
    ...triple("vectormaps", "vectors", "Vector_Data"),
  ];
}

export async function exportScene(
  scene: VtkScene,
  options: ExportOptions,
  { store, work, log, files }: Pick<IoContext, "store" | "work" | "log" | "files">,
): Promise<void> {
  const encoding = encodingOf(options);
  const tools = { work, log, files: store.files };
  let plan: VtkPlan = {
    ...scene,
    encoding,
    decimals: options.precision,
    nullValue: encoding === "xml" && options.null === DEFAULT_NULL ? Number.NaN : options.null,
    isNorthFirst: encoding === "ascii" && scene.surfaces.length === 2,
    isTopFirst: false,
  };
  if (encoding !== "ascii") plan = await turnUpright(plan, tools);
  if (encoding !== "xml") return await writeLegacy(plan, files.create(options.output), tools);

  const output = options.output!;
  const { extension, element } = XML_KINDS[scene.layout];
  if (extname(output).toLowerCase() !== extension) {
    throw new SwardError(
      `These options make VTK's ${element}, which a ${extname(output)} file cannot hold. ` +
        `End the output's name in ${extension}.`,
    );
  }
  const path = files.draft(output);
  try {
    await writeXml(await findGaps(plan, tools), path, crsText(store), tools);
  } catch (error) {
    throw explain(error, `Cannot write "${output}"`);
  }
}

function crsText(store: Store): string {
  const { wkt, srid, info } = readCrs(store);
  return wkt ?? srid ?? ([...info].map(([key, value]) => `${key}: ${value}`).join("\n") || "XY");
}
