import type { Affine } from "../grid/affine.ts";
import { recodedMember } from "./archives/recoded_member.ts";
import type { Probe } from "./drivers/driver.ts";
import { openOwn, type OwnDataset } from "./drivers/open.ts";
import type { DatasetKind, Gdal } from "./gdal.ts";
import type { GdalInfo, OgrInfo } from "./info.ts";

/** The C names of the programs that make one data set from another. */
const PROGRAMS = {
  gdal_translate: ["GDALTranslate", "GDALTranslateOptions"],
  ogr2ogr: ["GDALVectorTranslate", "GDALVectorTranslateOptions"],
} as const;

export type GdalUtility = keyof typeof PROGRAMS;

export interface OpenSettings {
  /** Either, if not given. */
  readonly kind?: DatasetKind;
  /** Open options, as `KEY=VALUE`. */
  readonly options?: readonly string[];
  /** The only drivers to try. */
  readonly drivers?: readonly string[];
  /** What messages call the data set, if not by its path. */
  readonly label?: string;
}

const OPEN_FLAGS = { raster: 0x02, vector: 0x04, either: 0x06, verbose: 0x40 } as const;

/** An open data set. Those that are not closed go with their `Gdal`. */
export class Dataset implements Disposable {
  #isOpen = true;

  constructor(
    readonly gdal: Gdal,
    private readonly handle: number,
    readonly label: string,
    /** If one of Sward's own drivers reads it, GDAL has its description but not its pixels. */
    readonly own?: OwnDataset,
    /** Its name, if GDAL was shown something else in its place. */
    private readonly realSource?: string,
  ) {}

  /** `source` is a full path, or any other name that GDAL takes, such as `/vsizip//full/a.zip`. */
  static open(
    gdal: Gdal,
    source: string,
    { kind, options = [], drivers, label = source }: OpenSettings = {},
  ): Dataset {
    const mayBeOwn = kind !== "vector" && !drivers, { folder, places } = gdal;
    const request = { label, options, folder, places, probe: proberOf(gdal) };
    const own = mayBeOwn ? openOwn(source, request) : undefined;
    for (const warning of own?.warnings ?? []) gdal.remark(warning);
    const shown = own?.vrt ?? (mayBeOwn ? recodedMember(gdal, source, label) : undefined);
    const flags = OPEN_FLAGS[kind ?? "either"] | OPEN_FLAGS.verbose;
    const handle = gdal.handle(
      `Cannot read "${label}"`,
      () =>
        gdal.runtime.call(
          "GDALOpenEx",
          shown ?? source,
          flags,
          drivers ?? 0,
          own ? [] : options,
          0,
        ),
    );
    return new Dataset(gdal, handle, label, own, shown && (own?.source ?? source));
  }

  /** What `Dataset.open` takes to open it again. */
  get source(): string {
    return this.realSource ?? this.gdal.runtime.callForText("GDALGetDescription", this.handle);
  }

  /** The driver's short name, such as `GTiff`. */
  get driver(): string {
    if (this.own) return this.own.driver;
    const { runtime } = this.gdal;
    const driver = runtime.call("GDALGetDatasetDriver", this.handle);
    return runtime.callForText("GDALGetDriverShortName", driver);
  }

  /** The files that make up the data set, sidecars included. */
  files(): string[] {
    if (this.realSource) return [...this.own?.files ?? [this.realSource]];
    const { runtime } = this.gdal;
    return this.gdal.quietly(() => runtime.texts(runtime.call("GDALGetFileList", this.handle)));
  }

  get bandCount(): number {
    return this.gdal.runtime.call("GDALGetRasterCount", this.handle);
  }

