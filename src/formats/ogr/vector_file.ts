// A user's vector file. GDAL is loaded only for what SQLite cannot do alone.
import { explain, SwardError } from "../../base/errors.ts";
import { isFile } from "../../base/files.ts";
import { suggest } from "../../base/suggest.ts";
import { compareCrss } from "../../crs/compare.ts";
import { describeCrs, NO_CRS } from "../../crs/describe.ts";
import { planOf } from "../../crs/project_crs.ts";
import { Dataset } from "../../gdal/dataset.ts";
import type { Gdal } from "../../gdal/gdal.ts";
import type { FieldInfo, LayerInfo } from "../../gdal/info.ts";
import { openUserData } from "../../gdal/user_data.ts";
import { type Bounds, regionOf } from "../../grid/region.ts";
import type { IoContext } from "../../store/io_context.ts";
import type { Crs } from "../../store/project/crs.ts";
import type { ProjectPlan } from "../../store/project/mapset.ts";
import type { SqlValue } from "../../store/table/table.ts";
import { translate } from "./conversion.ts";
import { unknownEncoding } from "./fields.ts";
import { GeoPackage } from "./geopackage.ts";
import { prepare } from "./preparation.ts";

export interface FileSettings {
  readonly encoding?: string;
  /** GDAL's configuration options and open options, each as `KEY=VALUE`. */
  readonly settings?: readonly string[];
  readonly openOptions?: readonly string[];
}

export interface Filter {
  readonly where?: string;
  readonly bounds?: Bounds;
  /** The geometry column, if the layer has several. */
  readonly geometry?: string;
  /** The column that will give the categories. */
  readonly key?: string;
}

export interface LayerRows {
  readonly idColumn?: string;
  readonly fields: readonly FieldInfo[];
  /** In batches: the id, the geometry and the fields. Text of no known encoding is bytes. */
  readonly rows: Iterable<SqlValue[][]>;
  /** The encoding that the user named for such text. */
  readonly encoding?: string;
}

interface Opened {
  readonly dataset: Dataset;
  readonly layers: readonly LayerInfo[];
  readonly options: readonly string[];
  readonly settings: readonly string[];
}

const TEXT_TYPES = "IntegerList,Integer64List,RealList,StringList,Time";
/** Their text is UTF-8 by the time that GDAL gives it. */
const UNICODE_DRIVERS = ["CSV", "GPKG", "FlatGeobuf", "KML", "GML", "GPX", "OpenFileGDB"];

export class VectorFile implements Disposable {
  readonly #resources = new DisposableStack();
  readonly #package?: GeoPackage;
  #gdal?: Gdal;
  #opened?: Opened;

  constructor(
    private readonly context: IoContext,
    readonly name: string,
    private readonly choices: FileSettings = {},
  ) {
    const path = context.files.resolve(name);
    if (!isFile(path)) return;
    context.files.noteRead(name);
    if (choices.settings?.length || choices.openOptions?.length) return;
    try {
      this.#package = this.#resources.use(GeoPackage.open(path, name));
    } catch (error) {
      throw explain(error, `Cannot read "${name}"`);
    }
  }

  async gdal(): Promise<Gdal> {
    const { startGdalFor } = await import("../../gdal/start.ts");
    return this.#gdal ??= this.#resources.use(startGdalFor(this.context));
  }

  /** The layers that were asked for, as the file spells them; all if none was. */
  async layerNames(wanted?: readonly string[]): Promise<string[]> {
    const names = this.#package?.layerNames() ?? (await this.#open()).layers.map((it) => it.name);
    if (names.length === 0) throw new SwardError(`"${this.name}" has no vector layer.`);
    return wanted?.map((name) => {
      const found = names.find((it) => it === name) ??
        names.find((it) => it.toLowerCase() === name.toLowerCase());
      if (found !== undefined) return found;
      throw new SwardError(
        `"${this.name}" has no layer "${name}".${suggest(name, names, "It has")}`,
      );
    }) ?? names;
  }

