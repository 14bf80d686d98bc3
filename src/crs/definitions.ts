// A CRS as GDAL sees it. A definition is any text that it takes: EPSG:n, WKT, PROJ or PROJJSON.
import { SwardError } from "../base/errors.ts";
import { escapeMarkup } from "../base/quote.ts";
import { Dataset } from "../gdal/dataset.ts";
import type { Gdal } from "../gdal/gdal.ts";

export type WktStyle = "WKT2" | "WKT1" | "WKT1_ESRI";

type Unit = string | { readonly name: string; readonly conversion_factor: number };
type Length = number | { readonly value: number; readonly unit: Unit };

export interface DatumJson {
  readonly name: string;
  readonly ellipsoid?: {
    readonly radius?: Length;
    readonly semi_major_axis?: Length;
    readonly semi_minor_axis?: Length;
    readonly inverse_flattening?: number;
  };
}

type AreaJson = Readonly<
  Record<"west_longitude" | "east_longitude" | "north_latitude" | "south_latitude", number>
>;

/** What is used of PROJJSON. */
export interface CrsJson {
  readonly type: string;
  readonly name?: string;
  readonly id?: { readonly authority: string; readonly code: number | string };
  readonly source_crs?: CrsJson;
  readonly components?: readonly CrsJson[];
  readonly base_crs?: CrsJson;
  readonly datum?: DatumJson;
  readonly datum_ensemble?: DatumJson;
  readonly bbox?: AreaJson;
  readonly usages?: readonly { readonly bbox?: AreaJson }[];
  readonly coordinate_system?: {
    readonly axis: readonly {
      readonly name?: string;
      readonly direction: string;
      readonly unit?: Unit;
    }[];
  };
}

export interface CrsForms {
  readonly wkt: string;
  /** Empty for a CRS that a PROJ string cannot express. */
  readonly proj: string;
  readonly json: CrsJson;
}

const GIS_AXIS_ORDER = 0;
const ADDS_SHIFT = "OSR_ADD_TOWGS84_ON_EXPORT_TO_PROJ4";
const MAX_QUOTE_LENGTH = 60;

/** Lends `use` GDAL's handle of a CRS, with x east and y north whatever its own order is. */
export function withCrs<T>(gdal: Gdal, definition: string, use: (handle: number) => T): T {
  const { runtime } = gdal;
  const handle = runtime.call("OSRNewSpatialReference", 0);
  try {
    if (gdal.quietly(() => runtime.call("OSRSetFromUserInput", handle, definition))) {
      throw unknownCrs(definition);
    }
    runtime.call("OSRSetAxisMappingStrategy", handle, GIS_AXIS_ORDER);
    return use(handle);
  } finally {
    if (gdal.isAlive) runtime.call("OSRDestroySpatialReference", handle);
  }
}

export function formsOf(gdal: Gdal, definition: string): CrsForms {
  using dataset = carrierOf(gdal, definition);
  const { coordinateSystem, stac } = dataset.rasterInfo(["-proj4"]);
  if (!coordinateSystem?.wkt) throw unknownCrs(definition);
  const { wkt, proj4: proj = "" } = coordinateSystem;
  return { wkt, proj: proj.trim(), json: stac?.["proj:projjson"] as CrsJson };
}

/** Empty if PROJ's parameters cannot express the CRS. */
export function projStringOf(gdal: Gdal, definition: string): string {
  using dataset = carrierOf(gdal, definition);
  // A shift to WGS 84 is no part of the CRS, and the search for one is slow.
  gdal.configure([`${ADDS_SHIFT}=NO`]);
  const text = dataset.projString().trim();
  gdal.configure([`${ADDS_SHIFT}=YES`]);
  return text;
}

/** Empty if the CRS cannot be written in that style. */
export function wktOf(gdal: Gdal, definition: string, style: WktStyle): string {
  using dataset = carrierOf(gdal, definition);
  return dataset.rasterInfo(["-wkt_format", style]).coordinateSystem?.wkt ?? "";
}

/** The part that places points on the map, without heights or a datum shift. */
export function horizontalPart(json: CrsJson): CrsJson {
  const inner = json.source_crs ?? json.components?.[0];
  return inner ? horizontalPart(inner) : json;
}

export function datumOfJson(json: CrsJson): DatumJson | undefined {
  const { base_crs: base, datum, datum_ensemble: ensemble } = horizontalPart(json);
  return base ? datumOfJson(base) : datum ?? ensemble;
}

/** The package exports few of GDAL's CRS functions, but gdalinfo prints every form. */
function carrierOf(gdal: Gdal, definition: string): Dataset {
  withCrs(gdal, definition, () => {});
  return Dataset.open(
    gdal,
    `<VRTDataset rasterXSize="1" rasterYSize="1"><SRS>${escapeMarkup(definition)}</SRS>` +
      '<VRTRasterBand dataType="Byte" band="1"/></VRTDataset>',
    { kind: "raster", drivers: ["VRT"], label: "the CRS" },
  );
}

function unknownCrs(definition: string): SwardError {
  const text = definition.replace(/\s+/g, " ").trim();
  const quoted = text.length > MAX_QUOTE_LENGTH ? `${text.slice(0, MAX_QUOTE_LENGTH)}...` : text;
  return new SwardError(
    /^\w+:\w+$/.test(text)
      ? `There is no CRS "${text}". To list the codes: g.proj list_codes=EPSG`
      : `"${quoted}" does not define a CRS.`,
  );
}
