// What a VTK export holds. All of it is plain data, for a kernel's setup.
import type { View } from "../../engine/band_cells.ts";
import type { Slab } from "../../grid/bands.ts";
import { ewResolution, type Grid, nsResolution } from "../../grid/region.ts";

export type Encoding = "ascii" | "binary" | "xml";
export type NumberType = "UInt8" | "Int32" | "Int64" | "Float32" | "Float64";

/**
 * `image` is a regular grid. `sheet` is a structured grid on one surface, and `layers` one between
 * two. `boxes` are separate cells between two surfaces. The rest are polygonal data on one surface.
 */
export type VtkLayout = "image" | "quads" | "strips" | "vertices" | "sheet" | "layers" | "boxes";

export interface SourceMap {
  readonly view: View;
  /** No value of the map is further from 0. */
  readonly largest: number;
}

export interface DataArray {
  readonly kind: "scalars" | "colors" | "vectors";
  readonly name: string;
  readonly maps: readonly SourceMap[];
}

export interface VtkScene {
  readonly layout: VtkLayout;
  readonly grid: Grid;
  /** 1 for 2D rasters. */
  readonly depths: number;
  readonly isVolume: boolean;
  /** Whether values belong to points, and not to cells. */
  readonly hasPointData: boolean;
  /** An image's lowest face, and the height of its cells. */
  readonly base: number;
  readonly thickness: number;
  /** None, the elevation, or the top and the bottom. Their values are multiplied by `scale`. */
  readonly surfaces: readonly SourceMap[];
  readonly scale: number;
  /** Subtracted from each x and y. */
  readonly offset: readonly [x: number, y: number];
  readonly fields: readonly DataArray[];
}

/** A scene, with the way in which it is written. */
export interface VtkPlan extends VtkScene {
  readonly encoding: Encoding;
  readonly decimals: number;
  readonly nullValue: number;
  readonly isNorthFirst: boolean;
  readonly isTopFirst: boolean;
  /** Set when some places lack a height, and are left out or blanked. */
  readonly gaps?: Gaps;
}

export interface Gaps {
  /** The number of places with a height before each row, and then in all. */
  readonly rowStarts: Float64Array;
  /** A height inside the bounds, for blanked points. */
  readonly someHeight: number;
}

/** One array of the file. */
export type VtkSection =
  & { readonly type: NumberType }
  & (
    | { readonly content: "field"; readonly field: DataArray }
    | { readonly content: "blanking"; readonly field?: DataArray }
    | { readonly content: "points" | "cells" | "connectivity" | "sizes" | "types" }
  );

/**
 * Gives the numbers of a slab, valid until the next call. The slab's rows are counted in the
 * order of the file.
 */
export type Producer = (slab: Slab) => Float64Array;

export const BYTES_OF = { UInt8: 1, Int32: 4, Int64: 8, Float32: 4, Float64: 8 } as const;

/** The length of a degree of the WGS 84 equator, which brings heights to the scale of degrees. */
export const METRES_PER_DEGREE = Math.PI / 180 * 6378137;

export function isStructured({ layout }: VtkScene): boolean {
  return layout === "image" || layout === "sheet" || layout === "layers";
}

export function placeCount({ grid, depths }: VtkScene): number {
  return grid.rows * grid.cols * depths;
}

export function smallestSide(grid: Grid): number {
  return Math.min(ewResolution(grid), nsResolution(grid));
}

/** The gaps of a layout that leaves them out. A structured one must keep all its points. */
export function omittedGaps(plan: VtkPlan): Gaps | undefined {
  return isStructured(plan) ? undefined : plan.gaps;
}

/** How many places the file holds before a row of the depth that it writes as number `level`. */
export function placesBefore(plan: VtkPlan, level: number, row: number): number {
  const { rows, cols } = plan.grid;
  const starts = omittedGaps(plan)?.rowStarts;
  return starts ? level * starts[rows] + starts[row] : (level * rows + row) * cols;
}

/** Turns a depth into its place in the file's order, and back. */
export function levelOf(plan: VtkPlan, depth: number): number {
  return plan.isTopFirst ? plan.depths - 1 - depth : depth;
}

/** How many numbers a section has for each place; undefined if that varies. */
export function numbersPerPlace({ layout }: VtkScene, section: VtkSection): number | undefined {
  if (section.content === "field") return section.field.maps.length;
  if (section.content === "points") return layout === "boxes" ? 24 : 3;
  if (section.content === "blanking" || section.content === "types") return 1;
  return section.content === "connectivity" && layout === "boxes" ? 8 : undefined;
}

/** The points along each axis of a structured layout. */
export function dimensionsOf(scene: VtkScene): number[] {
  const extra = scene.hasPointData ? 0 : 1;
  const { grid, depths, isVolume } = scene;
  return [grid.cols + extra, grid.rows + extra, isVolume ? depths + extra : 1];
}

export function imageFrame(plan: VtkPlan): { origin: number[]; spacing: number[] } {
  const { grid, offset, thickness, hasPointData } = plan;
  const [dx, dy] = [ewResolution(grid), nsResolution(grid)];
  const [base, dz] = plan.isTopFirst
    ? [plan.base + plan.depths * thickness, -thickness]
    : [plan.base, thickness];
  const [x, y, z] = hasPointData
    ? [grid.west + dx / 2, grid.south + dy / 2, plan.isVolume ? base + dz / 2 : base]
    : [grid.west, grid.south, base];
  // VTK cannot find a point in an image that has a spacing of 0.
  const flatSpacing = plan.isVolume || plan.encoding === "ascii" ? dz : 1;
  return { origin: [x - offset[0], y - offset[1], z], spacing: [dx, dy, flatSpacing] };
}

/** VTK ends a name at a space, and decodes percent signs. */
export function escapeName(name: string): string {
  return name.replace(/[\s%]/g, encodeURIComponent);
}
