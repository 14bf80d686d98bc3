// A call into GDAL cannot be interrupted, so a long one runs on a thread that can be ended.
import { SwardError } from "../base/errors.ts";
import type { IoContext } from "../store/io_context.ts";
import type { Conversion, ConversionReport } from "./conversion.ts";

const MILLISECONDS_BETWEEN_CHECKS = 100;

/** `convertHere`, in a GDAL of its own on another thread. Starting that takes 0.3 s. */
export async function convertApart(
  conversion: Conversion,
  { log, work }: Pick<IoContext, "log" | "work">,
): Promise<void> {
  const worker = new Worker(new URL("./apart_worker.ts", import.meta.url), { type: "module" });
  const { promise, resolve, reject } = Promise.withResolvers<void>();
  const timer = setInterval(() => work.checkpoint().catch(reject), MILLISECONDS_BETWEEN_CHECKS);
  worker.onmessage = ({ data }: MessageEvent<ConversionReport>) => {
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