  /** The CRS that the layers share. `likely` saves loading GDAL if it has the same code. */
  async crsOf(layers: readonly string[], likely: Crs, geometry?: string): Promise<Crs> {
    const found: [string, Crs][] = [];
    for (const name of layers) {
      const plain = this.#package?.layer(name);
      if (plain && !plain.geometryColumn) continue;
      if (plain?.srid === null) found.push([name, NO_CRS]);
      else if (plain?.srid && plain.srid === likely.srid) found.push([name, likely]);
      else {
        const field = this.#geometryField(await this.#info(name), geometry);
        const wkt = field?.coordinateSystem?.wkt;
        const isUndefined = /^\w+\["Undefined/.test(wkt ?? "");
        if (field) found.push([name, isUndefined ? NO_CRS : describeCrs(await this.gdal(), wkt)]);
      }
    }
    for (const [name, crs] of found.slice(1)) {
      if ((await compareCrss(() => this.gdal(), crs, found[0][1])).isSame) continue;
      throw new SwardError(
        `The layers "${found[0][0]}" and "${name}" differ in CRS. Choose among them with layer=.`,
      );
    }
    return found[0]?.[1] ?? likely;
  }

  /** A project in the layers' CRS, with a region around the file. */
  async projectPlan(
    layers: readonly string[],
    geometry?: string,
  ): Promise<{ crs: Crs; plan: ProjectPlan }> {
    const { georeferenceOf } = await import("../file_crs.ts");
    const crs = await this.crsOf(layers, NO_CRS, geometry);
    const whole = georeferenceOf((await this.#open()).dataset);
    const { isNear } = await compareCrss(() => this.gdal(), whole.crs, crs);
    const grid = isNear ? whole.grid : undefined;
    return { crs, plan: planOf(crs, grid && regionOf(grid)) };
  }

  async read(name: string, filter: Filter): Promise<LayerRows> {
    const { where, bounds, geometry, key } = filter;
    const plain = this.#package?.layer(name);
    if (
      plain?.idColumn && !plain.hasCurves && !bounds && geometry === undefined &&
      (where === undefined || this.#package!.understands(plain, where))
    ) return { ...plain, rows: this.#package!.rows(plain, { where }) };

    const { dataset, options, settings } = await this.#open();
    const info = await this.#info(name);
    const column = this.#geometryField(info, geometry)?.name;
    const target = `${this.context.store.transaction.scratchPath()}.gpkg`;
    const args = [
      ...["-f", "GPKG", "-nln", "layer", "-a_srs", "None", "-fieldTypeToString", TEXT_TYPES],
      ...["FID=feature id", "GEOMETRY_NAME=feature shape", "SPATIAL_INDEX=NO"]
        .flatMap((option) => ["-lco", option]),
      ...["-nlt", "CONVERT_TO_LINEAR", "-nlt", "GEOMETRY", "-unsetDefault", "-forceNullable"],
      key && key.toLowerCase() === info.fidColumnName?.toLowerCase()
        ? "-preserve_fid"
        : "-unsetFid",
      ...where === undefined ? [] : ["-where", where],
      ...bounds ? ["-spat", bounds.west, bounds.south, bounds.east, bounds.north].map(String) : [],
      ...info.geometryFields.length > 1
        ? [
          "-geomfield",
          column!,
          "-select",
          [...info.fields.map((it) => it.name), column!].map(quoted).join(),
        ]
        : [],
      name,
    ];
    const failure = `Cannot read "${this.name}"`;
    await translate(dataset, { target, args, failure, settings, options }, this.context);
    const converted = this.#resources.use(GeoPackage.open(target, this.name)!);
    const layer = converted.layer("layer");
    const rawText = !UNICODE_DRIVERS.includes(dataset.driver) &&
      !info.metadata?.SHAPEFILE?.SOURCE_ENCODING;
    return {
      idColumn: info.fidColumnName,
      fields: layer.fields.map((field, i) => ({ ...info.fields[i] ?? field, name: field.name })),
      rows: converted.rows(layer, { rawText }),
      encoding: rawText ? this.choices.encoding : undefined,
    };
  }

  [Symbol.dispose](): void {
    this.#resources.dispose();
  }

  async #info(name: string): Promise<LayerInfo> {
    const info = (await this.#open()).layers.find((layer) => layer.name === name);
    if (!info) {
      throw new SwardError(`"${this.name}" lists the layer "${name}" but does not hold it.`);
    }
    return info;
  }

  #geometryField({ name, geometryFields }: LayerInfo, wanted?: string) {
    const field = geometryFields.find((it) => wanted === undefined || it.name === wanted);
    if (field || wanted === undefined) return field;
    const names = geometryFields.map((it) => it.name).filter(Boolean);
    throw new SwardError(
      `Layer "${name}" has no geometry column "${wanted}".${suggest(wanted, names, "It has")}`,
    );
  }

  async #open(): Promise<Opened> {
    if (this.#opened) return this.#opened;
    const { context, context: { files }, name, choices: { encoding, openOptions = [] } } = this;
    const gdal = await this.gdal();
    const prepared = await prepare(gdal, files.resolve(name), name, encoding, context);
    const settings = [
      ...prepared?.settings ?? [],
      ...encoding ? [`SHAPE_ENCODING=${encoding}`, `DXF_ENCODING=${encoding}`] : [],
      ...this.choices.settings ?? [],
    ];
    gdal.configure(settings);
    const namesGeometry = openOptions.some((option) => /_POSSIBLE_NAMES=/i.test(option));
    const options = [...namesGeometry ? [] : prepared?.options ?? [], ...openOptions];
    // Or GDAL saves what it learns of a GML file beside it.
    if (/\.gml$/i.test(name)) options.push("WRITE_GFS=NO");
    const how = { kind: "vector", options, label: name } as const;
    const dataset = prepared
      ? Dataset.open(gdal, prepared.path, how)
      : openUserData(gdal, files, name, how);
    const { layers } = dataset.vectorInfo(["-nocount", "-noextent", "-mdd", "all"]);
    const isShapefile = dataset.driver === "ESRI Shapefile";
    const isRefused = ({ metadata }: LayerInfo) => metadata?.SHAPEFILE?.SOURCE_ENCODING === "";
    if (isShapefile && encoding && layers.some(isRefused)) throw unknownEncoding(encoding);
    return this.#opened = { dataset, layers, options, settings };
  }
}

function quoted(name: string): string {
  return `"${name.replace(/["\\]/g, "\\$&")}"`;
}
