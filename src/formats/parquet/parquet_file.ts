// GeoParquet, which this GDAL lacks. It goes, a row group at a time, into a GeoPackage in scratch,
// and is then filtered and read as any other.
import {
  type AsyncBuffer,
  type FileMetaData,
  parquetMetadataAsync,
  parquetReadObjects,
  parquetSchema,
} from "npm:hyparquet@1.35.0";
import { compressors } from "npm:hyparquet-compressors@1.1.2";
import { causeOf, SwardError } from "../../base/errors.ts";
import { basename } from "../../base/paths.ts";
import { concatBytes, fillFrom } from "../../base/streams.ts";
import { suggest } from "../../base/suggest.ts";
import { zlib } from "../../base/zlib.ts";
import { wktOf } from "../../crs/definitions.ts";
import type { Gdal } from "../../gdal/gdal.ts";
import type { Bounds } from "../../grid/region.ts";
import type { IoContext } from "../../store/io_context.ts";
import { connect, isSqliteError, quoteName } from "../../store/table/sql.ts";
import { BARE_SCHEMA } from "../ogr/export_package.ts";
import { freeName } from "../ogr/fields.ts";
import { stemOf } from "../ogr/preparation.ts";
import { PACKAGE_HEADER } from "../ogr/wkb_reader.ts";
import { fieldsOf, type ParquetField, PARSERS, valueAt } from "./columns.ts";
import { type GeometryColumn, geometryColumns, mayMeet, wkbEncoder } from "./geometry.ts";

type Surroundings = Pick<IoContext, "store" | "log" | "work">;

const ROWS_BETWEEN_CHECKPOINTS = 8192;
/** The number that a GeoPackage gives to a CRS with no code. */
const OWN_CRS = 100_000;
/** Those that the runtime has are faster than the library's. */
const CODECS: typeof compressors = {
  ...compressors,
  GZIP: (bytes) => new Uint8Array(zlib().gunzipSync(bytes)),
  ZSTD: (bytes) => new Uint8Array(zlib().zstdDecompressSync(bytes)),
  BROTLI: (bytes) => new Uint8Array(zlib().brotliDecompressSync(bytes)),
};

export class ParquetFile {
  /** It has the layer, with its fields and CRS, from the start, and the rows after `fill`. */
  readonly packagePath: string;
  readonly #layer: string;
  readonly #shapeName: string;
  readonly #shape: GeometryColumn;
  readonly #fields: readonly ParquetField[];
  #isFilled = false;

