import { capitalize, DamagedError, SwardError } from "../../base/errors.ts";
import { parseInteger } from "../../base/numbers.ts";
import type { PinnedFile } from "../../base/open_files.ts";
import { type ColorTable, defaultColors } from "../../color/colors.ts";
import { bandsOf } from "../../grid/bands.ts";
import type { CellType } from "../../grid/cells.ts";
import { type Grid, gridOf } from "../../grid/region.ts";
import { parseKeyFile } from "../project/key_file.ts";
import { findMask } from "../project/masks.ts";
import { describe, fullName, type Item } from "../project/names.ts";
import { parseGrid } from "../project/region_file.ts";
import type { Store } from "../store.ts";
import { parseColorFile } from "./color_file.ts";
import { COMPRESSOR } from "./compressors.ts";
import { type History, parseHistory } from "./history.ts";
import { type LinkedCells, parseRasterLink, readerOf } from "./link_file.ts";
import { columnsUnder, type MosaicCells } from "./mosaic.ts";
import { type Labels, NO_LABELS, parseLabels } from "./labels.ts";
import { parseQuantization } from "./quantization.ts";
import { RasterReader, type RasterView } from "./raster_reader.ts";
import { parseReclassHeader, type ReclassHeader } from "./reclass_table.ts";
import type { StoredCells } from "./row_decoder.ts";
import { decodeRealRange, type MapRange, measureRange } from "./value_range.ts";

/** One-line facts that are kept beside a raster. */
export const RASTER_NOTES = ["units", "vertical_datum", "semantic_label", "timestamp"] as const;
export type RasterNote = typeof RASTER_NOTES[number];

function partsOf(name: string) {
  const misc = `cell_misc/${name}`;
  return {
    header: `cellhd/${name}`,
    integers: `cell/${name}`,
    reals: `fcell/${name}`,
    labels: `cats/${name}`,
    colors: `colr/${name}`,
    history: `hist/${name}`,
    format: `${misc}/f_format`,
    quantization: `${misc}/f_quant`,
    plainNulls: `${misc}/null`,
    packedNulls: `${misc}/nullcmpr`,
    integerRange: `${misc}/range`,
    realRange: `${misc}/f_range`,
    link: `${misc}/gdal`,
    mosaic: `${misc}/vrt`,
  };
}

/** Opens the raster `name` or `name@mapset`. */
export function openRaster(store: Store, name: string): RasterMap {
  return new RasterMap(store, store.require("raster", name));
}

/** The active mask through a grid, for a command whose output is not made from a raster. */
export function maskView(store: Store, grid: Grid): RasterView | undefined {
  const mask = findMask(store);
  return mask && openRaster(store, fullName(mask)).view(grid, { masked: false });
}

/** One version of a 2D raster. It stays readable until the command ends. */
export class RasterMap {
  readonly grid: Grid;
  readonly type: CellType;
  readonly reclass?: ReclassHeader;
  /** The map whose cells a reclass map shows. */
  readonly base?: RasterMap;
  readonly #files: Record<keyof ReturnType<typeof partsOf>, PinnedFile | undefined>;
  readonly #header: string;
  #linked?: LinkedCells;

