// The coordinates in which d.grid draws: the map's own, or longitude and latitude.
import { SwardError } from "../../base/errors.ts";
import { lazy } from "../../base/lazy.ts";
import { imageBounds } from "../../crs/extents.ts";
import type { PointMap } from "../../crs/row_mapper.ts";
import { type Bounds, isLatLong, PROJECTION } from "../../grid/region.ts";
import { readCrs } from "../../store/project/crs.ts";
import type { Scene } from "./scene.ts";

export interface GridSystem {
  /** They hold the whole region. */
  readonly bounds: Bounds;
  readonly isDegrees: boolean;
  readonly isCurved: boolean;
  readonly toMap: PointMap;
}

/** Lines start a little outside the region, so that they reach its edge. */
const MARGIN = 1 / 32;

export function mapSystem({ frame: { region } }: Scene): GridSystem {
  return { bounds: region, isDegrees: isLatLong(region), isCurved: false, toMap: () => {} };
}

/** Degrees on the project's own datum, or on WGS 84. */
export async function geographicSystem(scene: Scene, isWgs84: boolean): Promise<GridSystem> {
  const { region } = scene.frame;
  const crs = readCrs(scene.store);
  if (isLatLong(region) && (!isWgs84 || crs.info.get("datum") === "wgs84")) return mapSystem(scene);
  if (region.projection === PROJECTION.xy || !crs.info.has("proj")) {
    throw new SwardError("This project has no projection, so -g and -w cannot be used.");
  }
  const { RegionDegrees } = await lazy<typeof import("../../crs/region_degrees.ts")>(
    import.meta.resolve("../../crs/region_degrees.ts"),
  );
  const degrees = new RegionDegrees(region, crs, scene);
  scene.store.transaction.beforeEnd(() => degrees[Symbol.dispose]());
  const route = degrees.route(isWgs84);
  const box = imageBounds(region, { projection: PROJECTION.latLong }, route);
  if (!box) throw new SwardError("The region lies outside its projection.");
  const [padX, padY] = [box.east - box.west, box.north - box.south].map((span) => span * MARGIN);
  const isAround = box.east - box.west > 300;
  const bounds = {
    north: Math.min(90, box.north + padY),
    south: Math.max(-90, box.south - padY),
    east: isAround ? 180 : box.east + padX,
    west: isAround ? -180 : box.west - padX,
  };
  return { bounds, isDegrees: true, isCurved: true, toMap: route.backward };
}
