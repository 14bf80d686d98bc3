// Reads layers of a file: attributes into tables, and geometry into clean features.
import type { LayerLink } from "../../analysis/vector/layer_tables.ts";
import { SwardError } from "../../base/errors.ts";
import type { Log } from "../../base/log.ts";
import { counted } from "../../base/numbers.ts";
import { suggest } from "../../base/suggest.ts";
import { isXy } from "../../crs/describe.ts";
import { isGeographic } from "../../crs/project_crs.ts";
import type { Features } from "../../geometry/features.ts";
import {
  type Cleaning,
  type CleaningReport,
  featuresFromShapes,
} from "../../geometry/planar/mod.ts";
import { ShapesBuilder } from "../../geometry/shapes.ts";
import { MAX_CELL } from "../../grid/cells.ts";
import { RADIANS_PER_DEGREE } from "../../grid/ellipsoid.ts";
import type { IoContext } from "../../store/io_context.ts";
import { type Crs, ellipsoidOfCrs, metresPerUnit } from "../../store/project/crs.ts";
import type { EditableTable, NewColumn } from "../../store/table/edit_table.ts";
import { RowBatcher } from "../../store/table/row_batcher.ts";
import type { SqlValue } from "../../store/table/table.ts";
import { converterFor, declaredType, freeName, plainName } from "./fields.ts";
import type { Filter, LayerRows } from "./converted_rows.ts";
import type { VectorFile } from "./vector_file.ts";
import { GeometryError, GeometryReader } from "./wkb_reader.ts";

/** In square metres. Plain XY has none: its units may be degrees, in which this is a town. */
const DEFAULT_MIN_AREA = 0.0001;

export interface ImportJob extends Filter, Pick<Cleaning, "isRaw" | "snap" | "retype"> {
  readonly file: VectorFile;
  /** They become layers 1, 2 and so on. */
  readonly layers: readonly string[];
  /** What the coordinates are taken to be in. */
  readonly crs: Crs;
  /** Makes a layer's table. Without it, attributes are left out. */
  readonly addTable?: (columns: NewColumn[], place: Required<LayerLink>) => EditableTable;
  /** Names for the first columns, the key included. */
  readonly columns?: readonly string[];
  readonly lowerCase?: boolean;
  readonly flat?: boolean;
  /** In square metres. */
  readonly minArea?: number;
}

export interface ImportReport extends CleaningReport {
  /** The features of the file that were read. */
  readonly features: number;
}

export async function importLayers(
  job: ImportJob,
  { log, work }: Pick<IoContext, "log" | "work">,
): Promise<{ features: Features; report: ImportReport }> {
  const shapes = new ShapesBuilder();
  let count = 0;
  for (const [index, name] of job.layers.entries()) {
    shapes.layer = index + 1;
    count += await readLayer(job, name, await job.file.read(name, job), shapes, { log, work });
  }
  const { minArea = isXy(job.crs) ? 0 : DEFAULT_MIN_AREA } = job;
  const overlapLayer = job.layers.length + 1;
  const { features, report } = await featuresFromShapes(
    shapes.finish(),
    { ...job, overlapLayer, minAreaAt: minAreaIn(job.crs, minArea) },
    () => work.checkpoint(),
  );
  if (count === 0) log.warn(`No feature of "${job.file.name}" was chosen.`);
  warnOfCleaning(report, overlapLayer, log);
  return { features, report: { features: count, ...report } };
}

async function readLayer(
  job: ImportJob,
  name: string,
  source: LayerRows,
  shapes: ShapesBuilder,
  { log, work }: Pick<IoContext, "log" | "work">,
): Promise<number> {
  const keyAt = job.key === undefined ? undefined : keyPosition(source, job.key, name);
  if (job.usesIds) job = { ...job, key: source.idColumn || undefined };
  const tableLog = job.addTable && log, kept = keptFields(source, keyAt, tableLog);
  const names = columnNames(job, kept.map(({ field }) => field.name), tableLog);
  const types = ["integer", ...kept.map(({ field }) => declaredType(field))];
  const table = job.addTable?.(
    names.map((name, i) => ({ name, declared: types[i] })),
    { layer: shapes.layer, key: names[0], name: plainName(name) },
  );
  const batcher = table && new RowBatcher(table);
  const converters = kept.map(({ field }) => converterFor(field));
  const geometry = new GeometryReader(shapes, !job.flat);
  const keys = new Set<SqlValue>();
  let count = 0, bare = 0;
  try {
    for (const batch of source.rows) {
      for (const row of batch) {
        count++;
        shapes.category = job.usesIds
          ? idOf(row[0])
          : keyAt === undefined
          ? count
          : categoryOf(row[keyAt], keys, job.key!);
        if (row[1] instanceof Uint8Array) geometry.read(row[1]);
        else bare++;
        if (!batcher) continue;
        batcher.push(shapes.category);
        for (let i = 0; i < kept.length; i++) batcher.push(converters[i](row[kept[i].at]));
      }
      batcher?.flush();
      await work.checkpoint();
    }
  } catch (error) {
    if (!(error instanceof GeometryError)) throw error;
    throw new SwardError(`Cannot read feature ${count} of "${job.file.name}": ${error.message}.`);
  }
  if (bare) {
    const isTable = bare === count && /\.[ct]sv$/i.test(job.file.name);
    const hint = isTable
      ? " Name columns with gdal_doo=X_POSSIBLE_NAMES=a,Y_POSSIBLE_NAMES=b, or use v.in.ascii."
      : "";
    log.warn(`${counted(bare, "feature")} of layer "${name}" had no geometry.${hint}`);
  }
  return count;
}

