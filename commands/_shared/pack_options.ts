import type { Crs } from "../../src/store/project/crs.ts";

export const packFile = {
  summary: "File to write; INPUT.pack if not given",
  writes: "file",
} as const;

export const packFlags = { c: "Do not compress the file" } as const;

export const packInput = { summary: "Pack file to read", required: true, reads: "file" } as const;

export const unpackFlags = {
  o: "Take the coordinates as they are, whatever the pack's CRS",
  p: "Only print the pack's CRS",
} as const;

export interface Unpacked {
  readonly maps: readonly string[];
  /** With -p, the entries of the pack's PROJ_INFO and PROJ_UNITS. */
  readonly crs?: Readonly<Record<string, string>>;
}

export function crsOnly({ info, units }: Crs): Unpacked {
  return { maps: [], crs: Object.fromEntries([...info, ...units]) };
}

export function crsLines({ crs = {} }: Unpacked): string[] {
  return Object.entries(crs).map(([key, value]) => `${key}: ${value}`);
}
