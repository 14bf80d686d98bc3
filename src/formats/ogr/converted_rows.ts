// A layer that only GDAL can read or filter, converted to a database in scratch and read from there.
import { SwardError } from "../../base/errors.ts";
import type { Log } from "../../base/log.ts";
import { decodeBytes } from "../../base/text.ts";
import type { Dataset } from "../../gdal/dataset.ts";
import type { FieldInfo, LayerInfo } from "../../gdal/info.ts";
import type { Bounds } from "../../grid/region.ts";
import type { IoContext } from "../../store/io_context.ts";
import type { SqlValue } from "../../store/table/table.ts";
import { type Decoder, decoderFor, decodingFor } from "../text/code_pages.ts";
import { translate } from "./conversion.ts";
import { GeoPackage } from "./geopackage.ts";

export interface Filter {
  readonly where?: string;
  readonly bounds?: Bounds;
  /** The geometry column, if the layer has several and not all are wanted. */
  readonly geometry?: string;
  /** The column that will give the categories. */
  readonly key?: string;
  /** Whether the file's own ids of features give them instead. */
  readonly usesIds?: boolean;
}

export interface LayerRows {
  readonly idColumn?: string;
  readonly fields: readonly FieldInfo[];
  /** In batches: the id, the geometry and the fields. */
  readonly rows: Iterable<SqlValue[][]>;
}

export interface TextChoices {
  readonly encoding?: string;
  /** False if garbled text would do no harm, so that no `encoding=` is asked for. */
  readonly isTextKept?: boolean;
}

export interface OpenedData {
  readonly dataset: Dataset;
  readonly options: readonly string[];
  readonly settings: readonly string[];
}

const TEXT_TYPES = "IntegerList,Integer64List,RealList,StringList,Time";
/** Their text is UTF-8 by the time that GDAL gives it. */
const UNICODE_DRIVERS = [
  "CSV",
  "GPKG",
  "FlatGeobuf",
  "KML",
  "GML",
  "GPX",
  "OpenFileGDB",
  "DXF",
  "XLSX",
  "ODS",
];
/** The language byte for "whatever Windows uses here", which many programs write for any text. */
const LOCAL_LANGUAGE = "87";

export async function convertedRows(
  { dataset, options, settings }: OpenedData,
  info: LayerInfo,
  { where, bounds, geometry, key, usesIds, ...choices }: Filter & TextChoices,
  context: IoContext,
  resources: DisposableStack,
): Promise<LayerRows> {
  const { label } = dataset, shapes = info.geometryFields;
  const chosen = shapes.filter(({ name }) => (geometry ?? name) === name);
  if (new Set(chosen.flatMap(({ coordinateSystem }) => coordinateSystem?.wkt ?? [])).size > 1) {
    throw new SwardError(
      `The geometry columns of layer "${info.name}" differ in CRS. Choose one with geometry= of ` +
        `v.in.ogr: ${shapes.map(({ name }) => name).join(", ")}.`,
    );
  }
  const text = UNICODE_DRIVERS.includes(dataset.driver)
    ? undefined
    : await textOf(dataset, info, choices, context.log);
  // GDAL would compare the condition's UTF-8 with the file's own bytes.
  const isLate = text?.mayNotBeUtf8 && /[^\0-\x7f]/.test(where ?? "");
  // A GeoPackage's table has only one geometry column.
  const isPlain = shapes.length > 1;
  const target = `${context.store.transaction.scratchPath()}.${isPlain ? "sqlite" : "gpkg"}`;
  const creation = isPlain ? ["LAUNDER=NO"] : ["GEOMETRY_NAME=feature shape", "SPATIAL_INDEX=NO"];
  const args = [
    ...["-f", isPlain ? "SQLite" : "GPKG", "-nln", "layer", "-a_srs", "None"],
    ...["FID=feature id", ...creation].flatMap((option) => ["-lco", option]),
    ...["-fieldTypeToString", TEXT_TYPES, "-unsetDefault", "-forceNullable", "-unsetFieldWidth"],
    ...["-nlt", "CONVERT_TO_LINEAR", "-nlt", "GEOMETRY"],
    usesIds || (key && key.toLowerCase() === info.fidColumnName?.toLowerCase())
      ? "-preserve_fid"
      : "-unsetFid",
    ...where === undefined || isLate ? [] : ["-where", where],
    ...bounds ? ["-spat", bounds.west, bounds.south, bounds.east, bounds.north].map(String) : [],
    ...bounds && isPlain ? ["-geomfield", chosen[0].name] : [],
    info.name,
  ];
  const failure = `Cannot read "${label}"`;
  await translate(dataset, { target, args, failure, settings, options }, context);
  const converted = resources.use(
    GeoPackage.open(target, label, { isPlain, decode: text?.decode })!,
  );
  const layer = isPlain
    ? converted.plainLayer("layer", shapes.map((it) => chosen.includes(it)))
    : converted.layer("layer");
  return {
    idColumn: info.fidColumnName,
    fields: layer.fields.map((field, i) => ({ ...info.fields[i] ?? field, name: field.name })),
    rows: converted.rows(layer, isLate ? where : undefined),
  };
}

/** GDAL gives a Shapefile's text as it is stored, since it garbles some code pages. */
async function textOf(
  { driver }: Dataset,
  { name, metadata }: LayerInfo,
  choices: TextChoices,
  log: Log,
): Promise<{ decode: Decoder; mayNotBeUtf8: boolean }> {
  const { CPG_VALUE: page, LDID_VALUE: language, ENCODING_FROM_LDID } = metadata?.SHAPEFILE ?? {};
  const isKnown = page !== undefined && await decoderFor(page) !== undefined;
  if (page && !isKnown && choices.encoding === undefined) {
    log.warn(`The .cpg file of layer "${name}" names the unknown encoding "${page}".`);
  }
  const stated = isKnown ? page : language === LOCAL_LANGUAGE ? undefined : ENCODING_FROM_LDID;
  const encoding = choices.encoding ?? (stated && await decoderFor(stated) ? stated : undefined);
  const decoding = await decodingFor(`layer "${name}"`, encoding, log, choices);
  const isShapefile = driver === "ESRI Shapefile";
  return {
    decode: isShapefile && decoding.codePage || ((bytes) => decodeBytes(bytes, decoding)),
    mayNotBeUtf8: encoding === undefined ? isShapefile : !/^utf-?8$/i.test(encoding),
  };
}
