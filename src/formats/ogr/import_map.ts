import { LayerTables } from "../../analysis/vector/layer_tables.ts";
import type { Features } from "../../geometry/features.ts";
import type { IoContext } from "../../store/io_context.ts";
import { VectorWriter } from "../../store/vector/vector_writer.ts";
import { type ImportJob, importLayers, type ImportReport } from "./import_layers.ts";

interface Finished {
  readonly features: Features;
  /** For the history. */
  readonly remarks?: readonly string[];
}

export interface MapJob extends Omit<ImportJob, "addTable"> {
  /** The first layer's name, if not given. */
  readonly output?: string;
  readonly withoutTables?: boolean;
  /** Changes the features before they are written. */
  readonly finish?: (features: Features) => Finished | Promise<Finished>;
}

export interface MapReport extends ImportReport {
  readonly map: string;
}

export async function importMap(
  job: MapJob,
  context: Pick<IoContext, "store" | "log" | "work">,
): Promise<MapReport> {
  const { store } = context;
  const writer = new VectorWriter(store, job.output ?? mapNameFrom(job.layers[0]));
  const map = writer.item.name;
  const tables = new LayerTables(store, writer, job.layers.length);
  const { features, report } = await importLayers(
    job.withoutTables ? job : { ...job, addTable: (columns, place) => tables.add(columns, place) },
    context,
  );
  const finished: Finished = await job.finish?.(features) ?? { features };
  await context.work.checkpoint();
  writer.finish(finished.features, { remarks: finished.remarks });
  if (job.output === undefined) context.log.info(`The new map is "${map}".`);
  return { map, ...report };
}

export function mapNameFrom(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").replace(/\W/g, "_")
    .replace(/^(?![A-Za-z])/, "x");
}
