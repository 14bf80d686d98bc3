// The kernels in WebAssembly SIMD. They do not fuse multiplication and addition, which only some
// processors can, so every machine gives the same bits.
import { assemble } from "../../base/wasm/assembler.ts";
import type { Kernels } from "./scalar.ts";
import { addProduct } from "./simd_product.ts";
import { addCombination, addOuter, dotRows } from "./simd_rows.ts";
import { addScaled, dot, rotate } from "./simd_vectors.ts";

const MODULE = new WebAssembly.Module(
  assemble({ dot, addScaled, rotate, dotRows, addCombination, addOuter, addProduct }),
);

/** The kernels, on the doubles of this memory. */
export function simdKernels(memory: WebAssembly.Memory): Kernels {
  const { exports } = new WebAssembly.Instance(MODULE, { env: { memory } });
  // A plain copy has one shape for every instance, which keeps the callers' compiled code valid.
  return { ...exports } as unknown as Kernels;
}
