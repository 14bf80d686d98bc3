// A projected region in longitude and latitude.
import { SwardError } from "../base/errors.ts";
import { startGdal } from "../gdal/start.ts";
import { RADIANS_PER_DEGREE } from "../grid/ellipsoid.ts";
import { type Bounds, type Grid, PROJECTION } from "../grid/region.ts";
import type { Crs } from "../store/project/crs.ts";
import { datumNamed } from "./datums.ts";
import { formsOf, horizontalPart } from "./definitions.ts";
import { imageBounds } from "./extents.ts";
import { definitionOf, ellipsoidParameters } from "./project_crs.ts";
import { Transformer, twoWayTransform } from "./transform.ts";

export type Corner = "nw" | "ne" | "se" | "sw" | "center";

/** Degrees of latitude over which the direction of north is measured. */
const STEP = 1e-4;

export class RegionDegrees implements Disposable {
  readonly #gdal = startGdal();
  readonly #definition: string;
  /** Lat/long on the project's own datum. */
  readonly #base: string;

  constructor(private readonly region: Grid, private readonly crs: Crs) {
    const definition = definitionOf(this.#gdal, crs);
    if (!definition) throw new SwardError("The project's PROJ_INFO file is missing or empty.");
    this.#definition = definition;
    const { base_crs: base } = horizontalPart(formsOf(this.#gdal, definition).json);
    this.#base = base && !crs.info.has("pm")
      ? JSON.stringify({ type: "GeographicCRS", ...base as object })
      : ["+proj=longlat", ...ellipsoidParameters(crs), `+pm=${crs.info.get("pm") ?? 0}`].join(" ");
  }

  /** On the project's own datum. */
  corners(): Record<Corner, [longitude: number, latitude: number]> {
    const { north, south, east, west } = this.region;
    using transformer = new Transformer(this.#gdal, this.#definition, this.#base);
    const at = (x: number, y: number) => checked(transformer.point(x, y));
    return {
      ...{ nw: at(west, north), ne: at(east, north), se: at(east, south), sw: at(west, south) },
      center: at((west + east) / 2, (north + south) / 2),
    };
  }

  /** On WGS 84. */
  bounds(): Bounds {
    // The named datums on GRS 80 are within two metres of WGS 84, and GRASS takes them to be it.
    const isNear = datumNamed(this.crs.info.get("datum"))?.ellipsoid === "grs80";
    const to = isNear ? this.#base : "EPSG:4326";
    const transform = twoWayTransform(this.#gdal, { from: this.#definition, to });
    const bounds = imageBounds(this.region, { projection: PROJECTION.latLong }, transform);
    return bounds ?? offTheEarth();
  }

  /** Degrees by which the grid's north is east of true north, at the centre. */
  convergence(): number {
    const { north, south, east, west } = this.region;
    using toDegrees = new Transformer(this.#gdal, this.#definition, this.#base);
    using toGrid = new Transformer(this.#gdal, this.#base, this.#definition);
    const [longitude, latitude] = checked(toDegrees.point((west + east) / 2, (north + south) / 2));
    const [[x0, y0], [x1, y1]] = [Math.max(-90, latitude - STEP), Math.min(90, latitude + STEP)]
      .map((along) => checked(toGrid.point(longitude, along)));
    const angle = Math.atan2(x0 - x1, y1 - y0) / RADIANS_PER_DEGREE;
    return Math.round(angle * 1e8) / 1e8 + 0;
  }

  [Symbol.dispose](): void {
    this.#gdal[Symbol.dispose]();
  }
}

function checked(point: [number, number]): [number, number] {
  return Number.isNaN(point[0]) ? offTheEarth() : point;
}

function offTheEarth(): never {
  throw new SwardError(
    "The region reaches past the part of the Earth that the project's CRS covers.",
  );
}
