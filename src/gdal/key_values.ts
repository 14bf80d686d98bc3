/** `KEY=VALUE,KEY=VALUE`, where a value may hold commas too. */
export function keyValues(text: string | undefined): string[] {
  return text ? text.split(/,(?=\s*\w+=)/) : [];
}