/** Reads only the attributes of a layer. With `key`, a last column of that name numbers the rows. */
export async function importTable(
  source: LayerRows,
  key: string | undefined,
  addTable: (columns: NewColumn[]) => EditableTable,
  { log, work }: Pick<IoContext, "log" | "work">,
): Promise<number> {
  const kept = keptFields(source, undefined, log);
  const [, ...names] = columnNames({}, kept.map(({ field }) => field.name), log);
  const columns = names.map((name, i) => ({ name, declared: declaredType(kept[i].field) }));
  if (key !== undefined) columns.push({ name: key, declared: "integer" });
  if (columns.length === 0) throw new SwardError("The layer has no column to import.");
  const [batcher, converters] = [
    new RowBatcher(addTable(columns)),
    kept.map(({ field }) => converterFor(field)),
  ];
  let count = 0;
  for (const batch of source.rows) {
    for (const row of batch) {
      kept.forEach(({ at }, i) => batcher.push(converters[i](row[at])));
      count++;
      if (key !== undefined) batcher.push(count);
    }
    await work.checkpoint();
  }
  batcher.flush();
  return count;
}

/** The fields that become columns, each with its place in a row. */
function keptFields({ fields }: LayerRows, keyAt: number | undefined, log?: Log) {
  return fields.map((field, i) => ({ field, at: i + 2 })).filter(({ field, at }) => {
    const isBinary = field.type === "Binary";
    if (isBinary) log?.warn(`The binary column "${field.name}" is left out.`);
    return !isBinary && at !== keyAt;
  });
}

/** Where the key column is in a row. */
function keyPosition({ idColumn, fields }: LayerRows, key: string, layer: string): number {
  if (key.toLowerCase() === idColumn?.toLowerCase()) return 0;
  const index = fields.findIndex(({ name }) => name.toLowerCase() === key.toLowerCase());
  if (index < 0) {
    const names = fields.map(({ name }) => name);
    throw new SwardError(
      `Layer "${layer}" has no column "${key}".${suggest(key, names, "It has")}`,
    );
  }
  if (!/^Integer(64)?$/.test(fields[index].type)) {
    throw new SwardError(`key= takes a column of integers, and "${key}" is not one.`);
  }
  return index + 2;
}

export function idOf(value: SqlValue): number {
  if (Number(value) >= 0 && Number(value) <= MAX_CELL) return Number(value);
  throw new SwardError(`A feature has the id ${value}, which cannot be a category. Use v.in.ogr.`);
}

function categoryOf(value: SqlValue, used: Set<SqlValue>, key: string): number {
  if (typeof value !== "bigint" || value < 0 || value > MAX_CELL) {
    throw new SwardError(`key=${key} holds ${value ?? "NULL"}, which cannot be a category.`);
  }
  if (used.has(value)) throw new SwardError(`key=${key} holds ${value} twice. Keys must differ.`);
  used.add(value);
  return Number(value);
}

/** The key and then the fields. */
function columnNames(
  job: Pick<ImportJob, "key" | "columns" | "lowerCase">,
  fields: readonly string[],
  log?: Log,
): string[] {
  const names: string[] = [];
  for (const [i, original] of [job.key ?? "cat", ...fields].entries()) {
    const wanted = job.columns?.[i] ?? (job.lowerCase ? original.toLowerCase() : original);
    names.push(freeName(plainName(wanted), names));
    if (names[i] !== wanted) log?.info(`Column "${wanted}" is now "${names[i]}".`);
  }
  return names;
}

function minAreaIn(crs: Crs, squareMetres: number): (north: number) => number {
  if (!isGeographic(crs)) {
    const least = squareMetres / metresPerUnit(crs) ** 2;
    return () => least;
  }
  const atEquator = squareMetres / (ellipsoidOfCrs(crs).radius * RADIANS_PER_DEGREE) ** 2;
  return (north) => atEquator / Math.max(1e-6, Math.cos(north * RADIANS_PER_DEGREE));
}

function warnOfCleaning(report: CleaningReport, overlapLayer: number, log: Log): void {
  const { overlaps, smallRings, lostPolygons } = report;
  if (overlaps) {
    const areas = counted(overlaps, "area");
    log.warn(
      `Polygons overlap in ${areas}. Each has the categories of all that cover ` +
        `it, and their number in layer ${overlapLayer}. If these are slivers, import with snap=.`,
    );
  }
  if (smallRings) {
    const ringsAre = counted(smallRings, "ring is", "rings are");
    log.warn(
      `${ringsAre} left out, for enclosing nothing or less than min_area=.`,
    );
  }
  if (lostPolygons) {
    log.warn(`${counted(lostPolygons, "polygon is", "polygons are")} too thin to leave an area.`);
  }
}
