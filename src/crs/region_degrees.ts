// A projected region in longitude and latitude.
import { SwardError } from "../base/errors.ts";
import { startGdalFor } from "../gdal/start.ts";
import type { Gdal } from "../gdal/gdal.ts";
import { RADIANS_PER_DEGREE } from "../grid/ellipsoid.ts";
import { type Bounds, type Grid, PROJECTION } from "../grid/region.ts";
import type { IoContext } from "../store/io_context.ts";
import type { Crs } from "../store/project/crs.ts";
import { datumNamed } from "./datums.ts";
import { imageBounds } from "./extents.ts";
import { definitionOf } from "./project_crs.ts";
import { Route } from "./route.ts";
import { System } from "./system.ts";

export type Corner = "nw" | "ne" | "se" | "sw" | "center";

/** Degrees of latitude over which the direction of north is measured. */
const STEP = 1e-4;

export class RegionDegrees implements Disposable {
  readonly #gdal: Gdal;
  readonly #system: System;

  constructor(
    private readonly region: Grid,
    private readonly crs: Crs,
    private readonly context: Pick<IoContext, "log" | "environment">,
  ) {
    this.#gdal = startGdalFor(context);
    const definition = definitionOf(this.#gdal, crs);
    if (!definition) throw new SwardError("The project's PROJ_INFO file is missing or empty.");
    this.#system = new System(this.#gdal, definition);
  }

  /** On the project's own datum. */
  corners(): Record<Corner, [longitude: number, latitude: number]> {
    const { north, south, east, west } = this.region;
    const at = (x: number, y: number) => checked(this.#system.toDegrees.point(x, y));
    return {
      ...{ nw: at(west, north), ne: at(east, north), se: at(east, south), sw: at(west, south) },
      center: at((west + east) / 2, (north + south) / 2),
    };
  }

  /** On WGS 84. */
  bounds(): Bounds {
    // The named datums on GRS 80 are within two metres of WGS 84, and GRASS takes them to be it.
    const isNear = datumNamed(this.crs.info.get("datum"))?.ellipsoid === "grs80";
    const route = this.route(!isNear);
    return imageBounds(this.region, { projection: PROJECTION.latLong }, route) ?? offTheEarth();
  }

  /** From the project's coordinates to degrees, on WGS 84 or on its own datum. It has warned. */
  route(isWgs84: boolean): Route {
    const own = this.#system.unbound;
    const route = isWgs84
      ? new Route(this.#gdal, this.crs, "EPSG:4326")
      : new Route(this.#gdal, own.definition, own.degrees.definition);
    route.survey(this.region).report(this.context.log);
    return route;
  }

  /** Degrees by which the grid's north is east of true north, at the centre. */
  convergence(): number {
    const { north, south, east, west } = this.region;
    const [longitude, latitude] = checked(
      this.#system.toDegrees.point((west + east) / 2, (north + south) / 2),
    );
    const [[x0, y0], [x1, y1]] = [Math.max(-90, latitude - STEP), Math.min(90, latitude + STEP)]
      .map((along) => checked(this.#system.fromDegrees.point(longitude, along)));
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
