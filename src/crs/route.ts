// The one path for coordinates between two CRSs. It says what it did, and warns where that is doubtful.
import { SwardError } from "../base/errors.ts";
import type { Log } from "../base/log.ts";
import type { Gdal } from "../gdal/gdal.ts";
import type { Bounds } from "../grid/region.ts";
import type { Crs } from "../store/project/crs.ts";
import { datumOfJson } from "./definitions.ts";
import { mesh, type TwoWayTransform, wrapInto } from "./extents.ts";
import {
  accuracyOf,
  accuracyText,
  dependsOnTime,
  isBallpark,
  leavesHeights,
  missingGridsText,
  onlyOperation,
  type Operation,
  OperationLog,
} from "./operations.ts";
import { definitionOf, missingGridsOf } from "./project_crs.ts";
import { Registry } from "./registry.ts";
import type { PointMap } from "./row_mapper.ts";
import { System } from "./system.ts";
import { Transformer } from "./transform.ts";

/** A route as plain data, for another thread. */
export interface CrsPair {
  readonly from: string;
  readonly to: string;
  readonly gridFolders: readonly string[];
  /** For an input that goes on past the edge of a cylindrical map of the world. */
  readonly overhang?: { readonly bounds: Bounds; readonly period: number };
}

export interface RouteSettings {
  /** What becomes of heights: there are none, they stay as they are, or they are transformed. */
  readonly heights?: "none" | "kept" | "moved";
  /** Where the input lies, if points will be taken back to it. */
  readonly inputBounds?: Bounds;
}

const GRID_CURE =
  "Put grids in a folder that PROJ_DATA names; https://cdn.proj.org and projsync have them.";
const DRIFT_WARNING = "The shift between these datums changes by a few centimetres a year, and " +
  "was taken at its reference date.\nFor the date of a survey, use PROJ's cs2cs with an epoch.";

export class Route implements TwoWayTransform {
  readonly from: System;
  readonly to: System;
  readonly pair: CrsPair;
  /** For probes, of which nothing is reported. */
  readonly forward: PointMap;
  readonly backward: PointMap;
  readonly #log = new OperationLog();
  readonly #ownGrids: string[];
  readonly #heights: readonly (string | undefined)[];
  #transformer?: Transformer;
  #hasMoved = false;
  #hasHeights: boolean;

