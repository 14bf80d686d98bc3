// Zarr 2 and 3: a folder for each group and array, with its description in JSON.
import { basename, dirname } from "../../../base/paths.ts";
import { viewOf } from "../../../base/streams.ts";
import { damaged, readAll, textOf } from "../../archives/bytes.ts";
import type { Place } from "../../archives/places.ts";
import { NUMBER_ARRAYS } from "../driver.ts";
import {
  type Arrays,
  type Attributes,
  type Encoding,
  product,
  typeOf,
  type Variable,
} from "./variable.ts";
import { type Codec, readChunks, withoutShards } from "./zarr_chunks.ts";

type Json = Readonly<Record<string, unknown>>;
type OldCodec = Codec["configuration"] & { readonly id: string };

/** The fields of both versions. */
interface Description {
  readonly zarr_format: number;
  readonly shape?: readonly number[];
  readonly fill_value?: unknown;
  readonly attributes?: Json;
  readonly chunks?: readonly number[];
  readonly dtype?: unknown;
  readonly order?: "C" | "F";
  readonly filters?: readonly OldCodec[] | null;
  readonly compressor?: OldCodec | null;
  readonly dimension_separator?: string;
  readonly data_type?: unknown;
  readonly chunk_grid?: { configuration: { chunk_shape: readonly number[] } };
  readonly chunk_key_encoding?: { name: string; configuration?: { separator?: string } };
  readonly codecs?: readonly Codec[];
  readonly dimension_names?: readonly (string | null)[] | null;
}

const DESCRIPTIONS = ["zarr.json", ".zarray", ".zgroup"];
/** Links can make a circle of folders. */
const MAX_DEPTH = 12;

/** `path` may be a group, an array, or the file that describes one. */
export function isZarr(place: Place, path: string): boolean {
  return DESCRIPTIONS.some((name) => place.file(`${folderOf(path)}/${name}`));
}

export function zarrArrays(place: Place, path: string): Arrays {
  const json = <T>(file: string): T | undefined => {
    const bytes = place.file(file);
    // Python writes numbers that are not finite as bare words.
    const quoted = (text: string) =>
      text.replace(/"(?:[^"\\]|\\.)*"|(NaN|-?Infinity)/g, (all, bare) => bare ? `"${bare}"` : all);
    return bytes && JSON.parse(quoted(textOf(readAll(bytes))));
  };
  const describe = (folder: string): Description | undefined =>
    DESCRIPTIONS.values().map((name) => json<Description>(`${folder}/${name}`)).find(Boolean);
  const under = (folder: string, steps: readonly string[]): Variable[] => {
    const description = steps.length < MAX_DEPTH ? describe(folder) : undefined;
    if (!description) return [];
    if (!description.shape) {
      return place.list(folder).flatMap((name) => under(`${folder}/${name}`, [...steps, name]));
    }
    const attributes = description.attributes ?? json<Json>(`${folder}/.zattrs`) ?? {};
    return [variableOf(place, folder, steps.join("/"), description, attributes)];
  };
  const folder = folderOf(path);
  if (!describe(folder)!.shape) return { format: "Zarr", variables: under(folder, []) };
  // The coordinates of an array lie beside it.
  const chosen = basename(folder), isInGroup = isZarr(place, dirname(folder));
  const variables = isInGroup ? under(dirname(folder), []) : under(folder, [chosen]);
  return { format: "Zarr", variables, chosen };
}

function folderOf(path: string): string {
  return path.replace(/\/(zarr\.json|\.z(array|group|metadata))$/, "");
}

function variableOf(
  place: Place,
  folder: string,
  name: string,
  description: Description,
  json: Json,
): Variable {
  const { shape = [], chunk_key_encoding: keys } = description;
  const encoding = encodingOf(description), type = encoding && typeOf(encoding);
  const isNewKey = keys?.name === "default";
  const separator = description.dimension_separator ?? keys?.configuration?.separator ??
    (isNewKey ? "/" : ".");
  const chunking = withoutShards({
    chunk: description.chunks ?? description.chunk_grid!.configuration.chunk_shape,
    codecs: description.codecs ?? oldCodecs(description),
    encoding: encoding!,
    stored: (index) =>
      place.file(`${folder}/${[...isNewKey ? ["c"] : [], ...index].join(separator)}`),
  });
  if (!shape.every((size, i) => Number.isInteger(size) && size >= 0 && chunking.chunk[i] > 0)) {
    throw damaged(`"${name}" has an impossible shape`);
  }
  const fill = fillOf(description.fill_value), attributes = attributesOf(json);
  const dimensions = description.dimension_names ?? json._ARRAY_DIMENSIONS as string[] | undefined;
  // Version 3 must have a fill value, and gets 0 if the writer gives none.
  const isDefault = description.zarr_format === 3 && fill === 0 && !("_CRS" in json);
  return {
    ...{ name, shape, type, attributes, chunk: chunking.chunk, fill: isDefault ? undefined : fill },
    dimensions: shape.map((_, axis) => dimensions?.[axis] ?? ""),
    read(start, count) {
      const values = new NUMBER_ARRAYS[type!](product(count)).fill(fill ?? 0);
      readChunks(chunking, start, count, values);
      return values;
    },
  };
}

function encodingOf({ dtype, data_type }: Description): Encoding | undefined {
  if (dtype === "|b1" || data_type === "bool") return { kind: "u", bytes: 1, isBigEndian: false };
  const [, order, letter, bytes] = /^([<>|])([iuf])(\d)$/.exec(`${dtype}`) ?? [];
  const [, word, bits] = /^(int|uint|float)(\d+)$/.exec(`${data_type}`) ?? [];
  const kind = (letter ?? word?.[0]) as Encoding["kind"] | undefined;
  return kind && { kind, bytes: Number(bytes ?? Number(bits) / 8), isBigEndian: order === ">" };
}

function oldCodecs({ order, filters, compressor }: Description): Codec[] {
  return [{ id: "transpose", order }, ...filters ?? [], ...compressor ? [compressor] : []]
    .map((configuration) => ({ name: configuration.id, configuration }));
}

/** A float may be given as its bits, or by xarray as those of a double in base 64. */
function fillOf(value: unknown): number | undefined {
  if (value === null || value === undefined) return undefined;
  const text = `${value}`;
  if (/^[\w+/]{11}=$/.test(text)) return viewOf(Uint8Array.fromBase64(text)).getFloat64(0, true);
  if (!/^0x(.{8}|.{16})$/.test(text)) return Number(value);
  const bits = viewOf(Uint8Array.fromHex(text.slice(2)));
  return bits.byteLength === 4 ? bits.getFloat32(0) : bits.getFloat64(0);
}

function attributesOf(json: Json): Attributes {
  const entries = Object.entries(json).map(([key, value]) => {
    if (key === "_FillValue") return [key, [fillOf(value) ?? NaN]];
    // GDAL's own way to give the CRS.
    const { wkt, url } = key === "_CRS" && value ? value as Json : {} as Json;
    const items = [wkt ?? url ?? value].flat();
    return [key, items.every((item) => typeof item === "number") ? items : items.join(" ")];
  });
  return Object.fromEntries(entries);
}
