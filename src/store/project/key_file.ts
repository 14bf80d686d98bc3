/** Reads `key: value` lines. Blank lines, comments and lines with no colon are passed over. */
export function parseKeyFile(text: string): Map<string, string> {
  const entries = new Map<string, string>();
  for (const line of text.split("\n")) {
    const colon = line.indexOf(":");
    if (colon < 0 || line.trimStart().startsWith("#")) continue;
    entries.set(line.slice(0, colon).trim(), line.slice(colon + 1).trim());
  }
  return entries;
}

/** Writes `key: value` lines, with the values starting at column `width` if they can. */
export function formatKeyFile(
  entries: Iterable<readonly [string, string | number]>,
  width = 0,
): string {
  return Array.from(
    entries,
    ([key, value]) => `${`${key}: `.padEnd(width)}${oneLine(`${value}`)}\n`,
  )
    .join("");
}

/** Text for a file in which each line has its own meaning. */
export function oneLine(text: string): string {
  return text.replace(/[\r\n]+/g, " ");
}
