// What g.batch asks of its session.

export interface TileCounts {
  readonly rows: number;
  readonly cols: number;
  /** In cells, on each side of a tile. */
  readonly overlap: number;
}

export interface Sweep {
  readonly variable: string;
  readonly values: readonly string[];
}

export interface SlurmSettings {
  readonly partition?: string;
  readonly time?: string;
  readonly memory?: string;
  /** Further options for sbatch, as they were typed. */
  readonly extra?: string;
}

export interface BatchRequest {
  /** The session file, or `-`, and what messages call it. */
  readonly scriptFile: string;
  readonly name: string;
  readonly split: TileCounts | Sweep;
  /** In a sweep, these hold its variable. */
  readonly outputs: readonly string[];
  readonly seed?: number;
  /** Without this, the tasks run on this machine. */
  readonly slurm?: SlurmSettings;
  /** The most tasks at once. */
  readonly jobs?: number;
  /** For each task. */
  readonly threads?: number;
  readonly retries: number;
  readonly resumes: boolean;
  readonly isDryRun: boolean;
}

export interface BatchOutcome {
  readonly tasks: number;
  /** Tasks that an earlier run had finished. */
  readonly resumed: number;
  /** Runs of a task after its first. */
  readonly retried: number;
  /** The names of the maps that were made. */
  readonly maps: readonly string[];
  readonly seconds: { readonly tasks: number; readonly merge: number };
}
