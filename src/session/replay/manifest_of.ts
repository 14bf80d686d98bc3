// What a replay must read and make, with the digests that prove it.
import { SwardError } from "../../base/errors.ts";
import { isFile } from "../../base/files.ts";
import { relative } from "../../base/paths.ts";
import type { Context } from "../../interface/context.ts";
import { readCrs } from "../../store/project/crs.ts";
import { PERMANENT } from "../../store/project/mapset.ts";
import { describe, fullName, type Resource } from "../../store/project/names.ts";
import { digestOf, digestOfFile } from "./digests.ts";
import type { OutsideInput } from "./lineage.ts";
import { type Manifest, type ManifestEntry, PROJECT_FILES } from "./manifest.ts";
import { includes, type ReplaySelection } from "./selection.ts";

export async function manifestOf(
  selection: ReplaySelection,
  { work, log }: Context,
): Promise<Manifest> {
  const { store } = selection;
  const [folder] = selection.folders.size === 1 ? selection.folders : [];
  const outside = selection.lineage.inputs.filter(({ resource }) =>
    !includes(selection.masks, resource)
  );
  const mapsets = startingPath(selection, outside);
  const nameOf = (resource: Resource): string => {
    const hasTwin = outside.some(({ resource: { kind, name, mapset } }) =>
      kind === resource.kind && name === resource.name && mapset !== resource.mapset
    );
    const isFound = resource.mapset === store.mapset.name ||
      (!hasTwin && store.searchPath.includes(resource.mapset) &&
        [...mapsets, PERMANENT].includes(resource.mapset));
    return isFound && !mentions(selection, fullName(resource)) ? resource.name : fullName(resource);
  };
  const inputs: ManifestEntry[] = [];
  for (const { resource, readAt } of outside) {
    const digest = await selection.asBefore(
      readAt,
      resource,
      (store) => digestOf(store, resource, work),
    );
    // A table that is not in the default database is hashed with its vector.
    if (digest) inputs.push({ kind: resource.kind, name: nameOf(resource), digest });
    else if (resource.kind !== "table") {
      throw new SwardError(`The input ${describe(resource)} has gone.`);
    }
  }
  for (const path of selection.lineage.inputFiles.keys()) {
    const name = folder && !mentions(selection, path) ? relative(folder, path) : path;
    if (isFile(path)) inputs.push({ kind: "file", name, digest: await digestOfFile(path, work) });
    else log.warn(`The input "${path}" is not a file now, so the replay cannot check it.`);
  }
  const results: ManifestEntry[] = [];
  for (const resource of selection.results) {
    const digest = await digestOf(store, resource, work);
    if (digest) results.push({ kind: resource.kind, name: resource.name, digest });
  }
  const { info, srid } = readCrs(store);
  const files = PROJECT_FILES.map((name) => [name, store.readText(PERMANENT, name)]);
  return {
    origin: store.mapset.path,
    folder,
    crs: srid ?? info.get("name") ?? "XY",
    grass: [...new Set(selection.chosen.flatMap(({ grass }) => grass ?? []))].join() || undefined,
    projectFiles: Object.fromEntries(files.filter(([, text]) => text)),
    mapsets,
    inputs,
    changedInputs: outside.map(({ resource }) => resource).filter((it) =>
      selection.makes(it) || hasEditedTable(selection, it)
    ),
    results,
  };
}

/** The mapsets that must be searched from the start: those that no chosen g.mapsets brings in. */
function startingPath(selection: ReplaySelection, outside: readonly OutsideInput[]): string[] {
  const changes = selection.lineage.chosen.filter((it) =>
    selection.entries[it].command === "g.mapsets"
  );
  const named = (index: number): string[] =>
    selection.entries[index].arguments.flatMap((word) =>
      /^mapset=(.*)/.exec(word)?.[1].split(",") ?? []
    );
  const path = [...new Set([...selection.store.searchPath, ...changes.flatMap(named)])].filter(
    (name) => {
      const first = outside.find(({ resource }) => resource.mapset === name);
      const isBroughtIn = (index: number): boolean =>
        named(index).includes(name) &&
        !selection.entries[index].arguments.includes("operation=remove");
      return first && (name === selection.store.mapset.name ||
        !changes.some((index) => index < first.readAt && isBroughtIn(index)));
    },
  );
  // PERMANENT is searched anyway, and the file's own lines may put others before it.
  return changes.length > 0 && path.at(-1) === PERMANENT ? path.slice(0, -1) : path;
}

/** Whether a chosen command opened this vector of the mapset, and changed a table in place. */
function hasEditedTable(selection: ReplaySelection, map: Resource): boolean {
  return map.kind === "vector" && map.mapset === selection.store.mapset.name &&
    selection.chosen.some(({ reads, writes }) =>
      includes(reads, map) && writes.some((it) => it.kind === "table" && includes(reads, it))
    );
}

function mentions(selection: ReplaySelection, text: string): boolean {
  return selection.chosen.some((entry) => entry.arguments.some((word) => word.includes(text)));
}
