// A vector's files lie in a folder of its name, and its tables in db.sqlite beside that.
import { LayerTables } from "../../analysis/vector/layer_tables.ts";
import { SwardError } from "../../base/errors.ts";
import type { IoContext } from "../../store/io_context.ts";
import { parseKeyFile } from "../../store/project/key_file.ts";
import type { Store } from "../../store/store.ts";
import { privateDatabase } from "../../store/table/open_table.ts";
import { Table } from "../../store/table/table.ts";
import { copyTableInto } from "../../store/table/table_copy.ts";
import { explainingSql } from "../../store/table/sql.ts";
import { CoorReader } from "../../store/vector/coor_file.ts";
import { parseLinks } from "../../store/vector/links.ts";
import type { VectorMap } from "../../store/vector/vector_map.ts";
import {
  defaultLink,
  VectorWriter,
  writeFeatures,
  writeLinks,
} from "../../store/vector/vector_writer.ts";
import { addCrs, addMembers, draftFor, type Members, textOf } from "./archive.ts";

const DATABASE = "db.sqlite";
/** Files that neither a writer nor the tables account for. */
const KEPT_FILES = ["colr", "timestamp"];

/** A link is given features of its own, so that its pack is whole. */
export function vectorMembers(map: VectorMap, { store }: IoContext): Members {
  const { name } = map.item, { draft, copy } = draftFor(map.item, store);
  draft.copyFiles(map.item, copy);
  if (map.outsideLink) writeFeatures(draft, copy, map.features());
  const path = store.transaction.scratchPath(), links = map.links();
  const database = links.length ? privateDatabase(store, path) : undefined;
  const packed = links.map(({ layer, key, name: layerName }) => {
    const link = { ...defaultLink(name, layer, key), name: layerName };
    copyTableInto(database!, map.table(layer), link.table);
    return link;
  });
  writeLinks(draft, copy, packed);
  const members: Members = new Map();
  addMembers(members, name, draft.path(copy.mapset, `vector/${copy.name}`));
  addMembers(members, DATABASE, path);
  addCrs(members, "", store);
  return members;
}

export function packedVector(members: Members, input: string): string {
  const [name] = [...members.keys()].flatMap((name) => /^([^/]+)\/coor$/.exec(name)?.[1] ?? []);
  if (name) return name;
  const isRaster = members.keys().some((name) => name.endsWith("/cellhd"));
  throw new SwardError(`"${input}" holds no vector map.${isRaster ? " Use r.unpack." : ""}`);
}

/** The topology is built afresh, and the tables go into the mapset's own database. */
export function unpackVector(members: Members, name: string, output: string, store: Store): string {
  const subject = `the packed map "${name}"`,
    text = (file: string) => textOf(members, `${name}/${file}`);
  const features = new CoorReader(Deno.readFileSync(members.get(`${name}/coor`)!), subject).read();
  const links = parseLinks(text("dbln") ?? "", subject);
  const writer = new VectorWriter(store, output),
    tables = new LayerTables(store, writer, links.length);
  const path = members.get(DATABASE);
  if (links.length && !path) throw new SwardError(`The pack lacks the tables of "${name}".`);
  explainingSql(() => {
    const database = links.length ? privateDatabase(store, path!) : undefined;
    for (const link of links) {
      tables.copy(new Table(database!, { ...link, driver: "sqlite" }), link);
    }
  }, `Cannot read the tables of ${subject}`);
  const head = [...parseKeyFile(text("head") ?? "")].filter(([key]) => !/^(PROJ|ZONE)$/.test(key));
  writer.finish(features, { head, history: text("hist") });
  for (const file of KEPT_FILES) {
    const kept = members.get(`${name}/${file}`);
    if (kept) store.transaction.copy(kept, `vector/${writer.item.name}/${file}`, true);
  }
  return writer.item.name;
}
