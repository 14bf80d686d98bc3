// Telling one version of a file, folder or map from another.
import { ifPresent, listFolder } from "../../base/files.ts";
import { checksum, toBytes } from "../../base/streams.ts";
import type { Item, ItemKind } from "../project/names.ts";

/** Files up to this size are known by their content, which GRASS often rewrites unchanged. */
const HASHED_BYTES = 1 << 14;

const LINK_FILES: Partial<Record<ItemKind, (name: string) => string[]>> = {
  raster: (name) => [`cell_misc/${name}/gdal`, `cell_misc/${name}/vrt`],
  vector: (name) => [`vector/${name}/frmt`],
};

/** Null if there is nothing at the path. It outlasts a move, and a copy that keeps times. */
export function stampOf(path: string, visited?: string[]): string | null {
  const info = ifPresent(() => Deno.lstatSync(path));
  if (!info) return null;
  if (info.isSymlink) return `link ${Deno.readLinkSync(path)}`;
  visited?.push(path);
  if (info.isDirectory) {
    // GRASS adds these two to a raster's folder when it merely uses the map.
    return listFolder(path).map((name) => [name, stampOf(`${path}/${name}`, visited)])
      .filter(([name]) => name !== "reclassed_to" && name !== "histogram").join(";");
  }
  if (info.size > HASHED_BYTES) return `${info.size}@${info.mtime?.getTime()}`;
  return `${info.size}#${ifPresent(() => checksum(Deno.readFileSync(path)))}`;
}

/** Changes with an item's cells, geometry or members, and not with its colours or history. */
export function versionOf(item: Item, locate: (path: string) => string): string {
  const stamps = dataPaths(item).map((path) => stampOf(locate(path)));
  // Left out where they are absent, so that the versions in older journals still hold.
  const links = (LINK_FILES[item.kind]?.(item.name) ?? []).flatMap((it) =>
    stampOf(locate(it)) ?? []
  );
  return checksum(toBytes([...stamps, ...links].join())).toString(36);
}

function dataPaths({ kind, name }: Item): string[] {
  const inside = (folder: string, files: string): string[] =>
    files.split(" ").map((file) => `${folder}/${name}/${file}`);
  switch (kind) {
    case "raster":
      return [
        `cellhd/${name}`,
        `cell/${name}`,
        `fcell/${name}`,
        ...inside("cell_misc", "null nullcmpr"),
      ];
    case "raster_3d":
      return inside("grid3", "cell cellhd");
    case "vector":
      return inside("vector", "coor dbln");
    case "group":
      return inside("group", "REF");
    case "region":
      return [`windows/${name}`];
  }
}

export function sizeOf(path: string): number {
  const info = ifPresent(() => Deno.lstatSync(path));
  if (!info?.isDirectory) return info?.size ?? 0;
  return listFolder(path).reduce((sum, name) => sum + sizeOf(`${path}/${name}`), 0);
}
