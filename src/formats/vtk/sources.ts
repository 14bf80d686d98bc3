// Reads maps with their rows in the order of the file.
import type { OpenFiles } from "../../base/open_files.ts";
import type { Slab } from "../../grid/bands.ts";
import { CellBuffer } from "../../grid/cells.ts";
import { RasterReader } from "../../store/raster/raster_reader.ts";
import { BLOCK_CACHE_BYTES } from "../../store/volume/volume_blocks.ts";
import { VolumeReader } from "../../store/volume/volume_reader.ts";
import type { Producer, SourceMap, VtkPlan } from "./scene.ts";

const MAX_CACHED_POINTS = 1 << 20;

export function doubles(): CellBuffer<Float64Array> {
  return new CellBuffer<Float64Array>("DCELL");
}

/** A map's cells, with NaN for null. */
export function mapCells(plan: VtkPlan, { view }: SourceMap, files: OpenFiles): Producer {
  const { rows, cols } = plan.grid;
  const reader = "header" in view
    ? new VolumeReader(view, files, BLOCK_CACHE_BYTES)
    : new RasterReader(view, files);
  if (plan.isNorthFirst) return (slab) => reader.readDoubles(slab);
  const buffer = doubles();
  return ({ firstRow, rowCount, depth }) => {
    const slab = { firstRow: rows - firstRow - rowCount, rowCount, depth };
    const cells = view.type === "CELL" ? reader.readDoubles(slab) : reader.read(slab);
    const turned = buffer.take(cells.length);
    for (let at = 0; at < cells.length; at += cols) {
      turned.set(cells.subarray(at, at + cols), cells.length - at - cols);
    }
    return turned;
  };
}

/** Unscaled heights. With one surface, both are that one. */
export interface Heights {
  readonly top: Float64Array;
  readonly bottom: Float64Array;
}

/** The surfaces under a slab. In XML, `top` is NaN at each place that has no usable height. */
export function surfaceHeights(plan: VtkPlan, files: OpenFiles): (slab: Slab) => Heights {
  const read = heightReader(plan, files);
  if (plan.depths === 1 || plan.grid.rows * plan.grid.cols > MAX_CACHED_POINTS) return read;
  // Every depth lies under the same surfaces.
  const kept = new Map<string, Heights>();
  return (slab) =>
    kept.getOrInsertComputed(`${slab.firstRow} ${slab.rowCount}`, () => {
      const { top, bottom } = read(slab);
      return { top: top.slice(), bottom: bottom.slice() };
    });
}

function heightReader(plan: VtkPlan, files: OpenFiles): (slab: Slab) => Heights {
  const readers = plan.surfaces.map((map) => mapCells(plan, map, files));
  const standIn = plan.isVolume ? 0 : plan.nullValue;
  // Neighbours in a structured grid share their cells, so all columns must run the same way.
  const upward = plan.layout !== "layers" ? 0 : plan.isTopFirst ? -plan.scale : plan.scale;
  return (slab) => {
    const [top, bottom = top] = readers.map((read) => read(slab));
    if (plan.encoding === "xml") {
      for (let i = 0; i < top.length; i++) if (!((top[i] - bottom[i]) * upward >= 0)) top[i] = NaN;
      for (let i = 0; i < top.length; i++) if (!Number.isFinite(top[i] - bottom[i])) top[i] = NaN;
    } else {
      for (let i = 0; i < top.length; i++) {
        if (!Number.isFinite(top[i])) top[i] = standIn;
        if (!Number.isFinite(bottom[i])) bottom[i] = standIn;
      }
    }
    return { top, bottom };
  };
}
