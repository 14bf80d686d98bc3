// Which rows of a map are under each row of a region, and likewise for columns.
import { NumberList } from "../../../base/lists.ts";
import type { Axis } from "./source_cells.ts";

/** A piece is a row of the map, or the share of one, that is in one row of the region. */
export interface Overlaps {
  /** Row `i` of the region has the pieces from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array;
  /** For each piece: its row in the view, its row in the region, and its share. */
  readonly sources: Int32Array;
  readonly owners: Int32Array;
  readonly shares: Float64Array;
  /** 1 for each row of the region that also covers rows past the map's edge. */
  readonly isCut: Uint8Array;
  /** The most pieces in a row. */
  readonly most: number;
}

/** In cells. An overlap that is thinner comes from rounding, and would add a cell to a maximum. */
const SLIVER = 1e-7;

/** A row of the map goes to the one that holds its centre, unless rows are shared out. */
export function overlapsOf({ positions: edges, shift, count }: Axis, areShared: boolean): Overlaps {
  const [sources, owners] = [new NumberList(Int32Array), new NumberList(Int32Array)];
  const shares = new NumberList(Float64Array);
  const [starts, isCut] = [new Int32Array(edges.length), new Uint8Array(edges.length - 1)];
  let most = 0;
  for (let owner = 0; owner < isCut.length; owner++) {
    const low = edges[owner], high = edges[owner + 1], slack = Math.min(SLIVER, (high - low) / 4);
    const first = Math.floor(areShared ? low + slack : low + 0.5);
    const end = areShared ? Math.ceil(high - slack) : Math.floor(high + 0.5);
    if (first < end && (first + shift < 0 || end + shift > count)) isCut[owner] = 1;
    for (let i = Math.max(first, -shift); i < Math.min(end, count - shift); i++) {
      sources.push(i + shift);
      owners.push(owner);
      shares.push(areShared ? 1 - Math.max(0, low - i) - Math.max(0, i + 1 - high) : 1);
    }
    starts[owner + 1] = sources.length;
    most = Math.max(most, sources.length - starts[owner]);
  }
  return {
    starts,
    sources: sources.view(),
    owners: owners.view(),
    shares: shares.view(),
    isCut,
    most,
  };
}