  /** Each end is a CRS other than XY, or a definition. */
  constructor(
    private readonly gdal: Gdal,
    from: Crs | string,
    to: Crs | string,
    private readonly settings: RouteSettings = {},
  ) {
    const { heights = "none", inputBounds: bounds } = settings;
    let ends = [from, to].map((end) =>
      new System(gdal, typeof end === "string" ? end : definitionOf(gdal, end)!)
    );
    this.#heights = ends.map((end) => end.heights);
    this.#hasHeights = heights === "kept";
    if (heights !== "moved") ends = ends.map((end) => end.flat);
    // Two estimates of one datum's shift to WGS 84 would not cancel.
    if (ends[0].datum === ends[1].datum && !isUnnamed(ends[0])) ends = ends.map((it) => it.unbound);
    [this.from, this.to] = ends;
    this.#ownGrids = [from, to].flatMap((end) =>
      typeof end === "string" ? [] : missingGridsOf(gdal, end)
    );
    const period = bounds && !this.from.isGeographic ? this.from.period : undefined;
    this.pair = {
      ...{ from: this.from.definition, to: this.to.definition, gridFolders: gdal.gridFolders },
      overhang: period ? { bounds: bounds!, period } : undefined,
    };
    ({ forward: this.forward, backward: this.backward } = twoWayTransform(gdal, this.pair));
    // With no datum to go by, PROJ has no other way than through these grids.
    if (this.#ownGrids.length && ends.some((end) => end.isBound && isUnnamed(end))) {
      throw new SwardError(
        `${missingGridsText(this.#ownGrids)}, and PROJ_INFO names no datum.\n${GRID_CURE}`,
      );
    }
  }

  /** Whether both ends say what their heights are measured from, and differ in that. */
  get changesHeights(): boolean {
    return !this.#heights.includes(undefined) && this.#heights[0] !== this.#heights[1];
  }

  /** Moves the user's data, as `Transformer.apply` does. */
  move(x: Float64Array, y: Float64Array, z?: Float64Array): number {
    const { from, to } = this.pair;
    this.#transformer ??= new Transformer(this.gdal, from, to, this.#log.listen);
    this.#hasHeights ||= z?.some((height) => height !== 0) ?? false;
    const failures = this.#transformer.apply(x, y, z);
    this.#hasMoved ||= failures < x.length;
    return failures;
  }

  /** Lets the report speak of this part of the input, whose points are moved in some other way. */
  survey(bounds: Bounds): this {
    this.move(...mesh(bounds));
    return this;
  }

  /** Warns of what is doubtful in all that was moved, and gives lines for a map's history. */
  report(log: Pick<Log, "warn" | "detail">): string[] {
    if (!this.#hasMoved) return [];
    const { from, to } = this, { used, missingGrids } = this.#log;
    const isExact = from.datum === to.datum && !from.isBound && !to.isBound &&
      !(this.changesHeights && this.settings.heights === "moved");
    const operations = used.length || isExact ? used : [onlyOperation(this.gdal, from, to)];
    const warnings = this.#heightWarnings(operations);
    let lines = ["Coordinate operation: a conversion on one datum, which is exact"];
    if (operations.length) {
      using registry = new Registry(this.gdal);
      const accuracies = operations.map((it) => accuracyOf(it, registry));
      lines = operations.map(({ name }, i) =>
        `Coordinate operation: ${name}, with ${accuracyText(accuracies[i])}`
      );
      if (operations.some(isBallpark)) warnings.push(this.#ballparkWarning(operations.length > 1));
      const outside = operations.findIndex((it) => it.isOutOfArea && !isBallpark(it));
      if (outside >= 0) {
        warnings.push(
          `The data lies outside the area of the datum shift that was used, which has ` +
            `${accuracyText(accuracies[outside])} there. Positions may be tens of metres off.\n` +
            "Check the CRS, or define it with a shift of your own, as +towgs84=.",
        );
      }
      if (operations.some((it) => dependsOnTime(it, registry))) warnings.push(DRIFT_WARNING);
      const grids = this.#ownGrids.length ? this.#ownGrids : missingGrids;
      if (grids && (this.#hasHeights || !operations.some(leavesHeights))) {
        const worst = accuracies.includes(undefined)
          ? undefined
          : Math.max(...accuracies as number[]);
        warnings.push(
          `${missingGridsText(grids)}, so a rougher operation was used, with ` +
            `${accuracyText(worst)}.\n${GRID_CURE}`,
        );
      }
    }
    for (const line of lines) log.detail(line);
    for (const warning of warnings) log.warn(warning);
    return [...lines, ...warnings.map((warning) => `Warning: ${warning.split("\n")[0]}`)];
  }

  #ballparkWarning(isPartial: boolean): string {
    const { from, to } = this;
    // Datums on these ellipsoids were placed by satellite, and agree with one another.
    const isModern = [from, to].every(({ json }) =>
      datumOfJson(json)?.ellipsoid?.semi_major_axis === 6378137
    );
    return `No shift from the datum "${from.datum}" to "${to.datum}" is known for ` +
      `${isPartial ? "a part of the data" : "this place"}, so none was made. Positions may be ` +
      `${isModern ? "a few" : "hundreds of"} metres off.\n` +
      "Give the CRS by its EPSG code, or define it with its shift, as +towgs84=.";
  }

  #heightWarnings(used: readonly Operation[]): string[] {
    const [from, to] = this.#heights;
    if (!this.#hasHeights || from === to) return [];
    const isMoved = this.settings.heights === "moved";
    if (!from || !to) {
      const other = from ? "output" : "input";
      return isMoved && (from ?? to) !== "ellipsoidal height"
        ? [
          `The ${other} CRS has no vertical datum, so heights are not converted ` +
          `${from ? "from" : "to"} ${from ?? to}. They may be up to 100 m off.\n` +
          "Give a CRS with three axes, such as EPSG:4979 or EPSG:4326+5773.",
        ]
        : [];
    }
    if (isMoved && !used.some(leavesHeights)) return [];
    const error = [from, to].includes("ellipsoidal height") ? "100 m" : "a few metres";
    return [
      `Heights are left as ${from}, and not converted to ${to}. They may be up to ${error} off.` +
      (isMoved ? "" : "\nv.proj -z and m.proj convert heights."),
    ];
  }
}

/** Without a pair, the input's coordinates are the output's. */
export function twoWayTransform(gdal: Gdal, pair: CrsPair | undefined): TwoWayTransform {
  if (!pair) return { forward: () => {}, backward: () => {} };
  const { from, to, overhang } = pair;
  let there: Transformer | undefined, back: Transformer | undefined;
  return {
    forward: (x, y) => void (there ??= new Transformer(gdal, from, to)).apply(x, y),
    backward(x, y) {
      (back ??= new Transformer(gdal, to, from)).apply(x, y);
      if (overhang) wrapInto(overhang.bounds, x, overhang.period);
    },
  };
}

function isUnnamed({ datum }: System): boolean {
  return /^unknown|not.specified/i.test(datum);
}
