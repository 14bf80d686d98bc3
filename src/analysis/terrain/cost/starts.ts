// Puts the cells that a search starts from in its grid and its queue.
import { SwardError } from "../../../base/errors.ts";
import { eachRow, eachValue } from "../../../engine/grid_walks.ts";
import { PriorityQueue } from "../../../engine/priority_queue.ts";
import type { Work } from "../../../parallel/work.ts";
import type { RasterReader } from "../../../store/raster/raster_reader.ts";
import type { CostGrid } from "./cost_grid.ts";
import { MOVES } from "./moves.ts";
import { placesAround, type Search } from "./search.ts";

export interface LabelledCell {
  /** `row * cols + col` */
  readonly cell: number;
  readonly label: number;
}

export class Starts {
  readonly queue = new PriorityQueue();
  count = 0;
  /** How many are on cells that cannot be left. */
  blocked = 0;

  constructor(private readonly grid: CostGrid) {}

  /** Of several points in one cell, the first counts. */
  addPoints(points: readonly LabelledCell[]): void {
    const { cols, fields: { total } } = this.grid;
    for (const { cell, label } of points) {
      const place = this.grid.at(Math.floor(cell / cols), cell % cols);
      if (total[place] === 0) continue;
      this.#mark(place, 0, label);
      this.queue.push(0, cell);
    }
  }

  /** Every cell that is not null is a start, with its value as its label, and perhaps as its cost. */
  async addMap(work: Work, map: RasterReader, hasCosts: boolean, { moves, stops }: Search) {
    const { grid, grid: { cols, fields: { total } } } = this, near = new Int32Array(MOVES);
    await eachValue(work, grid, (band) => map.readDoubles(band), (place, value) => {
      if (Number.isNaN(value)) return;
      if (hasCosts && !Number.isFinite(value)) {
        throw new SwardError(`start_raster= holds ${value}, which is no cost to start with.`);
      }
      this.#mark(place, hasCosts ? value : 0, value);
    });
    // The inside of a large patch of starts can lower no cost, and would only fill the queue.
    await eachRow(work, grid, (row) => {
      for (let col = 0, cell = row * cols; col < cols; col++, cell++) {
        const cost = total[grid.at(row, col)];
        if (cost === Infinity) continue;
        placesAround(grid, row, col, moves, near);
        let move = 0;
        while (move < moves && (near[move] < 0 || total[near[move]] <= cost)) move++;
        if (move < moves || stops.has(cell)) this.queue.push(cost, cell);
      }
    });
  }

  #mark(place: number, cost: number, label: number): void {
    const { total, nearest, friction } = this.grid.fields;
    total[place] = cost;
    if (nearest.length > 0) nearest[place] = label;
    this.count++;
    if (!Number.isFinite(friction[place])) this.blocked++;
  }
}
