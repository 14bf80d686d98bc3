/** A fault in the input or the surroundings that the user can mend. Any other error is a bug. */
export class SwardError extends Error {
  override name = "SwardError";
}

/** The command was stopped by Ctrl-C or an abort signal. It changed nothing. */
export class InterruptedError extends SwardError {
  override name = "InterruptedError";

  constructor() {
    super("Interrupted. Nothing was changed.");
  }
}

/** What a command read has changed under it. It has changed nothing, and may succeed if run again. */
export class ConflictError extends SwardError {
  override name = "ConflictError";
  /** The SQLite file that was contended, and whether the command meant to change it. */
  readonly database?: { readonly path: string; readonly isWriter: boolean };

  constructor(
    readonly subject: string,
    { verb = "has changed", database }: { verb?: string; database?: ConflictError["database"] } =
      {},
  ) {
    super(
      `Another command or program ${verb} ${subject} meanwhile, so nothing was changed. Run this again.`,
    );
    this.database = database;
  }
}

/** A commit stopped past the point of no return. It counts as done, and the next command finishes it. */
export class UnfinishedCommitError extends SwardError {
  override name = "UnfinishedCommitError";

  constructor(cause: unknown) {
    super(
      `The change could be neither finished nor taken back: ${causeOf(cause)}. It is safely ` +
        "staged, and the first command after that is mended will finish it.",
      { cause },
    );
  }
}

/** Sward lacks what a value asks for, and GRASS's tool of the same name may have it. */
export class UnsupportedError extends SwardError {
  override name = "UnsupportedError";
  /** Whether the command has left no trace, so that another can take its place. */
  isReplaceable = false;
}

/** A command cannot go on in this process, and is to start again in one of its own. */
export class RestartError extends Error {
  override name = "RestartError";
}

/** A question was answered with no. A script reads that from the exit status, so none is printed. */
export class NegativeAnswer extends SwardError {
  override name = "NegativeAnswer";
  readonly status = 1;
}

/** A stored file does not hold what its format requires. */
export class DamagedError extends SwardError {
  override name = "DamagedError";

  constructor(subject: string, cause: string) {
    super(`${capitalize(subject)} is damaged: ${cause}.`);
  }
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Whether the operating system raised this error, as for a full disk or a missing folder. */
export function isSystemError(error: unknown): error is Error {
  if (!(error instanceof Error)) return false;
  return /\(os error \d+\)/.test(error.message) || error instanceof Deno.errors.NotCapable;
}

export function isDiskFull(error: unknown): boolean {
  return /No space left on device|quota exceeded|disk is full/i.test(causeOf(error));
}

/** The cause of an error in a few words, without the system's error number and call. */
export function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message.replace(/ \(os error \d+\).*/s, "");
}

/** Turns an error of the operating system into a message for the user, and passes others on. */
export function explain(error: unknown, action?: string): unknown {
  // What failed in the clearing up matters less than what made it needed.
  if (error instanceof SuppressedError) return explain(error.suppressed, action);
  if (!isSystemError(error) || error instanceof Deno.errors.BrokenPipe) return error;
  const path = /'([^']+)'/.exec(error.message)?.[1];
  const subject = action ?? (path ? `Cannot use "${path}"` : "Cannot read or write");
  return new SwardError(`${subject}: ${causeOf(error)}.`, { cause: error });
}
