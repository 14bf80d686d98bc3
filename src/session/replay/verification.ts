// Checking a mapset against a replay file's manifest.
import { capitalize, SwardError } from "../../base/errors.ts";
import { isFile } from "../../base/files.ts";
import { parseNumber } from "../../base/numbers.ts";
import { resolve } from "../../base/paths.ts";
import type { Work } from "../../parallel/work.ts";
import { readCrs } from "../../store/project/crs.ts";
import { parseKeyFile } from "../../store/project/key_file.ts";
import { describe, splitName } from "../../store/project/names.ts";
import type { Store } from "../../store/store.ts";
import { digestOf, digestOfFile } from "./digests.ts";
import { type Manifest, type ManifestEntry, projectPlanOf } from "./manifest.ts";

export function checkCrs(store: Store, manifest: Manifest): void {
  const plan = projectPlanOf(manifest);
  if (!plan) return;
  const { projection, zone } = store.defaultRegion();
  const { info, srid } = readCrs(store);
  const agrees = ([key, text]: [string, string]): boolean => {
    const other = info.get(key) ?? text;
    return key === "name" || other === text ||
      Math.abs((parseNumber(text) ?? NaN) - (parseNumber(other) ?? NaN)) < 1e-8;
  };
  const isSame = projection === plan.projection && zone === plan.zone;
  if (isSame && parseKeyFile(plan.files.PROJ_INFO ?? "").entries().every(agrees)) return;
  throw new SwardError(
    `The replay was made in the CRS ${manifest.crs}, and this project has ${
      srid ?? info.get("name") ?? "XY"
    }.`,
  );
}

/** Throws for the first input, or result, that is missing or differs. */
export async function checkDigests(
  role: "input" | "result",
  expected: readonly ManifestEntry[],
  { store, work, folder }: { store: Store; work: Work; folder: string },
): Promise<void> {
  for (const { kind, name: typed, digest } of expected) {
    let found: string | undefined;
    if (kind === "file") {
      const path = resolve(folder, typed);
      found = isFile(path) ? await digestOfFile(path, work) : undefined;
    } else {
      const { name, mapset } = splitName(typed);
      const places = role === "result" ? [store.mapset.name] : mapset ? [mapset] : store.searchPath;
      for (const mapset of places) found ??= await digestOf(store, { kind, name, mapset }, work);
    }
    if (found === digest) continue;
    const subject = `the ${role} ${
      kind === "file" ? `file "${typed}"` : describe({ kind, name: typed })
    }`;
    const ending = role === "input" ? " Nothing was run." : "";
    throw new SwardError(
      `${capitalize(subject)} ${
        found ? "differs from the one that was recorded" : "is missing"
      }.${ending}`,
    );
  }
}
