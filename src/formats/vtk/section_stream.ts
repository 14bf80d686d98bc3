// Cuts the sections of a file into tasks, and puts the results in the file's order.
import { giveBack } from "../../base/buffer_pool.ts";
import type { Log } from "../../base/log.ts";
import { counted } from "../../base/numbers.ts";
import type { OpenFiles } from "../../base/open_files.ts";
import { bandsOf, rowsPerBand } from "../../grid/bands.ts";
import { volumeLookup } from "../../grid/resample.ts";
import type { Work } from "../../parallel/work.ts";
import type { Chunk } from "./binary_encoding.ts";
import { levelOf, numbersPerPlace, placeCount, type VtkPlan, type VtkSection } from "./scene.ts";
import { encodeSections, type SectionTask } from "./section_kernel.ts";

export interface Tools {
  readonly work: Work;
  readonly log: Log;
  readonly files: OpenFiles;
}

export interface SectionSink {
  begin(section: VtkSection): void;
  write(chunk: Chunk): void;
}

const TASK_NUMBERS = 1 << 17;
/**
 * A task takes all the depths of a layer of tiles, so that each tile is decoded once, and the upper
 * ones wait for their turn. Past this many waiting numbers, tiles are decoded again instead.
 */
const MAX_WAITING_NUMBERS = 1 << 22;

export async function streamSections(
  plan: VtkPlan,
  sections: readonly VtkSection[],
  sink: SectionSink,
  { work, log }: Tools,
): Promise<void> {
  let [current, infinite, badColors] = [-1, 0, 0];
  const filled = new Set<number>();
  let waiting: Chunk[][] = [];
  const write = (chunk: Chunk): void => {
    sink.write(chunk);
    if (plan.encoding === "ascii") return giveBack(chunk.head);
    // Freed now, the memory serves the next chunk. The collector would let fresh pages pile up.
    for (const bytes of [chunk.head, chunk.blocks?.bytes, chunk.tail]) {
      (bytes?.buffer as ArrayBuffer | undefined)?.transfer(0);
    }
  };
  await work.run({
    kernel: encodeSections,
    setup: { plan, sections },
    tasks: sections.flatMap((section, index) => tasksOf(plan, section, index)),
    cells: sections.reduce((sum, section) => sum + placeCount(plan) * widthOf(plan, section), 0),
    consume({ chunks, ...replaced }, task) {
      if (task.section !== current) sink.begin(sections[current = task.section]);
      infinite += replaced.infinite;
      badColors += replaced.badColors;
      if (replaced.hasValues) filled.add(current);
      write(chunks[0]);
      waiting.push(chunks);
      if (task.firstRow + task.rowCount < plan.grid.rows) return;
      for (let i = 1; i < chunks.length; i++) for (const band of waiting) write(band[i]);
      waiting = [];
    },
  });
  for (const [index, section] of sections.entries()) {
    if (section.content !== "field" || section.field.kind !== "scalars" || filled.has(index)) {
      continue;
    }
    const { name } = section.field, kind = plan.isVolume ? "raster_3d" : "raster";
    log.warn(
      `Every cell of "${name}" in the region is null. To cover the map: g.region ${kind}=${name}`,
    );
  }
  if (infinite > 0) log.warn(`Wrote ${counted(infinite, "infinite cell")} as null.`);
  if (badColors > 0) log.warn(`Wrote ${counted(badColors, "colour")} outside 0-255 as 0.`);
}

function widthOf(plan: VtkPlan, section: VtkSection): number {
  return numbersPerPlace(plan, section) ?? (plan.layout === "boxes" ? 9 : 5);
}

function tasksOf(plan: VtkPlan, section: VtkSection, index: number): SectionTask[] {
  const { rows, cols } = plan.grid;
  const perRow = cols * widthOf(plan, section);
  const view = section.content === "field" ? section.field.maps[0].view : undefined;
  const source = view && "header" in view ? view : undefined;
  const lookup = source && volumeLookup(source.grid, source.header.grid);
  const layerOf = (depth: number): number =>
    lookup ? Math.floor(lookup.depth(depth) / source.header.tile.depths) : depth;

  const groups: number[][] = [];
  for (let level = 0; level < plan.depths; level++) {
    const [depth, last] = [levelOf(plan, level), groups.at(-1)];
    const fits = last && last.length * rows * perRow <= MAX_WAITING_NUMBERS;
    if (fits && layerOf(last[0]) === layerOf(depth)) last.push(depth);
    else groups.push([depth]);
  }
  const tileRows = source?.header.tile.rows ?? 1;
  return groups.flatMap((depths) => {
    const wanted = rowsPerBand(perRow * Math.min(depths.length, 4), TASK_NUMBERS);
    const isTileTooLarge = tileRows * perRow * depths.length > 8 * TASK_NUMBERS;
    const bandRows = isTileTooLarge ? wanted : Math.ceil(wanted / tileRows) * tileRows;
    // Tiles are counted from the north, so bands are too.
    const fromNorth = bandsOf(plan.grid, bandRows);
    const bands = plan.isNorthFirst ? fromNorth : fromNorth.reverse().map((
      { firstRow, rowCount },
    ) => ({ firstRow: rows - firstRow - rowCount, rowCount }));
    return bands.map((band) => ({ ...band, section: index, depths }));
  });
}
