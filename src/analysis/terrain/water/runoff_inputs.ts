// The maps that say how water runs off each cell.
import { SwardError } from "../../../base/errors.ts";
import type { Log } from "../../../base/log.ts";
import { counted } from "../../../base/numbers.ts";
import { eachValue } from "../../../engine/grid_walks.ts";
import { NULL_CELL } from "../../../grid/cells.ts";
import { openRaster } from "../../../store/raster/raster_map.ts";
import { BLOCKING, type Flow } from "./flow_grid.ts";

/** Visits the cells that have a height. */
export async function eachInput(
  { store, work, grid, terrain }: Flow,
  name: string,
  visit: (place: number, value: number) => void,
): Promise<void> {
  const reader = openRaster(store, name).reader(terrain.grid), { height } = grid.fields;
  await eachValue(work, grid, (band) => reader.readDoubles(band), (place, value) => {
    if (height[place] !== NULL_CELL) visit(place, value);
  });
}

export interface RunoffMaps {
  readonly flow?: string;
  readonly retention?: string;
  readonly blocking?: string;
}

export async function loadRunoff(flow: Flow, maps: RunoffMaps, log: Log): Promise<void> {
  const { water, percentPassed, flags } = flow.grid.fields;
  const amounts = [
    { option: "flow", field: water, forNull: 0, most: Number.MAX_VALUE, range: "of 0 or more" },
    { option: "retention", field: percentPassed, forNull: 100, most: 100, range: "from 0 to 100" },
  ] as const;
  for (const { option, field, forNull, most, range } of amounts) {
    const name = maps[option];
    if (name === undefined) continue;
    let nulls = 0;
    await eachInput(flow, name, (place, value) => {
      if (value < 0 || value > most) {
        throw new SwardError(`${option}= takes values ${range}, but "${name}" holds ${value}.`);
      }
      if (value !== value) nulls++;
      field[place] = value === value ? value : forNull;
    });
    if (nulls) log.warn(`"${name}" is null in ${counted(nulls, "cell")}, taken as ${forNull}.`);
  }
  if (maps.blocking === undefined) return;
  await eachInput(flow, maps.blocking, (place, value) => {
    if (value) flags[place] |= BLOCKING;
  });
}
