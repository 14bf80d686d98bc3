// Puts the cells that a search starts from in its grid.
import { SwardError } from "../../../base/errors.ts";
import { eachRow, eachValue } from "../../../engine/grid_walks.ts";
import type { Work } from "../../../parallel/work.ts";
import type { RasterReader } from "../../../store/raster/raster_reader.ts";
import { type CostGrid, placesAround } from "./cost_grid.ts";
import { MOVES } from "./moves.ts";
import type { OrderedTravel } from "./ordered_search.ts";
import type { Search } from "./search.ts";

export interface LabelledCell {
  /** `row * cols + col` */
  readonly cell: number;
  readonly label: number;
}

export class Starts {
  count = 0;
  /** How many are on cells that cannot be left. */
  blocked = 0;

  constructor(private readonly grid: CostGrid, private readonly search: Search) {}

  /** As in GRASS, the last point wins a tie between cells, and the first a cell with several. */
  addPoints(points: readonly LabelledCell[]): void {
    const last = points.toReversed().map(({ cell, label }) => [cell, label] as const);
    for (const [cell, label] of new Map(last)) {
      const row = Math.floor(cell / this.grid.cols), col = cell % this.grid.cols;
      this.#mark(this.grid.at(row, col), 0, label);
      this.search.add(row, col);
    }
  }

  /** Every cell that is not null is a start, with its value as its label, and perhaps as its cost. */
  async addMap(work: Work, map: RasterReader, hasCosts: boolean, { moves, stops }: OrderedTravel) {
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
        if (move < moves || stops.has(cell)) this.search.add(row, col);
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
