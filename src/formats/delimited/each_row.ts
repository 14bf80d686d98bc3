import type { Log } from "../../base/log.ts";
import { counted } from "../../base/numbers.ts";
import type { Work } from "../../parallel/work.ts";
import { LineError } from "../text/text_input.ts";
import type { DelimitedReader } from "./reader.ts";

export interface RowPolicy {
  readonly work: Work;
  /** Whether a row with a fault is left out, as with `-i`. Otherwise it stops the command. */
  readonly ignoresBroken: boolean;
  /** Is told of the rows that are left out. */
  readonly log?: Log;
  /** The likely fix for a fault, if a better one than `-i` is known. With no fault, it is a warning. */
  readonly advice?: string;
}

const ROWS_BETWEEN_CHECKPOINTS = 8192;
const FAULTS_SHOWN = 5;

/**
 * Calls `visit` at each row, lets Ctrl-C in, and gives the number of broken rows. `visit` must throw
 * the reader's faults before it keeps anything of the row.
 */
export async function eachRow(
  rows: DelimitedReader,
  { work, ignoresBroken, log, advice }: RowPolicy,
  visit: () => void,
): Promise<number> {
  let broken = 0;
  for (let isDone = false; !isDone; await work.checkpoint()) {
    try {
      isDone = visitSome(rows, visit);
    } catch (error) {
      if (!(error instanceof LineError)) throw error;
      if (!ignoresBroken || error.isAmbiguity) {
        if (!error.isAmbiguity) error.message += ` ${advice ?? "To leave out such rows, add -i."}`;
        throw error;
      }
      if (broken++ < FAULTS_SHOWN) log?.warn(error.message);
    }
  }
  if (broken) log?.warn(`Left out ${counted(broken, "broken row")}.`);
  if (advice) log?.warn(advice);
  return broken;
}

function visitSome(rows: DelimitedReader, visit: () => void): boolean {
  for (let i = 0; i < ROWS_BETWEEN_CHECKPOINTS; i++) {
    if (!rows.next()) return true;
    visit();
  }
  return false;
}
