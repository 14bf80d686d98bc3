import { DamagedError } from "../../base/errors.ts";
import type { PinnedFile } from "../../base/open_files.ts";
import { type ColorTable, defaultColors } from "../../color/colors.ts";
import type { FloatType } from "../../grid/cells.ts";
import type { VolumeGrid } from "../../grid/region.ts";
import { findVolumeMask } from "../project/masks.ts";
import { describe, fullName, type Item } from "../project/names.ts";
import { parseColorFile } from "../raster/color_file.ts";
import { type History, parseHistory } from "../raster/history.ts";
import { type Labels, NO_LABELS, parseLabels } from "../raster/labels.ts";
import { decodeRealRange, type MapRange, measureRange } from "../raster/value_range.ts";
import type { Store } from "../store.ts";
import { blocksOf, slabsIn } from "./volume_blocks.ts";
import { parseVolumeHeader, type VolumeHeader } from "./volume_header.ts";
import { VolumeReader, type VolumeView } from "./volume_reader.ts";

const PARTS = ["cellhd", "cell", "range", "cats", "hist", "color", "timestamp"] as const;
type Part = typeof PARTS[number];

/** Opens the 3D raster `name` or `name@mapset`. */
export function openVolume(store: Store, name: string): VolumeMap {
  return new VolumeMap(store, store.require("raster_3d", name));
}

/** One version of a 3D raster. It stays readable until the command ends. */
export class VolumeMap {
  readonly header: VolumeHeader;
  readonly grid: VolumeGrid;
  readonly type: FloatType;
  readonly #files: Record<Part, PinnedFile | undefined>;

  constructor(private readonly store: Store, readonly item: Item) {
    const paths = Object.fromEntries(PARTS.map((part) => [part, `grid3/${item.name}/${part}`]));
    this.#files = store.pin(item, paths as Record<Part, string>);
    const header = store.textOf(this.#files.cellhd);
    if (header === undefined) throw new DamagedError(describe(item), "its header is missing");
    this.header = parseVolumeHeader(header, describe(item));
    this.grid = this.header.grid;
    this.type = this.header.type;
  }

  /** The map through a grid. As in GRASS, the 3D mask applies only when it is asked for. */
  view(grid: VolumeGrid, { masked = false } = {}): VolumeView {
    const data = this.#files.cell;
    if (!data) throw new DamagedError(describe(this.item), "its data file is missing");
    const mask = masked ? findVolumeMask(this.store) : undefined;
    const { type, header } = this;
    return {
      grid,
      type,
      header,
      data,
      mask: mask && openVolume(this.store, fullName(mask)).view(grid),
    };
  }

  /** A reader of `view`, for use on the main thread. */
  reader(grid: VolumeGrid, options?: { masked?: boolean }): VolumeReader {
    return new VolumeReader(this.view(grid, options), this.store.files);
  }

  /** Undefined if every cell is null. */
  range(): MapRange | undefined {
    if (this.#files.range) return decodeRealRange(this.store.files.read(this.#files.range));
    const reader = this.reader(this.grid);
    const slabs = blocksOf(this.grid, reader.view).flatMap(slabsIn);
    return measureRange(slabs.values().map((slab) => reader.read(slab)));
  }

  labels(): Labels {
    const text = this.store.textOf(this.#files.cats);
    return text === undefined ? NO_LABELS : parseLabels(text, false);
  }

  storedColors(): ColorTable | undefined {
    const text = this.store.textOf(this.#files.color);
    return text === undefined ? undefined : parseColorFile(text);
  }

  colors(): ColorTable {
    const { min, max } = this.range() ?? { min: 0, max: 0 };
    return this.storedColors() ?? defaultColors(min, max);
  }

  history(): History | undefined {
    const text = this.store.textOf(this.#files.hist);
    return text === undefined ? undefined : parseHistory(text);
  }

  timestamp(): string | undefined {
    return this.store.textOf(this.#files.timestamp)?.trim();
  }
}
