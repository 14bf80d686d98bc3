// Telling whether a finished task's inputs are still as it found them.
import { createHash } from "node:crypto";
import { ifPresent } from "../base/files.ts";
import type { Mapset } from "../store/project/mapset.ts";
import { KIND_FOLDERS, type Resource } from "../store/project/names.ts";
import type { TaskResult } from "./batch_folder.ts";

/** Gives a function that sums up the sizes and times of inputs. It looks at each file once. */
export function stamper(
  mapset: Mapset,
): (inputs: Pick<TaskResult, "reads" | "filesRead">) => string {
  const seen = new Map<string, string>();
  const stampOf = (path: string): string =>
    seen.getOrInsertComputed(path, () => {
      const info = ifPresent(() => Deno.statSync(path));
      return info?.isFile ? `${info.size}@${info.mtime?.getTime()}` : "";
    });
  return ({ reads, filesRead }) => {
    const paths = reads.flatMap((read) =>
      filesOf(read).map((path) => `${mapset.projectPath}/${read.mapset}/${path}`)
    );
    return createHash("sha256").update([...paths, ...filesRead].map(stampOf).join()).digest("hex");
  };
}

function filesOf({ kind, name }: Resource): string[] {
  if (kind === "table") return ["sqlite/sqlite.db", `dbf/${name}.dbf`];
  const inFolder = {
    raster: ["null", "nullcmpr", "f_quant"].map((file) => `cell_misc/${name}/${file}`),
    raster_3d: ["cell", "cellhd", "cats", "color"].map((file) => `grid3/${name}/${file}`),
    vector: ["coor", "dbln"].map((file) => `vector/${name}/${file}`),
    group: [`group/${name}/REF`],
    region: [],
  }[kind];
  return [...KIND_FOLDERS[kind].map((folder) => `${folder}/${name}`), ...inFolder];
}
