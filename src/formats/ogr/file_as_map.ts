// A layer of a file, read as v.in.ogr would import it but held in memory.
import { SwardError } from "../../base/errors.ts";
import { parseInteger } from "../../base/numbers.ts";
import { compareCrss, crsLabel } from "../../crs/compare.ts";
import { isXy } from "../../crs/describe.ts";
import type { Features } from "../../geometry/features.ts";
import { type Areas, buildTopology } from "../../geometry/topology.ts";
import type { IoContext } from "../../store/io_context.ts";
import { readCrs } from "../../store/project/crs.ts";
import { columnDefinition, EditableTable } from "../../store/table/edit_table.ts";
import { privateDatabase } from "../../store/table/open_table.ts";
import { quoteName } from "../../store/table/sql.ts";
import type { Table } from "../../store/table/table.ts";
import type { LinkedLayer } from "../../store/vector/link_file.ts";
import { type ImportJob, importLayers } from "./import_layers.ts";
import { VectorFile } from "./vector_file.ts";

/** The layer is layer 1. */
export interface FileMap {
  features(): Features;
  areas(): Areas;
  table(): Table;
}

/** `layer` is a name, or a number from 1. */
export async function fileAsMap(context: IoContext, name: string, layer: string): Promise<FileMap> {
  const openOptions = /\.[ct]sv$/i.test(name) ? ["AUTODETECT_TYPE=YES"] : [];
  using file = new VectorFile(context, name, { openOptions, isTextKept: false });
  const all = await file.layerNames();
  const numbered = all.includes(layer) ? undefined : all[(parseInteger(layer) ?? 0) - 1];
  const layers = await file.layerNames([numbered ?? layer]);
  const project = readCrs(context.store);
  const crs = await file.crsOf(layers, project);
  const { isNear } = await compareCrss(() => file.gdal(), crs, project);
  if (!isXy(crs) && !isXy(project) && !isNear) {
    throw new SwardError(
      `"${name}" is in ${crsLabel(crs)}, and the project is in ${crsLabel(project)}.\n` +
        "Import it first: v.import reprojects it, and v.in.ogr -o takes it as it is.",
    );
  }
  const { features, table } = await layerInMemory({ file, layers, crs: project }, context);
  return { features: () => features, areas: () => buildTopology(features), table: () => table };
}

/** The job has one layer. */
export async function layerInMemory(job: ImportJob, context: IoContext): Promise<LinkedLayer> {
  let table!: EditableTable;
  const addTable: ImportJob["addTable"] = (columns, { key, name }) => {
    const connection = privateDatabase(context.store, ":memory:");
    table = new EditableTable(connection, { table: name, key, driver: "sqlite" });
    table.run(`CREATE TABLE ${quoteName(name)} (${columns.map(columnDefinition).join(", ")})`);
    return table;
  };
  const { features } = await importLayers({ ...job, addTable, minArea: 0 }, context);
  return { features, table };
}
