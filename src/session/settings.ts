// What GRASS's environment variables ask of a command.
import type { Environment } from "../base/environment.ts";
import { SwardError } from "../base/errors.ts";
import type { Log } from "../base/log.ts";
import { parseInteger } from "../base/numbers.ts";
import type { Sink } from "../base/streams.ts";
import { VERBOSITY } from "../interface/parser.ts";
import { parseRegion } from "../store/project/region_file.ts";
import type { LinkAccess, StoreSettings } from "../store/store_settings.ts";
import type { Surroundings } from "./surroundings.ts";

export function linkAccess(folder: string): LinkAccess {
  return { rasterReader: import.meta.resolve("../formats/links/linked_rows.ts"), folder };
}

export function storeSettingsFrom(
  { environment, folder }: Pick<Surroundings, "environment" | "folder">,
): StoreSettings {
  const region = environment("GRASS_REGION");
  return {
    overwrite: Number(environment("GRASS_OVERWRITE") ?? 0) > 0,
    region: region
      ? parseRegion(region.replaceAll(";", "\n"), "the variable GRASS_REGION")
      : undefined,
    regionName: environment("WIND_OVERRIDE") || undefined,
    maskName: environment("GRASS_MASK") || undefined,
    links: linkAccess(folder),
  };
}

export function verbosityFrom(environment: Environment): number {
  return parseInteger(environment("GRASS_VERBOSE") ?? "") ?? VERBOSITY.normal;
}

/** `nprocs=`, or else SWARD_NPROCS: a count, 0 for all cores, or how many to leave free. */
export function threadCount(option: unknown, environment: Environment): number {
  const text = environment("SWARD_NPROCS") || "0";
  const wanted = typeof option === "number" && option !== 0 ? option : parseInteger(text);
  if (wanted === undefined) {
    throw new SwardError(`SWARD_NPROCS must be a whole number, not "${text}".`);
  }
  return wanted > 0 ? wanted : Math.max(1, navigator.hardwareConcurrency + wanted);
}

export function logTo(stderr: Sink, verbosity: number): Log {
  const from = (min: number, prefix = "") => (text: string): void => {
    if (verbosity >= min) stderr.write(`${prefix}${text}\n`);
  };
  return {
    warn: from(VERBOSITY.quiet, "WARNING: "),
    info: from(VERBOSITY.normal),
    detail: from(VERBOSITY.verbose),
  };
}
