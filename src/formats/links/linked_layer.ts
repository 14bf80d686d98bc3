// The features and attributes of a linked vector, read from its file for one command.
import type { IoContext } from "../../store/io_context.ts";
import { readCrs } from "../../store/project/crs.ts";
import type { LinkedLayer, VectorLink } from "../../store/vector/link_file.ts";
import { writeLinkIndex } from "../../store/vector/link_writer.ts";
import type { VectorMap } from "../../store/vector/vector_map.ts";
import { layerInMemory } from "../ogr/file_as_map.ts";
import { VectorFile } from "../ogr/vector_file.ts";
import { indexLayer } from "./simple_topology.ts";

export async function loadLinkedLayer(
  { source, layer, where }: VectorLink,
  context: IoContext,
): Promise<LinkedLayer> {
  using file = new VectorFile(context, source);
  const layers = await file.layerNames([layer]);
  const job = { file, layers, where, usesIds: true, crs: readCrs(context.store) };
  return await layerInMemory(job, context);
}

/** Brings the index that GRASS reads up to date with the file. */
export async function reindexLink(
  { item, outsideLink }: VectorMap,
  context: IoContext,
): Promise<void> {
  const { source, layer, where } = outsideLink!;
  using file = new VectorFile(context, source);
  const [name] = await file.layerNames([layer]);
  const rows = await file.read(name, { where, usesIds: true });
  writeLinkIndex(context.store, item, await indexLayer(rows, context.work));
}
