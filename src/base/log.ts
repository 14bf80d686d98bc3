/** Where a command's remarks go. They never mix with its data. */
export interface Log {
  /** Shown unless `--qq` is given. */
  warn(text: string): void;
  /** Shown unless `--quiet` is given. */
  info(text: string): void;
  /** Shown only with `--verbose`. */
  detail(text: string): void;
}