  private constructor(
    private readonly source: { path: string; label: string; geometry?: string },
    private readonly metadata: FileMetaData,
    private readonly context: Surroundings,
  ) {
    const { path, label, geometry } = source, schema = parquetSchema(metadata);
    const shapes = geometryColumns(metadata, schema), names = [...shapes.keys()];
    if (names.length === 0) {
      throw new SwardError(
        `Cannot read "${label}": it is Parquet with no geometry column. Save it as GeoParquet or CSV.`,
      );
    }
    this.#shapeName = geometry ?? names[0];
    if (!shapes.has(this.#shapeName)) {
      throw new SwardError(
        `"${label}" has no geometry column "${geometry}".${suggest(geometry!, names, "It has")}`,
      );
    }
    this.#shape = shapes.get(this.#shapeName)!;
    if (names.length > 1 && geometry === undefined) {
      context.log.info(
        `The geometry is "${names[0]}". For "${names[1]}", give geometry= to v.in.ogr.`,
      );
    }
    if ((this.#shape.edges ?? "planar") !== "planar") {
      context.log.warn(
        `The edges of "${label}" follow the globe's curve, and are taken as straight.`,
      );
    }
    const boxes = [...shapes.values()].map(({ covering }) => covering?.bbox?.xmin?.[0]);
    this.#fields = schema.children.filter(({ element: { name } }) =>
      !shapes.has(name) && !boxes.includes(name)
    )
      .flatMap(fieldsOf);
    this.#layer = stemOf(basename(path));
    this.packagePath = `${context.store.transaction.scratchPath()}.gpkg`;
  }

  static open(
    source: { path: string; label: string; geometry?: string },
    gdal: () => Promise<Gdal>,
    context: Surroundings,
  ): Promise<ParquetFile> {
    return reading(source, async (file) => {
      const metadata = await parquetMetadataAsync(file, { parsers: PARSERS, geoparquet: false });
      const parquet = new ParquetFile(source, metadata, context);
      await parquet.#createPackage(gdal);
      return parquet;
    });
  }

  /** Copies the rows, once. With `bounds`, row groups that lie outside are not read. */
  async fill(bounds?: Bounds): Promise<void> {
    if (this.#isFilled) return;
    this.#isFilled = true;
    const { metadata, context: { work } } = this, fields = this.#fields;
    const columns = [...new Set([this.#shapeName, ...fields.map(({ path }) => path[0])])];
    using database = connect(this.packagePath);
    database.exec("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN");
    const insert = database.prepare(
      `INSERT INTO ${quoteName(this.#layer)} VALUES (NULL, ?${", ?".repeat(fields.length)})`,
    );
    await reading(this.source, async (file) => {
      const encode = wkbEncoder(this.#shape);
      let rowEnd = 0;
      for (const group of metadata.row_groups) {
        const rowStart = rowEnd;
        rowEnd += Number(group.num_rows);
        if (rowEnd === rowStart || (bounds && !mayMeet(group, this.#shape, bounds))) continue;
        const how = { compressors: CODECS, parsers: PARSERS, utf8: false };
        const rows = await parquetReadObjects({
          file,
          metadata,
          columns,
          rowStart,
          rowEnd,
          ...how,
        });
        for (const [i, row] of rows.entries()) {
          const shape = row[this.#shapeName];
          insert.run(
            shape ? concatBytes([PACKAGE_HEADER, encode(shape)]) : null,
            ...fields.map(({ path, convert }) => {
              const value = valueAt(row, path) ?? null;
              return value === null ? null : convert(value);
            }),
          );
          if (i % ROWS_BETWEEN_CHECKPOINTS === 0) await work.checkpoint();
        }
      }
      database.exec("COMMIT");
    });
  }

  async #createPackage(gdal: () => Promise<Gdal>): Promise<void> {
    const { crs = "OGC:CRS84" } = this.#shape;
    const id = typeof crs === "string" ? crs : crs?.id && `${crs.id.authority}:${crs.id.code}`;
    const code = id === "OGC:CRS84" ? 4326 : Number(/^EPSG:(\d+)$/.exec(id ?? "")?.[1]);
    const definition = crs === null || code
      ? "undefined"
      : wktOf(await gdal(), typeof crs === "string" ? crs : JSON.stringify(crs), "WKT2");
    const srs = crs === null ? -1 : code || OWN_CRS;
    const names = [this.#shapeName];
    for (const { path } of this.#fields) names.push(freeName(path.join("."), names));
    const types = ["GEOMETRY", ...this.#fields.map(({ declared }) => declared)];
    using database = connect(this.packagePath);
    database.exec(BARE_SCHEMA);
    database.prepare(
      "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES ('CRS', ?1, ?2, ?1, ?3, '')",
    )
      .run(srs, code ? "EPSG" : "NONE", definition);
    database.prepare("UPDATE gpkg_contents SET table_name = ?, srs_id = ?").run(this.#layer, srs);
    database.prepare("INSERT INTO gpkg_geometry_columns VALUES (?, ?, 'GEOMETRY', ?, 2, 2)")
      .run(this.#layer, this.#shapeName, srs);
    database.exec(
      `CREATE TABLE ${quoteName(this.#layer)} (${quoteName(freeName("feature id", names))}
        INTEGER PRIMARY KEY, ${names.map((name, i) => `${quoteName(name)} ${types[i]}`)})`,
    );
  }
}

/** Lends `use` the file, and words whatever goes wrong for the user. */
async function reading<T>(
  { path, label }: { path: string; label: string },
  use: (file: AsyncBuffer) => Promise<T>,
): Promise<T> {
  try {
    using file = Deno.openSync(path);
    const byteLength = file.statSync().size;
    const slice = (start: number, end = byteLength): ArrayBuffer => {
      if (!(start >= 0 && start <= end && end <= byteLength)) {
        throw new Error("a part lies outside the file");
      }
      const bytes = new Uint8Array(end - start);
      file.seekSync(start, Deno.SeekMode.Start);
      fillFrom(file, bytes);
      return bytes.buffer;
    };
    return await use({ byteLength, slice });
  } catch (error) {
    if (error instanceof SwardError) throw error;
    if (isSqliteError(error)) throw new SwardError(`Cannot read "${label}": ${error.message}.`);
    throw new SwardError(
      `Cannot read "${label}": the Parquet file is damaged or cut short, or uses a rare feature ` +
        `(${causeOf(error)}). Fetch it again, or convert it with a native GDAL.`,
      { cause: error },
    );
  }
}
