// A call into GDAL cannot be interrupted, so a long one runs on a thread that can be ended.
import { SwardError } from "../base/errors.ts";
import type { Workspace } from "../store/io_context.ts";
import type { Program } from "./dataset.ts";
import type { Gdal, OpenSettings } from "./gdal.ts";

export interface Conversion {
  readonly program: Program;
  /** As for `Gdal.open`. A `memoryPath` will not do, since the thread has its own memory. */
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
}

export type Report = { warning: string } | { error: string } | { isDone: true };

const MILLISECONDS_BETWEEN_CHECKS = 100;

export function convertHere(gdal: Gdal, conversion: Conversion): void {
  const { program, source, open, target, args, failure, settings = [], folder } = conversion;
  gdal.configure(settings);
  if (folder) gdal.workIn(folder);
  using dataset = gdal.open(source, open);
  dataset.convert(program, target, args, failure);
}

/** `convertHere`, in a GDAL of its own on another thread. Starting that takes 0.3 s. */
export async function convertApart(
  conversion: Conversion,
  { log, work }: Pick<Workspace, "log" | "work">,
): Promise<void> {
  const worker = new Worker(new URL("./apart_worker.ts", import.meta.url), { type: "module" });
  const { promise, resolve, reject } = Promise.withResolvers<void>();
  const timer = setInterval(() => work.checkpoint().catch(reject), MILLISECONDS_BETWEEN_CHECKS);
  worker.onmessage = ({ data }: MessageEvent<Report>) => {
    if ("warning" in data) log.warn(data.warning);
    else if ("error" in data) reject(new SwardError(data.error));
    else resolve();
  };
  worker.onerror = (event) => {
    event.preventDefault();
    reject(new Error(event.message));
  };
  worker.postMessage(conversion);
  try {
    await promise;
  } finally {
    clearInterval(timer);
    worker.terminate();
  }
}
