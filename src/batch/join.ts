// Joining the tiles of one raster or volume into the batch's mapset.
import { SwardError } from "../base/errors.ts";
import { OpenFiles } from "../base/open_files.ts";
import type { View } from "../engine/band_cells.ts";
import { runBands } from "../engine/band_driver.ts";
import { bandsOf, rowsPerBand } from "../grid/bands.ts";
import { type FloatType, widestType } from "../grid/cells.ts";
import { type Grid, type VolumeGrid, volumeGridOf } from "../grid/region.ts";
import { Work } from "../parallel/work.ts";
import { threadCount } from "../session/settings.ts";
import type { BatchHost } from "../session/surroundings.ts";
import type { CellSummary } from "../stats/summary.ts";
import { describe, fullName, type Item } from "../store/project/names.ts";
import { type History, wrapComment } from "../store/raster/history.ts";
import { openRaster, RASTER_NOTES, type RasterMap } from "../store/raster/raster_map.ts";
import { RasterWriter } from "../store/raster/raster_writer.ts";
import { Store } from "../store/store.ts";
import { tileRowsFor } from "../store/volume/tile_encoder.ts";
import { openVolume, type VolumeMap } from "../store/volume/volume_map.ts";
import { VolumeWriter } from "../store/volume/volume_writer.ts";
import { JoinedLegend } from "./joined_legend.ts";
import { type Mosaic, mosaicOf, type TileMap } from "./mosaic.ts";
import { joinBands } from "./mosaic_kernels.ts";
import { appendStoredRows } from "./stored_rows.ts";

export interface TileSource extends Omit<TileMap, "grid"> {
  readonly item: Item;
  /** Of the core, if its rows can be taken as they are stored. */
  readonly summary?: CellSummary;
}

export interface Joined {
  readonly grid: Grid;
  /** The cells that are not null. */
  readonly count: number;
  /** Whether the tiles' colours could not be made into one table. */
  readonly hasDoubtfulColors: boolean;
}

export async function joinRaster(
  host: BatchHost,
  sources: readonly TileSource[],
  region: Grid = host.context.store.region,
): Promise<Joined> {
  const join = new Join(host, sources, openRaster);
  const { mosaic, type, isOneType, legend } = await join.survey(region);
  const writer = new RasterWriter(host.context.store, sources[0].item.name, mosaic.grid, type);
  const viewOf = (map: RasterMap, grid: Grid) => map.view(grid);
  if (isOneType && sources.every(({ summary }) => summary)) {
    for (const { index, grid } of mosaic.pieces) {
      const view = join.look(index, (map) => viewOf(map, grid));
      await appendStoredRows(writer, view, sources[index].summary!, host.context.work);
      await host.context.work.checkpoint(index + 1, sources.length);
    }
  } else await join.write(mosaic, writer, viewOf);
  const { table: colors, isGuess } = legend.colors();
  const { count } = writer.finish(join.look(0, (map) => ({
    ...{ labels: legend.labels, colors, quantization: legend.quantization },
    history: join.history(map),
    notes: Object.fromEntries(RASTER_NOTES.map((note) => [note, map.note(note)])),
  })));
  return { grid: mosaic.grid, count, hasDoubtfulColors: isGuess };
}

export async function joinVolume(host: BatchHost, sources: readonly TileSource[]): Promise<Joined> {
  const { store } = host.context;
  const join = new Join(host, sources, openVolume);
  const { mosaic, type, legend } = await join.survey(volumeGridOf(store.region));
  const { top, bottom, depths } = join.look(0, (map) => map.grid);
  const grid: VolumeGrid = { ...mosaic.grid, top, bottom, depths };
  const writer = new VolumeWriter(store, sources[0].item.name, grid, type as FloatType);
  const viewOf = (map: VolumeMap, part: Grid) => {
    if (map.grid.depths === depths) return map.view({ ...map.grid, ...part });
    throw new SwardError(`The tiles of ${describe(map.item)} differ in their number of depths.`);
  };
  await join.write(mosaic, writer, viewOf, grid);
  const { table: colors, isGuess } = legend.colors();
  const { count } = writer.finish(join.look(0, (map) => ({
    ...{ labels: legend.labels, colors, history: join.history(map), timestamp: map.timestamp() },
    ...{ units: map.header.units, verticalUnits: map.header.verticalUnits },
  })));
  return { grid, count, hasDoubtfulColors: isGuess };
}

/** There may be more tiles than a process can have open, so only a row of them is open at once. */
class Join<Opened extends RasterMap | VolumeMap> {
  constructor(
    private readonly host: BatchHost,
    private readonly sources: readonly TileSource[],
    private readonly open: (store: Store, name: string) => Opened,
  ) {}

