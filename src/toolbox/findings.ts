/** A line of a toolbox's file. */
export interface SourceLocation {
  readonly file: string;
  readonly line: number;
}

/** An error breaks a tool, a warning is a slip or breaks a rule, and a note is advice. */
export type Severity = "error" | "warning" | "note";

export interface Finding extends SourceLocation {
  readonly severity: Severity;
  readonly message: string;
}

export type Report = (place: SourceLocation, severity: Severity, message: string) => void;

export function reportTo(findings: Finding[]): Report {
  return ({ file, line }, severity, message) => findings.push({ file, line, severity, message });
}

export function placed({ file, line }: SourceLocation, message: string): string {
  return `${file}:${line}: ${message}`;
}