  layerNames(): string[] {
    const { runtime } = this.gdal;
    return this.#reading(() =>
      Array.from({ length: runtime.call("GDALDatasetGetLayerCount", this.handle) }, (_, index) => {
        const layer = runtime.call("GDALDatasetGetLayer", this.handle, index);
        return runtime.callForText("OGR_L_GetName", layer);
      })
    );
  }

  /** What `ogrinfo -json` says with these arguments, such as `-nocount` or `-sql`. */
  vectorInfo(args: readonly string[] = []): OgrInfo {
    return JSON.parse(this.#report("GDALVectorInfo", ["-json", ...args]));
  }

  /** What `gdalinfo -json` says with these arguments. */
  rasterInfo(args: readonly string[] = []): GdalInfo {
    // GDAL writes numbers that are not finite as bare words, which JSON does not have.
    const text = this.#report("GDALInfo", ["-json", ...args]);
    return JSON.parse(text.replace(/(?<=^\s*(?:"\w+":)?)(-?Infinity|NaN)(?=,?$)/gm, '"$1"'));
  }

  /** The CRS as PROJ parameters, if they can express it. This is far quicker than `rasterInfo`. */
  projString(): string {
    return /^PROJ.4 string is:\n'(.*)'$/m.exec(this.#report("GDALInfo", ["-proj4"]))?.[1] ?? "";
  }

  /** The six numbers from column and row to x and y, with all their digits. */
  geoTransform(): Float64Array | undefined {
    const { runtime } = this.gdal;
    const numbers = new Float64Array(6);
    const error = this.gdal.quietly(() =>
      runtime.withDoubles(numbers, (at) => runtime.call("GDALGetGeoTransform", this.handle, at))
    );
    return error ? undefined : numbers;
  }

  /** The value that stands for no data in a band, counted from 1, with all its digits. */
  noDataValue(band: number): number | undefined {
    const { runtime } = this.gdal;
    const handle = runtime.call("GDALGetRasterBand", this.handle, band);
    const found = new Float64Array(1);
    const value = runtime.withDoubles(
      found,
      (at) => runtime.call("GDALGetRasterNoDataValue", handle, at),
    );
    return new Int32Array(found.buffer)[0] ? value : undefined;
  }

  /**
   * Runs a program on this data set, with the arguments of its command line but for the two file
   * names, and gives the result still open. Any error that GDAL reports on the way is thrown.
   */
  derive(program: GdalUtility, target: string, args: readonly string[], failure?: string): Dataset {
    const { gdal, gdal: { runtime } } = this;
    if (this.own && !args.includes("VRT")) throw new Error("Only readWindow has these pixels");
    const [run, options] = PROGRAMS[program];
    failure ??= `Cannot read "${this.label}"`;
    const parsed = gdal.handle(failure, () => runtime.call(`${options}New`, args, 0));
    // ogr2ogr takes a data set to add to, and a list of sources.
    const sources = program === "ogr2ogr" ? [0, 1, [this.handle]] : [this.handle];
    const made = gdal.attempt(failure, () => runtime.call(run, target, ...sources, parsed, 0));
    runtime.call(`${options}Free`, parsed);
    return new Dataset(gdal, gdal.handle(failure, () => made), this.label);
  }

  /** As `derive`, and closes the result, so that all of it is written. */
  convert(program: GdalUtility, target: string, args: readonly string[], failure?: string): void {
    this.derive(program, target, args, failure).close(failure);
  }

  close(failure = `Cannot read "${this.label}"`): void {
    if (!this.#isOpen || !this.gdal.isAlive) return;
    this.#isOpen = false;
    this.gdal.attempt(failure, () => this.gdal.runtime.call("GDALClose", this.handle));
  }

  /** Closes without throwing, so that an error on its way out is not hidden. */
  [Symbol.dispose](): void {
    try {
      this.close();
    } catch {
      // Data sets that are written to are closed with `close`, so nothing is lost here.
    }
  }

  #reading<T>(action: () => T): T {
    return this.gdal.attempt(`Cannot read "${this.label}"`, action);
  }

  #report(program: string, args: readonly string[]): string {
    const { gdal, gdal: { runtime } } = this;
    const options = this.#reading(() => runtime.call(`${program}OptionsNew`, args, 0));
    const describe = () => runtime.call(program, this.handle, options);
    // gdalinfo complains of corners that have no latitude and longitude, which does not matter.
    const pointer = gdal.handle(
      `Cannot read "${this.label}"`,
      program === "GDALInfo" ? () => gdal.quietly(describe) : describe,
    );
    const text = runtime.text(pointer);
    runtime.free(pointer);
    runtime.call(`${program}OptionsFree`, options);
    return text;
  }
}

function proberOf(gdal: Gdal): Probe {
  return (content) => {
    const path = gdal.memoryPath("probe", content);
    using dataset = Dataset.open(gdal, path, {
      kind: "raster",
      drivers: ["GTiff", "VRT"],
      label: "its georeference",
    });
    const numbers = dataset.geoTransform();
    const transform = numbers && [...numbers] as unknown as Affine;
    return { transform, crs: dataset.rasterInfo().coordinateSystem };
  };
}
