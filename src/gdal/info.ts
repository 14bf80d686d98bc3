// What is used of the JSON that gdalinfo and ogrinfo print.

/** Items by domain; the usual domain is `""`. */
export type Metadata = Readonly<Record<string, Readonly<Record<string, string>> | undefined>>;

export interface CrsInfo {
  readonly wkt: string;
  readonly proj4?: string;
  /** `[2, 1]` if the CRS itself gives north first. */
  readonly dataAxisToSRSAxisMapping?: readonly number[];
}

export interface FieldInfo {
  readonly name: string;
  /** Such as `Integer`, `Integer64`, `Real`, `String` or `Date`. */
  readonly type: string;
  readonly subType?: string;
  readonly width?: number;
}

export interface LayerInfo {
  readonly name: string;
  readonly metadata?: Metadata;
  readonly fidColumnName?: string;
  readonly fields: readonly FieldInfo[];
  readonly geometryFields: readonly {
    readonly name: string;
    /** Such as `Polygon`, `MultiPoint`, or `Geometry` for any. */
    readonly type: string;
    readonly extent?: readonly [west: number, south: number, east: number, north: number];
    readonly coordinateSystem?: CrsInfo | null;
  }[];
}

export interface OgrInfo {
  readonly layers: readonly LayerInfo[];
}

export interface BandInfo {
  readonly band: number;
  readonly block: readonly [cols: number, rows: number];
  /** Such as `Byte` or `Float32`. */
  readonly type: string;
  /** Such as `Gray`, `Palette`, `Red` or `Undefined`. */
  readonly colorInterpretation?: string;
  readonly unit?: string;
  readonly scale?: number;
  readonly offset?: number;
  readonly mask?: { readonly flags: readonly string[] };
  readonly metadata?: Metadata;
  readonly categories?: readonly string[];
  readonly colorTable?: { readonly entries: readonly (readonly number[])[] };
}

export interface AttributeTableInfo {
  readonly row0Min?: number;
  readonly binSize?: number;
  /** `usage` is a number of GDAL's `GDALRATFieldUsage`. */
  readonly fieldDefn: readonly { name: string; type: number; usage: number }[];
  readonly row: readonly { readonly f: readonly (number | string)[] }[];
}

export interface GdalInfo {
  readonly size: readonly [cols: number, rows: number];
  readonly coordinateSystem?: CrsInfo;
  /** Ground control points. */
  readonly gcps?: object;
  readonly metadata?: Metadata;
  readonly bands: readonly BandInfo[];
  readonly rat?: AttributeTableInfo;
  readonly stac?: { readonly "proj:epsg"?: number | null; readonly "proj:projjson"?: unknown };
}
