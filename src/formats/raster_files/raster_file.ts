// A raster file: where its pixels lie, and what its bands are called.
import { SwardError, UnsupportedError } from "../../base/errors.ts";
import { isFile } from "../../base/files.ts";
import { counted } from "../../base/numbers.ts";
import { describeCrs } from "../../crs/describe.ts";
import type { Dataset } from "../../gdal/dataset.ts";
import { isForOwnDriver } from "../../gdal/drivers/open.ts";
import type { GdalInfo } from "../../gdal/info.ts";
import { severalRasters } from "../../gdal/messages.ts";
import { type Affine, applyAffine } from "../../grid/affine.ts";
import {
  cellsAcross,
  checkGridSize,
  ewResolution,
  type Grid,
  nsResolution,
} from "../../grid/region.ts";
import type { Crs } from "../../store/project/crs.ts";

type Codes = Pick<Grid, "projection" | "zone">;

const NO_GEOREFERENCE = "0,1,0,0,0,1";

export class RasterFile {
  readonly info: GdalInfo;
  readonly rows: number;
  readonly cols: number;
  /** From column and row to x and y. A plain picture has its south-west corner at 0, 0. */
  readonly affine: Affine;
  readonly isGeoreferenced: boolean;
  #crs?: Crs;

  constructor(readonly dataset: Dataset) {
    this.info = dataset.rasterInfo();
    if (dataset.bandCount === 0) throw this.#noBands();
    [this.cols, this.rows] = this.info.size;
    const numbers = dataset.geoTransform();
    this.isGeoreferenced = numbers !== undefined && numbers.join() !== NO_GEOREFERENCE;
    const [x, dxCol, dxRow, y, dyCol, dyRow] = this.isGeoreferenced
      ? numbers!
      : [0, 1, 0, this.rows, 0, -1];
    this.affine = [x, dxCol, dxRow, y, dyCol, dyRow];
    if (!this.affine.every(Number.isFinite) || dxCol * dyRow === dxRow * dyCol) {
      throw new SwardError(`Cannot read "${this.label}": its pixels have no size.`);
    }
    checkGridSize(this.coveringGrid({ projection: 0, zone: 0 }), `"${this.label}"`);
    if (dataset.driver === "ENVI") this.#requireAllPixels();
    if (dataset.driver === "VRT") this.#requireReadableSources();
  }

  get label(): string {
    return this.dataset.label;
  }

  /** The rows that are decoded together. */
  get blockRows(): number {
    return (this.dataset.own ?? this.info.bands[0]).block[1];
  }

  get crs(): Crs {
    return this.#crs ??= describeCrs(this.dataset.gdal, this.info.coordinateSystem?.wkt);
  }

  /** Whether it is turned or sheared by enough to move a corner by a millionth of a pixel. */
  get isRotated(): boolean {
    const [, dxCol, dxRow, , dyCol, dyRow] = this.affine;
    return Math.abs(dxRow * this.rows / dxCol) > 1e-6 || Math.abs(dyCol * this.cols / dyRow) > 1e-6;
  }

  /** Its own grid, north up; if it is rotated, one around it with cells of the same area. */
  coveringGrid({ projection, zone }: Codes): Grid {
    const { rows, cols, affine, isRotated } = this;
    const [, dxCol, dxRow, , dyCol, dyRow] = affine;
    const corners = [[0, 0], [cols, 0], [0, rows], [cols, rows]]
      .map(([col, row]) => applyAffine(affine, col, row));
    const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
    const [west, east, south, north] = [xs, ys].flatMap((it) => [Math.min(...it), Math.max(...it)]);
    const size = Math.sqrt(Math.abs(dxCol * dyRow - dxRow * dyCol));
    return {
      ...{ projection, zone, north, south, east, west },
      rows: isRotated ? cellsAcross(north - south, size) : rows,
      cols: isRotated ? cellsAcross(east - west, size) : cols,
    };
  }

  /** `affine`, for a file whose `coveringGrid` has been mended to this one. */
  affineOn(grid: Grid): Affine {
    if (this.isRotated) return this.affine;
    const [dx, dy] = [ewResolution(grid), nsResolution(grid)];
    const [x, dxCol] = this.affine[1] > 0 ? [grid.west, dx] : [grid.east, -dx];
    const [y, dyRow] = this.affine[5] < 0 ? [grid.north, -dy] : [grid.south, dy];
    return [x, dxCol, 0, y, 0, dyRow];
  }

  /** The numbers of the bands that were asked for, or of all. */
  chooseBands(asked: readonly number[] | undefined): number[] {
    const count = this.info.bands.length;
    const wrong = asked?.find((band) => band < 1 || band > count);
    if (wrong !== undefined) {
      throw new SwardError(`"${this.label}" has ${counted(count, "band")}, and no band ${wrong}.`);
    }
    return asked ? [...new Set(asked)] : this.info.bands.map(({ band }) => band);
  }

  /** GDAL takes a short ENVI file to be sparse, and would give zeros for the rest. */
  #requireAllPixels(): void {
    const { source } = this.dataset, { bands } = this.info;
    const header = this.dataset.rasterInfo(["-mdd", "ENVI"]).metadata?.ENVI ?? {};
    if (!isFile(source) || Number(header.file_compression)) return;
    const { type } = bands[0];
    const bytes = Number(/\d+/.exec(type)?.[0] ?? 8) / (type.startsWith("C") ? 4 : 8);
    const needed = Number(header.header_offset ?? 0) + this.rows * this.cols * bands.length * bytes;
    if (Deno.statSync(source).size >= needed) return;
    const size = counted(needed, "byte");
    throw new SwardError(
      `Cannot read "${this.label}": it is cut short of the ${size} that its header describes.`,
    );
  }

  /** GDAL reads the sources of a VRT by itself, without Sward's own drivers. */
  #requireReadableSources(): void {
    const xml = isFile(this.dataset.source) ? Deno.readTextFileSync(this.dataset.source) : "";
    const source = xml.match(/(?<=<Source(Filename|Dataset)[^<>]{0,80}>)[^<]*/g)?.find(
      isForOwnDriver,
    );
    if (source === undefined) return;
    throw new UnsupportedError(
      `Cannot read "${this.label}": Sward reads "${source}" by itself, but not through a VRT. ` +
        "Import the sources one by one, and join them with r.patch.",
    );
  }

  #noBands(): SwardError {
    const parts = Object.entries(this.info.metadata?.SUBDATASETS ?? {})
      .filter(([key]) => key.endsWith("_NAME")).map(([, name]) => name);
    if (parts.length === 0) return new SwardError(`"${this.label}" holds no raster bands.`);
    return new SwardError(severalRasters(this.label, parts));
  }
}
