const PLAIN_WORD = /^[\w@%+=:,./-]+$/;

/** A word as a POSIX shell, or a session file, must see it to read it back unchanged. */
export function quoteWord(word: string): string {
  if (PLAIN_WORD.test(word)) return word;
  const [, key = "", value] = /^([a-z0-9_]+=)?(.*)$/s.exec(word) ?? [];
  if (/[\r\0]/.test(value)) {
    // Reading a file turns every line end into \n, and takes NULs as a sign of UTF-16.
    const escaped = value.replace(/['\\]/g, "\\$&").replaceAll("\r", "\\r");
    return `${key}$'${escaped.replaceAll("\0", "\\x00")}'`;
  }
  if (value.includes("'") && !/["$`\\!]/.test(value)) return `${key}"${value}"`;
  return `${key}'${value.replaceAll("'", `'\\''`)}'`;
}

export function quoteWords(words: readonly string[]): string {
  return words.map(quoteWord).join(" ");
}

/** Text as XML or HTML content, or as a quoted attribute. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** An XML element with this text; nothing if there is none. */
export function markupElement(name: string, content: string | number | undefined): string {
  return content === undefined ? "" : `<${name}>${escapeMarkup(`${content}`)}</${name}>`;
}
