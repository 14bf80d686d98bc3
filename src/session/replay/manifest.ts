// The comment lines of a replay file: where it came from, and what it must read and make.
import { SwardError } from "../../base/errors.ts";
import type { ProjectPlan } from "../../store/project/mapset.ts";
import { ITEM_KINDS, type Resource } from "../../store/project/names.ts";
import { parseRegion } from "../../store/project/region_file.ts";

/** Format 2 adds the line `grass`. A file without one is written as format 1. */
export const REPLAY_VERSION = 2;

/** The files of PERMANENT that a temporary project needs. */
export const PROJECT_FILES = [
  "DEFAULT_WIND",
  "PROJ_INFO",
  "PROJ_UNITS",
  "PROJ_SRID",
  "PROJ_WKT",
] as const;

export interface ManifestEntry {
  readonly kind: Resource["kind"] | "file";
  /** As the commands name it. */
  readonly name: string;
  readonly digest: string;
}

export interface Manifest {
  /** The mapset that the commands ran in. */
  readonly origin?: string;
  /** The folder that relative paths were given from. */
  readonly folder?: string;
  /** For people; `projectFiles` is what counts. */
  readonly crs?: string;
  /** The versions of GRASS that commands were handed to, with commas between. */
  readonly grass?: string;
  readonly projectFiles: Readonly<Record<string, string>>;
  /** Where inputs were found by a name without `@`. */
  readonly mapsets: readonly string[];
  readonly inputs: readonly ManifestEntry[];
  /** Inputs that a command changes in place, so that another mapset needs its own copy. */
  readonly changedInputs: readonly Omit<ManifestEntry, "digest">[];
  readonly results: readonly ManifestEntry[];
}

const TEXT_KEYS = ["origin", "folder", "crs", "grass"] as const;
const KINDS: readonly string[] = [...ITEM_KINDS, "table", "file"];

export function manifestLines(manifest: Manifest): string[] {
  const line = (key: string, ...words: string[]): string =>
    `#: ${key} ${
      words.map((word) => /^[^\s"]+$/.test(word) ? word : JSON.stringify(word)).join(" ")
    }`;
  const digests = (key: string, all: readonly ManifestEntry[]): string[] =>
    all.map(({ kind, name, digest }) => line(key, kind, name, digest));
  return [
    line("sward-replay", `${manifest.grass ? REPLAY_VERSION : 1}`),
    ...TEXT_KEYS.flatMap((key) => manifest[key] ? line(key, manifest[key]) : []),
    ...Object.entries(manifest.projectFiles).map(([name, text]) =>
      line("project-file", name, text)
    ),
    ...manifest.mapsets.length ? [line("mapsets", ...manifest.mapsets)] : [],
    ...digests("input", manifest.inputs),
    ...manifest.changedInputs.map(({ kind, name }) => line("changes", kind, name)),
    ...digests("result", manifest.results),
  ];
}

/** Reads the comments above the first command. A plain session file gives an empty manifest. */
export function parseManifest(text: string, fileName: string): Manifest {
  const texts: Record<string, string> = {};
  const projectFiles: Record<string, string> = {};
  const mapsets: string[] = [];
  const lists: Record<"input" | "changes" | "result", ManifestEntry[]> = {
    input: [],
    changes: [],
    result: [],
  };
  for (const [index, line] of text.split("\n").map((line) => line.trim()).entries()) {
    if (line !== "" && !line.startsWith("#")) break;
    if (!line.startsWith("#:")) continue;
    const fail = (cause: string): never => {
      throw new SwardError(`${fileName}:${index + 1}: ${cause}`);
    };
    const [key, ...words] = wordsIn(line.slice(2)) ?? fail("A quoted text is not valid.");
    const [first, second, third = ""] = words;
    if (key === "sward-replay") {
      if (!(Number(first) <= REPLAY_VERSION)) {
        fail(`This replay file has format ${first}, which needs a later Sward.`);
      }
    } else if (TEXT_KEYS.some((it) => it === key)) texts[key] = first;
    else if (key === "mapsets") mapsets.push(...words);
    else if (key === "project-file" && PROJECT_FILES.some((name) => name === first) && second) {
      projectFiles[first] = second;
    } else if (
      (key === "input" || key === "result" || key === "changes") && KINDS.includes(first) && second
    ) {
      if (key !== "changes" && !/^sha256:[0-9a-f]{64}$/.test(third)) {
        fail(`"${third}" is not a digest.`);
      }
      lists[key].push({ kind: first as ManifestEntry["kind"], name: second, digest: third });
    } else fail(`"${line.slice(0, 60)}" is not a line of a replay file.`);
  }
  return {
    ...texts,
    projectFiles,
    mapsets,
    inputs: lists.input,
    changedInputs: lists.changes,
    results: lists.result,
  };
}

function wordsIn(text: string): string[] | undefined {
  try {
    return Array.from(
      text.matchAll(/"(?:[^"\\]|\\.)*"|\S+/g),
      ([word]) => word[0] === '"' ? JSON.parse(word) : word,
    );
  } catch {
    return undefined;
  }
}

/** A project like the one that the file came from; undefined if the file does not say. */
export function projectPlanOf({ projectFiles: files }: Manifest): ProjectPlan | undefined {
  if (!files.DEFAULT_WIND) return undefined;
  const { projection, zone } = parseRegion(files.DEFAULT_WIND, "the replay file's default region");
  return { projection, zone, files };
}
