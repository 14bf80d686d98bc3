// Digests of what a map means: cells, geometry and rows, however they are compressed or tiled.
// Replay files hold them, so what is hashed here can never change within one format version.
import { createHash, type Hash } from "node:crypto";
import { bytesOf, chunksOf } from "../../base/streams.ts";
import { bandsOf, slabsOf } from "../../grid/bands.ts";
import type { Cells } from "../../grid/cells.ts";
import type { Grid, VolumeGrid } from "../../grid/region.ts";
import type { Work } from "../../parallel/work.ts";
import { DEFAULT_DATABASE } from "../../store/project/mapset.ts";
import { fullName, type Resource } from "../../store/project/names.ts";
import { openRaster } from "../../store/raster/raster_map.ts";
import type { Store } from "../../store/store.ts";
import {
  hasTable,
  locateTable,
  openTable,
  type TableAddress,
} from "../../store/table/open_table.ts";
import type { Table } from "../../store/table/table.ts";
import { openVector } from "../../store/vector/vector_map.ts";
import { openVolume } from "../../store/volume/volume_map.ts";

/** Undefined if there is no such thing. */
export async function digestOf(
  store: Store,
  resource: Resource,
  work: Work,
): Promise<string | undefined> {
  const { kind, name, mapset } = resource;
  const hash = createHash("sha256");
  if (kind === "table") {
    const address = defaultAddress(store, resource);
    if (!hasTable(store, address)) return undefined;
    await addTable(hash, openTable(store, address), work);
  } else if (!store.has({ kind, name, mapset })) return undefined;
  else if (kind === "raster") {
    const map = openRaster(store, fullName(resource));
    const reader = map.reader(map.grid, { masked: false });
    addGrid(hash, map.grid, map.type);
    await work.each(bandsOf(map.grid), (band) => addCells(hash, reader.read(band)));
  } else if (kind === "raster_3d") {
    const map = openVolume(store, fullName(resource));
    const reader = map.reader(map.grid);
    addGrid(hash, map.grid, map.type);
    await work.each(slabsOf(map.grid), (slab) => addCells(hash, reader.read(slab)));
  } else if (kind === "vector") await addVector(hash, store, resource, work);
  else if (kind === "region") {
    const region = store.savedRegion(fullName(resource));
    addGrid(hash, region, `${region.rows3} ${region.cols3}`);
  } else {
    // A member of the group's own mapset is the same wherever the group is made again.
    const members = store.readText(mapset, `group/${name}/REF`)?.split("\n") ?? [];
    hash.update(JSON.stringify(members.map((line) => line.trim().split(/\s+/)[0])));
  }
  return `sha256:${hash.digest("hex")}`;
}

export async function digestOfFile(path: string, work: Work): Promise<string> {
  const hash = createHash("sha256");
  using file = Deno.openSync(path);
  for (const chunk of chunksOf(file)) {
    hash.update(chunk);
    await work.checkpoint();
  }
  return `sha256:${hash.digest("hex")}`;
}

/** Where a table is that no map leads to. */
export function defaultAddress(store: Store, { name, mapset }: Resource): TableAddress {
  return locateTable(store, { table: name, driver: "sqlite", database: DEFAULT_DATABASE }, {
    name,
    mapset,
  });
}

function addGrid(hash: Hash, grid: Grid | VolumeGrid, type: string): void {
  const { north, south, east, west, rows, cols } = grid;
  const heights = "depths" in grid ? [grid.top, grid.bottom, grid.depths] : [];
  hash.update(JSON.stringify([type, north, south, east, west, rows, cols, ...heights]));
}

/** Every NaN is hashed as the one with all bits set. */
function addCells(hash: Hash, cells: Cells): void {
  const words = new Int32Array(cells.buffer, cells.byteOffset, cells.byteLength / 4);
  const stride = cells.BYTES_PER_ELEMENT / 4;
  for (let i = 0; i < cells.length; i++) {
    if (cells[i] !== cells[i]) words[i * stride] = words[i * stride + stride - 1] = -1;
  }
  hash.update(bytesOf(cells));
}

async function addVector(hash: Hash, store: Store, resource: Resource, work: Work): Promise<void> {
  const map = openVector(store, fullName(resource));
  // The linked file has a digest of its own.
  if (map.outsideLink) return void hash.update(JSON.stringify({ ...map.outsideLink, source: 0 }));
  const { types, starts, x, y, z, categoryStarts, layers, categories } = map.features();
  for (const array of [types, starts, x, y, z, categoryStarts, layers, categories]) {
    hash.update(`${array?.length};`);
    // Copied, since shared memory cannot be hashed in place.
    if (array) hash.update(new Uint8Array(bytesOf(array)));
  }
  for (const link of map.links().toSorted((a, b) => a.layer - b.layer)) {
    hash.update(JSON.stringify([link.layer, link.key]));
    if (hasTable(store, map.addressOf(link))) await addTable(hash, map.table(link.layer), work);
  }
}

async function addTable(hash: Hash, table: Table, work: Work): Promise<void> {
  const names = table.columns().map((column) => column.name);
  const order = names.map((_, index) => index + 1).join(", ");
  const plain = (_: string, value: unknown): unknown =>
    typeof value === "bigint" || value === Infinity || value === -Infinity ? [`${value}`] : value;
  hash.update(JSON.stringify(names));
  let count = 0;
  for (const row of table.query(`SELECT * FROM ${table.sqlName} ORDER BY ${order}`)) {
    hash.update(JSON.stringify(row, plain));
    if (++count % 4096 === 0) await work.checkpoint();
  }
}
