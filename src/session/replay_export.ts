import { SwardError } from "../base/errors.ts";
import type { Context } from "../interface/context.ts";

export function exportReplay(_context: Context, _maps?: readonly string[]): Promise<string> {
  throw new SwardError("Replay files are not supported yet.");
}
