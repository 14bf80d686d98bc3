// Map algebra from text to stored maps.
import { SwardError } from "../base/errors.ts";
import { runBands } from "../engine/band_driver.ts";
import type { FloatType } from "../grid/cells.ts";
import { WGS84 } from "../grid/ellipsoid.ts";
import {
  type Grid,
  gridOf,
  type Region,
  regionOf,
  type VolumeGrid,
  volumeGridOf,
} from "../grid/region.ts";
import { draftOf, intersectionOf, settle, unionOf } from "../grid/region_draft.ts";
import type { Work } from "../parallel/work.ts";
import { ellipsoidOfCrs, metresPerUnit, readCrs } from "../store/project/crs.ts";
import { fullName, splitName } from "../store/project/names.ts";
import { type History, wrapComment } from "../store/raster/history.ts";
import type { RasterDetails } from "../store/raster/raster_details.ts";
import { openRaster, type RasterMap } from "../store/raster/raster_map.ts";
import { RasterWriter } from "../store/raster/raster_writer.ts";
import type { Store } from "../store/store.ts";
import { openVolume, type VolumeMap } from "../store/volume/volume_map.ts";
import { VolumeWriter } from "../store/volume/volume_writer.ts";
import { compile, type Output, type Program } from "./compiler.ts";
import { calculateBands } from "./evaluator.ts";
import { translationFor } from "./modifiers.ts";
import { parseStatements } from "./parser.ts";

export type RegionChoice = "current" | "intersect" | "union";

/** Statements that are parsed and typed, with their inputs open. */
export abstract class Calculator<Input extends RasterMap | VolumeMap> {
  readonly program: Program;
  protected readonly maps: Map<string, Input> = new Map();

  constructor(
    protected readonly store: Store,
    text: string,
    kind: "raster" | "raster_3d",
    open: (store: Store, name: string) => Input,
  ) {
    const exists = (name: string): boolean => store.find(kind, name) !== undefined;
    const opened = (name: string): Input =>
      this.maps.getOrInsertComputed(name, () => open(store, name));
    const localName = (typed: string): string => {
      const { name, mapset } = splitName(typed);
      return mapset === store.mapset.name ? name : typed;
    };
    this.program = compile(parseStatements(text, exists), {
      localName,
      baseOf: (name) => {
        const map: RasterMap | VolumeMap = opened(name);
        return "base" in map && map.base ? localName(fullName(map.base.item)) : undefined;
      },
      typeOf: (name) => opened(name).type,
      storedType: (type) => kind === "raster_3d" && type === "CELL" ? "DCELL" : type,
    });
  }

  /** The full names of the maps that are read. */
  get inputNames(): string[] {
    return [...new Set(Array.from(this.maps.values(), ({ item }) => fullName(item)))];
  }

  abstract run(choice: RegionChoice, seed: number, work: Work): Promise<void>;

  /** The current region, or one around or within the inputs, at the finest of their cell sizes. */
  protected region(choice: RegionChoice): Region {
    if (choice === "current") return this.store.region;
    const drafts = Array.from(this.maps.values(), ({ grid }) => draftOf(regionOf(grid)));
    if (drafts.length === 0) {
      throw new SwardError(`region=${choice} needs an expression that reads a map.`);
    }
    const [least, most] = [Math.min, Math.max].map(
      (pick) => (key: "nsres" | "ewres" | "tbres" | "top" | "bottom") =>
        pick(...drafts.map((draft) => draft[key])),
    );
    const bounds = choice === "union"
      ? { ...unionOf(drafts), top: most("top"), bottom: least("bottom") }
      : { ...intersectionOf(drafts), top: least("top"), bottom: most("bottom") };
    if (bounds.north <= bounds.south || bounds.east <= bounds.west || bounds.top <= bounds.bottom) {
      throw new SwardError("The maps do not overlap, so region=intersect is empty.");
    }
    const [nsres, ewres, tbres] = [least("nsres"), least("ewres"), least("tbres")];
    return settle({ ...drafts[0], ...bounds, nsres, ewres, tbres, nsres3: nsres, ewres3: ewres });
  }

  /** The part of a band job that is the same in 2D and 3D. */
  protected job(grid: Grid | VolumeGrid, seed: number) {
    const { program, program: { inputs, outputs, drawCount } } = this;
    const maps = inputs.map(({ name }) => this.maps.get(name)!);
    const translations = inputs.map(({ modifier }, i) => translationFor(modifier, maps[i]));
    const crs = (program.body + program.parts).includes("areas[") && readCrs(this.store);
    const earth = crs
      ? { ellipsoid: ellipsoidOfCrs(crs), metresPerUnit: metresPerUnit(crs) }
      : { ellipsoid: WGS84, metresPerUnit: 1 };
    return {
      kernel: calculateBands,
      settings: { program, translations, grid, seed, ...earth },
      inputs: maps.map((map) => map.view(grid as VolumeGrid)),
      scratchArrays: drawCount,
      cost: inputs.length + outputs.length + drawCount,
    };
  }

  protected details({ text, copyOf }: Output, seed: number): RasterDetails {
    const source = copyOf === undefined ? undefined : this.maps.get(copyOf);
    const seedLine = this.program.drawCount ? [`random seed = ${seed}`] : [];
    const history: Partial<History> = source?.history() ??
      { comments: [...wrapComment(text), ...seedLine] };
    return { history, labels: source?.labels(), colors: source?.storedColors() };
  }
}

export class RasterCalculator extends Calculator<RasterMap> {
  constructor(store: Store, text: string) {
    super(store, text, "raster", openRaster);
    if (this.program.inputs.some((input) => input.depthOffset !== 0)) {
      throw new SwardError("A 2D map has no depths to offset. Use r3.mapcalc.");
    }
  }

  async run(choice: RegionChoice, seed: number, work: Work): Promise<void> {
    const grid = gridOf(this.region(choice));
    const { outputs } = this.program;
    const job = this.job(grid, seed);
    const details = outputs.map((output) => this.details(output, seed));
    const writers = outputs.map(({ name, type }) => new RasterWriter(this.store, name, grid, type));
    await runBands(work, { ...job, grid, outputs: writers });
    writers.forEach((writer, index) => writer.finish(details[index]));
  }
}

export class VolumeCalculator extends Calculator<VolumeMap> {
  constructor(store: Store, text: string) {
    super(store, text, "raster_3d", openVolume);
  }

  async run(choice: RegionChoice, seed: number, work: Work): Promise<void> {
    const grid = volumeGridOf(this.region(choice));
    const { outputs } = this.program;
    const writers = outputs.map(({ name, type }) =>
      new VolumeWriter(this.store, name, grid, type as FloatType)
    );
    await runBands(work, { ...this.job(grid, seed), volume: grid, outputs: writers });
    writers.forEach((writer, index) => writer.finish(this.details(outputs[index], seed)));
  }
}
