// The files of a map that outlive a change to its cells. They are kept byte for byte.
import { isFile } from "../../base/files.ts";
import { concatBytes, toBytes } from "../../base/streams.ts";
import { MAX_CELL } from "../../grid/cells.ts";
import type { Item } from "../project/names.ts";
import type { Store } from "../store.ts";

/** What a writer makes anew, or what the new cells would make untrue. */
const OF_THE_CELLS = [
  ...["cell", "cellhd", "f_format", "null", "nullcmpr", "gdal", "vrt"],
  ...["range", "f_range", "stats", "histogram", "reclassed_to"],
];

export class KeptDetails {
  readonly #files = new Map<string, Uint8Array>();

  /** Make this before the map's writer, which clears its files. */
  constructor(private readonly store: Store, private readonly item: Item) {
    const { kind, name, mapset } = item;
    const folder = kind === "raster" ? `cell_misc/${name}` : `grid3/${name}`;
    store.whileReading(mapset, () => {
      const paths = store.listPath(mapset, folder)
        .filter((file) => !OF_THE_CELLS.includes(file)).map((file) => `${folder}/${file}`);
      if (kind === "raster") paths.push(`cats/${name}`, `hist/${name}`);
      for (const path of paths.filter((path) => isFile(store.path(mapset, path)))) {
        this.#files.set(path, store.readBytes(mapset, path)!);
      }
    });
  }

  /** Sets the number of categories in the labels of a 2D raster. */
  setHighest(value: number): void {
    const path = `cats/${this.item.name}`;
    const bytes = this.#files.get(path);
    if (bytes?.[0] !== "#".charCodeAt(0) || !bytes.includes(10)) return;
    const count = Math.abs(value) <= MAX_CELL ? Math.sign(value) * Math.round(Math.abs(value)) : 0;
    const line = toBytes(`# ${count} categories`);
    this.#files.set(path, concatBytes([line, bytes.subarray(bytes.indexOf(10))]));
  }

  /** Call this once the writer has finished. */
  restore(): void {
    for (const [path, bytes] of this.#files) this.store.transaction.write(path, bytes);
  }
}