  look<T>(index: number, read: (map: Opened, store: Store) => T): T {
    const { item } = this.sources[index];
    const mapset = this.host.context.store.mapset.sibling(item.mapset);
    const store = new Store(mapset, { maskName: null });
    try {
      return read(this.open(store, fullName(item)), store);
    } finally {
      store.close();
    }
  }

  async survey(region: Grid) {
    const legend = new JoinedLegend();
    const tiles: (TileMap & Pick<Opened, "type">)[] = [];
    let lastLegend = "";
    for (const [index, source] of this.sources.entries()) {
      this.look(index, (map, store) => {
        tiles.push({ ...source, grid: map.grid, type: map.type });
        // A tile with no values has a legend that is fitted to nothing.
        const isOnlyChance = index === this.sources.length - 1 && !legend.labels;
        if (!map.range() && !isOnlyChance) return;
        const text = legendText(store, map.item);
        if (text !== lastLegend) addLegend(legend, map);
        lastLegend = text;
      });
      await this.host.context.work.checkpoint();
    }
    const mosaic = mosaicOf(region, tiles, describe(this.sources[0].item));
    const types = [...new Set(tiles.map(({ type }) => type))];
    return { mosaic, type: widestType(types), isOneType: types.length === 1, legend };
  }

  /** Goes down the rows of tiles. A volume's bands start where its stored tiles do. */
  async write(
    { grid, pieces }: Mosaic,
    writer: RasterWriter | VolumeWriter,
    viewOf: (map: Opened, grid: Grid) => View,
    volume?: VolumeGrid,
  ): Promise<void> {
    const rowStep = volume ? tileRowsFor(volume) : 1, depths = volume?.depths ?? 1;
    const { environment, signal, onProgress } = this.host.surroundings;
    const stepped = (row: number): number => Math.ceil(row / rowStep) * rowStep;
    const strips = [...Map.groupBy(pieces, ({ firstRow }) => firstRow)];
    for (const [at, [firstRow, [{ grid: { rows } }]]] of strips.entries()) {
      const [from, to] = [stepped(firstRow), Math.min(grid.rows, stepped(firstRow + rows))];
      if (from >= to) continue;
      const past = strips.findIndex(([firstRow], other) => other > at && firstRow >= to);
      const crossed = strips.slice(at, past < 0 ? undefined : past).flatMap(([, pieces]) => pieces);
      const bands = bandsOf({ ...grid, rows: to - from }, stepped(rowsPerBand(grid.cols)))
        .map(({ firstRow, rowCount }) => ({ firstRow: from + firstRow, rowCount }));
      const files = new OpenFiles();
      using work = new Work({
        ...{ files, signal, threads: threadCount(0, environment) },
        onProgress: (share) => onProgress?.((from + share * (to - from)) / grid.rows, "joining"),
      });
      await runBands(work, {
        ...volume ? { volume } : { grid },
        kernel: joinBands,
        settings: crossed,
        inputs: crossed.map(({ index, grid }) => this.look(index, (map) => viewOf(map, grid))),
        outputs: [writer],
        // There may be hundreds of pieces across, and for blocks their readers keep the least cache.
        tasks: Array.from(
          { length: depths },
          (_, firstDepth) => bands.map((band) => ({ ...band, firstDepth, depthCount: 1 })),
        ).flat(),
        cost: (to - from) / grid.rows,
      }).finally(() => files.close());
    }
  }

  /** How a tile was made, and then the batch's own line. */
  history(map: Opened): Partial<History> {
    const { source1 = "", source2 = "", comments = [] } = map.history() ?? {};
    const line = this.host.context.store.settings.origin?.().line ?? "";
    return { source1, source2, comments: [...comments, ...wrapComment(line)] };
  }
}

/** Legends can be long, and most are the same in every tile, so they are compared before parsing. */
function legendText(store: Store, { kind, name, mapset }: Item): string {
  const paths = kind === "raster"
    ? [`cats/${name}`, `colr/${name}`, `cell_misc/${name}/f_quant`]
    : [`grid3/${name}/cats`, `grid3/${name}/color`];
  return paths.map((path) => store.readText(mapset, path)).join("\0");
}

function addLegend(legend: JoinedLegend, map: RasterMap | VolumeMap): void {
  legend.addLabels(map.labels());
  const colors = map.storedColors();
  if (colors) legend.addColors(colors);
  if ("note" in map && map.type !== "CELL") legend.addQuantization(map.view(map.grid).quantization);
}
