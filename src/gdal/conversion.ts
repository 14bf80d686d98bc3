import { Dataset, type GdalUtility, type OpenSettings } from "./dataset.ts";
import type { Gdal } from "./gdal.ts";

export interface Conversion {
  readonly program: GdalUtility;
  /** As for `Dataset.open`. A `memoryPath` will not do, since the thread has its own memory. */
  readonly source: string;
  readonly open?: OpenSettings;
  readonly target: string;
  readonly args: readonly string[];
  /** The start of the message if it fails. */
  readonly failure: string;
  /** For `Gdal.configure`. */
  readonly settings?: readonly string[];
  /** For `Gdal.workIn`. */
  readonly folder?: string;
  readonly gridFolders?: readonly string[];
}

/** From a thread that converts. */
export type ConversionReport = { warning: string } | { error: string } | { isDone: true };

export function convertHere(gdal: Gdal, conversion: Conversion): void {
  const { program, source, open, target, args, failure, settings = [], folder } = conversion;
  gdal.configure(settings);
  if (folder) gdal.workIn(folder);
  using dataset = Dataset.open(gdal, source, open);
  dataset.convert(program, target, args, failure);
}
