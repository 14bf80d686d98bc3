// A user's vector file. GDAL is loaded only for what SQLite cannot do alone.
import { explain, SwardError } from "../../base/errors.ts";
import { isFile } from "../../base/files.ts";
import { suggest } from "../../base/suggest.ts";
import { compareCrss } from "../../crs/compare.ts";
import { describeCrs, NO_CRS } from "../../crs/describe.ts";
import { planOf } from "../../crs/project_crs.ts";
import { Dataset } from "../../gdal/dataset.ts";
import type { Gdal } from "../../gdal/gdal.ts";
import type { LayerInfo } from "../../gdal/info.ts";
import { regionOf } from "../../grid/region.ts";
import type { IoContext } from "../../store/io_context.ts";
import type { Crs } from "../../store/project/crs.ts";
import type { ProjectPlan } from "../../store/project/mapset.ts";
import { openCurrentData, settledCopy } from "../live_database.ts";
import {
  convertedRows,
  type Filter,
  type LayerRows,
  type OpenedData,
  type TextChoices,
} from "./converted_rows.ts";
import { GeoPackage } from "./geopackage.ts";
import { prepare } from "./preparation.ts";
import { type StandIns, standInsFor } from "./stand_ins.ts";

export interface FileSettings extends TextChoices {
  /** GDAL's configuration options and open options, each as `KEY=VALUE`. */
  readonly settings?: readonly string[];
  readonly openOptions?: readonly string[];
  /** The geometry column that will be asked for. */
  readonly geometry?: string;
}

interface Opened extends OpenedData {
  readonly layers: readonly LayerInfo[];
}

const SHAPE_ENCODING = /^(?:SHAPE_)?ENCODING=(.*)/i;

export class VectorFile implements Disposable {
  readonly #resources = new DisposableStack();
  #package?: GeoPackage;
  #standIns?: StandIns;
  #gdal?: Gdal;
  #opened?: Opened;

  constructor(
    private readonly context: IoContext,
    readonly name: string,
    private readonly choices: FileSettings = {},
  ) {}

  async gdal(): Promise<Gdal> {
    const { startGdalFor } = await import("../../gdal/start.ts");
    return this.#gdal ??= this.#resources.use(startGdalFor(this.context));
  }

  /** The layers that were asked for, as the file spells them; all if none was. Call this first. */
  async layerNames(wanted?: readonly string[]): Promise<string[]> {
    this.#standIns ??= await this.#locate();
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
        const field = this.#geometryField(await this.info(name), geometry);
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
    await this.#standIns?.parquet?.fill();
    const crs = await this.crsOf(layers, NO_CRS, geometry);
    const whole = georeferenceOf((await this.#open()).dataset);
    const { isNear } = await compareCrss(() => this.gdal(), whole.crs, crs);
    const grid = isNear ? whole.grid : undefined;
    return { crs, plan: planOf(crs, grid && regionOf(grid)) };
  }

  async read(name: string, filter: Filter): Promise<LayerRows> {
    const { where, bounds, geometry = this.choices.geometry, key, usesIds } = filter;
    await this.#standIns?.parquet?.fill(bounds);
    const plain = this.#package?.layer(name);
    if (
      plain?.idColumn && !plain.hasCurves && !bounds &&
      (geometry === undefined || geometry === plain.geometryColumn) &&
      this.#package!.understands(plain, where)
    ) return { ...plain, rows: this.#package!.rows(plain, where) };

    const info = await this.info(name);
    this.#geometryField(info, geometry);
    const { isTextKept } = this.choices, encoding = this.#encoding();
    const job = { where, bounds, geometry, key, usesIds, encoding, isTextKept };
    return await convertedRows(await this.#open(), info, job, this.context, this.#resources);
  }

  [Symbol.dispose](): void {
    this.#resources.dispose();
  }

  async info(name: string): Promise<LayerInfo> {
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

  /** GDAL's own ways to name a Shapefile's encoding do as well as `encoding=`. */
  #encoding(): string | undefined {
    const { encoding, settings = [], openOptions = [] } = this.choices;
    return [...openOptions, ...settings].map((it) => SHAPE_ENCODING.exec(it)?.[1]).find(Boolean) ??
      encoding;
  }

  /** Unpacks an archive, and opens what needs no GDAL. */
  async #locate(): Promise<StandIns> {
    const { context, name: label, choices: { geometry, settings, openOptions } } = this;
    try {
      const standIns = await standInsFor({ label, geometry }, () => this.gdal(), context);
      const path = standIns.paths[0] ?? context.files.resolve(label);
      if (isFile(path) && !settings?.length && !openOptions?.length) {
        this.#package = this.#resources.use(GeoPackage.open(path, label));
      }
      return standIns;
    } catch (error) {
      throw explain(error, `Cannot read "${label}"`);
    }
  }

  async #open(): Promise<Opened> {
    if (this.#opened) return this.#opened;
    const { context, name: label, choices, choices: { encoding, openOptions = [] } } = this;
    const gdal = await this.gdal();
    const standIn = this.#standIns?.paths.at(0);
    const paths = standIn ? this.#standIns!.paths : [context.files.resolve(label)];
    const prepared = await prepare(gdal, paths, { ...choices, label }, context);
    const settings = [
      ...prepared?.settings ?? [],
      ...encoding ? [`DXF_ENCODING=${encoding}`] : [],
      ...choices.settings ?? [],
      // The text is decoded here.
      "SHAPE_ENCODING=",
    ];
    gdal.configure(settings);
    const namesGeometry = openOptions.some((option) => /_POSSIBLE_NAMES=/i.test(option));
    const options = [...namesGeometry ? [] : prepared?.options ?? [], ...openOptions]
      .filter((option) => !SHAPE_ENCODING.test(option));
    // Or GDAL saves what it learns of a GML file beside it.
    if (/\.gml$/i.test(label)) options.push("WRITE_GFS=NO");
    const how = { kind: "vector", options, label } as const;
    const path = prepared?.path ??
      (standIn && (await settledCopy(standIn, label, context) ?? standIn));
    const dataset = path
      ? Dataset.open(gdal, path, how)
      : await openCurrentData(gdal, context, label, how);
    const { layers } = dataset.vectorInfo(["-nocount", "-noextent", "-mdd", "all"]);
    return this.#opened = { dataset, layers, options, settings };
  }
}