  /** `users` are the reclass maps and virtual rasters through which it was reached. */
  constructor(
    private readonly store: Store,
    readonly item: Item,
    private readonly users: readonly Item[] = [],
  ) {
    if (users.some((user) => fullName(user) === fullName(item))) this.#fail("it is made of itself");
    this.#files = store.pin(item, partsOf(item.name));
    this.#header = store.textOf(this.#files.header) ?? this.#fail("its header is missing");
    this.reclass = parseReclassHeader(this.#header, describe(item));
    if (this.reclass) {
      const base: Item = { kind: "raster", ...this.reclass.base };
      if (!store.has(base)) this.#fail(`it is a reclass of "${fullName(base)}", which has gone`);
      store.noteRead(base);
      this.base = new RasterMap(store, base, [...users, item]);
      if (this.base.reclass) this.base.#fail("it is a reclass, and also the base of one");
    }
    this.grid = this.base?.grid ?? parseGrid(this.#header, describe(item));
    this.type = this.reclass || !this.#files.reals ? "CELL" : this.#realType();
  }

  /** The map through a grid, and through the mask unless `masked` is false. */
  view(grid: Grid, { masked = true } = {}): RasterView {
    if (grid.projection !== this.grid.projection || grid.zone !== this.grid.zone) {
      const crs = ({ projection, zone }: Grid): string => `projection ${projection}, zone ${zone}`;
      throw new SwardError(
        `${capitalize(describe(this.item))} has ${crs(this.grid)}, but the region has ${
          crs(grid)
        }.`,
      );
    }
    const source = this.base ?? this;
    return {
      grid: gridOf(grid),
      type: this.type,
      stored: source.#source(grid),
      quantization: parseQuantization(this.store.textOf(source.#files.quantization)),
      reclass: this.reclass,
      mask: masked ? maskView(this.store, grid) : undefined,
    };
  }

  /** False for a reclass map, a link to a file and a virtual raster. */
  get hasOwnCells(): boolean {
    return !this.reclass && !this.#files.link && !this.#files.mosaic;
  }

  /** A reader of `view`, for use on the main thread. */
  reader(grid: Grid, options?: { masked?: boolean }): RasterReader {
    return new RasterReader(this.view(grid, options), this.store.files);
  }

  /** Undefined if every cell is null. */
  range(): MapRange | undefined {
    const file = this.type === "CELL" ? this.#files.integerRange : this.#files.realRange;
    if (file?.size === 0) return undefined;
    if (file && this.type !== "CELL") return decodeRealRange(this.store.files.read(file));
    const [min, max, ...more] = this.store.textOf(file)?.trim().split(/\s+/).map(parseInteger) ??
      [];
    if (min !== undefined && max !== undefined && more.length === 0) return { min, max };
    const reader = this.reader(this.grid, { masked: false });
    return measureRange(bandsOf(this.grid).values().map((band) => reader.readDoubles(band)));
  }

  labels(): Labels {
    const text = this.store.textOf(this.#files.labels);
    return text === undefined ? NO_LABELS : parseLabels(text, this.type === "CELL");
  }

  /** The colours that were set for this map, in its own mapset or in the current one. */
  storedColors(): ColorTable | undefined {
    const { name, mapset } = this.item;
    const text = this.store.readText(this.store.mapset.name, `colr2/${mapset}/${name}`) ??
      this.store.textOf(this.#files.colors);
    return text === undefined ? undefined : parseColorFile(text);
  }

  colors(): ColorTable {
    const stored = this.storedColors();
    if (stored) return stored;
    const { min, max } = this.range() ?? { min: 0, max: 0 };
    return defaultColors(min, max);
  }

  history(): History | undefined {
    const text = this.store.textOf(this.#files.history);
    return text === undefined ? undefined : parseHistory(text);
  }

  note(note: RasterNote): string | undefined {
    const { name, mapset } = this.item;
    return this.store.readText(mapset, `cell_misc/${name}/${note}`)?.split("\n")[0].trim();
  }

  #realType(): CellType {
    const type = parseKeyFile(this.store.textOf(this.#files.format) ?? "").get("type");
    if (type !== "float" && type !== "double") this.#fail("its f_format file gives no type");
    return type === "float" ? "FCELL" : "DCELL";
  }

  #source(through: Grid): RasterView["stored"] {
    const { link, mosaic } = this.#files;
    if (link) return this.#linked ??= this.#linkedCells(this.store.textOf(link)!);
    return mosaic ? this.#mosaicCells(this.store.textOf(mosaic)!, through) : this.#storedCells();
  }

  #linkedCells(text: string): LinkedCells {
    const { grid, type, store: { settings: { links, onLongWork } } } = this;
    const subject = describe(this.item), link = parseRasterLink(text, subject);
    if (!links) throw new SwardError(`Cannot read ${subject} here, as it is a link.`);
    onLongWork?.();
    const cells = { grid, type, link, subject, reader: links.rasterReader, folder: links.folder };
    for (const path of readerOf(cells).checkLink(cells, this.store.files)) links.noteFile?.(path);
    return cells;
  }

  #mosaicCells(list: string, through: Grid): MosaicCells<RasterView> {
    const { grid, type, store } = this;
    const tiles = (list.match(/\S+/g) ?? []).flatMap((name) => {
      if (!store.find("raster", name)) this.#fail(`it is made of "${name}", which has gone`);
      const tile = new RasterMap(store, store.require("raster", name), [...this.users, this.item]);
      const { part, firstCol = 0 } = columnsUnder(tile.grid, through) ?? {};
      return part ? [{ view: tile.view(part, { masked: false }), firstCol }] : [];
    });
    return { grid, type, tiles };
  }

  #storedCells(): StoredCells {
    const { grid, type } = this;
    const { integers, reals, plainNulls, packedNulls } = this.#files;
    const keys = parseKeyFile(this.#header);
    const data = reals ?? integers ?? this.#fail("its data file is missing");
    const compressor = parseInteger(keys.get("compressed") ?? "0") ?? -1;
    if (compressor < 0 || compressor > COMPRESSOR.zstd) this.#fail("its compressor is unknown");
    if (!keys.has("compressed") && this.store.files.read(data, 0, 3).join() === "251,255,251") {
      this.#fail("it is compressed in the way of GRASS 2, which is not supported");
    }
    const format = parseInteger(keys.get("format") ?? "") ?? -1;
    const cellBytes = type === "CELL" ? format + 1 : type === "FCELL" ? 4 : 8;
    if (type === "CELL" && !(format >= 0 && format < 4)) {
      this.#fail(format < 0 ? "its file of real values is missing" : `its format is ${format}`);
    }
    const nullFile = plainNulls ?? packedNulls;
    const nulls = nullFile && { file: nullFile, compressed: !plainNulls };
    return { grid, type, compressor, cellBytes, data, nulls };
  }

  #fail(cause: string): never {
    throw new DamagedError(describe(this.item), cause);
  }
}
