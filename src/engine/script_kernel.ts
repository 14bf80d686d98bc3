// A script's own function as a kernel. It goes to other threads as text: to import the script there
// would run all of it again.
import { SwardError } from "../base/errors.ts";
import type { BandCells } from "./band_cells.ts";
import { defineBandKernel } from "./band_driver.ts";
import * as stats from "../stats/mod.ts";

/** What a script's kernel sees of a band. */
export type KernelBand = Omit<BandCells, "reader" | "process">;

/** It can use its arguments and JavaScript's globals, and no variable or import from around it. */
export type KernelFunction<Settings, Summary> = (
  band: KernelBand,
  settings: Settings,
  tools: typeof stats,
) => Summary;

export const scriptBands = defineBandKernel(
  import.meta.url,
  "scriptBands",
  ({ source, settings }: { source: string; settings: unknown }) => {
    const kernel = compile(source);
    return (band) => {
      try {
        return kernel(band, settings, stats);
      } catch (error) {
        if (!(error instanceof ReferenceError)) throw error;
        throw new SwardError(
          `In the kernel, ${error.message}. A kernel sees no variable from around it: pass that in settings.`,
          { cause: error },
        );
      }
    };
  },
);

function compile(source: string): KernelFunction<unknown, unknown> {
  // A method, as in `kernel(band) {...}`, is no expression.
  for (const expression of [`(${source})`, `Object.values({ ${source} })[0]`]) {
    try {
      const kernel = new Function(`"use strict"; return ${expression};`)();
      if (kernel.constructor === Function) return kernel;
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
  }
  throw new SwardError("A kernel must be a plain function: not async, bound, or a generator.");
}
