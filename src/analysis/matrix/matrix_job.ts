// The library's routines cannot pause, so a long one runs on a thread that Ctrl-C can end.
import { InterruptedError, SwardError } from "../../base/errors.ts";
import { type MatrixRequest, type MatrixResult, perform } from "./matrix_operations.ts";
import type { MatrixReply } from "./matrix_worker.ts";

/** The slowest operation takes about a quarter of a second on a square matrix of this many steps. */
const MAX_STEPS_ON_MAIN_THREAD = 400 ** 3;

export async function performInterruptibly(
  request: MatrixRequest,
  signal?: AbortSignal,
): Promise<MatrixResult> {
  const { matrix: { rows, cols }, rhs } = request;
  const steps = rows * cols * Math.max(rows, cols, rhs?.cols ?? 0);
  if (steps <= MAX_STEPS_ON_MAIN_THREAD) return perform(request);
  if (signal?.aborted) throw new InterruptedError();

  const { promise, resolve, reject } = Promise.withResolvers<MatrixReply>();
  const interrupt = () => reject(new InterruptedError());
  const worker = new Worker(new URL("./matrix_worker.ts", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }: MessageEvent<MatrixReply>) => resolve(data);
  worker.onerror = (event) => {
    event.preventDefault();
    reject(new Error(event.message));
  };
  signal?.addEventListener("abort", interrupt);
  try {
    worker.postMessage(request);
    const reply = await promise;
    if ("result" in reply) return reply.result;
    throw Object.assign(new SwardError(reply.message), { name: reply.name });
  } finally {
    signal?.removeEventListener("abort", interrupt);
    worker.terminate();
  }
}
