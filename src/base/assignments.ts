// Lines of `name=value` that a shell can `eval`. Each form is GRASS's, byte for byte, until the
// value holds something that the shell would run, expand or split.

/** The right side of an assignment is not globbed, so `*`, `?` and brackets are harmless. */
const ACTIVE_WHEN_BARE = /[ \t$`"'\\;&|<>()]|(^|:)~/;
const ACTIVE_IN_QUOTES = /["`]|\$(?![ /).,]|$)|\\([\\$]|$)/;
/** Would end the line for a script that reads the output by lines. */
// deno-lint-ignore no-control-regex
const CONTROL = /[\0-\x08\n-\x1f\x7f]/;
/** A piece of one shell word in which nothing is expanded. */
const INERT_PIECE = /"(?:[^"$`\\]|\\.)*"|\\.|[\w@%+=:,./-]+/g;

/** `key=value`, in quotes only if it needs them. */
export function assignment(key: string, value: string | number | bigint | boolean): string {
  const text = `${value}`;
  return ACTIVE_WHEN_BARE.test(text) || CONTROL.test(text)
    ? doubleQuoted(key, text)
    : `${variableName(key)}=${text}`;
}

/** `key="value"` */
export function doubleQuoted(key: string, text: string): string {
  if (CONTROL.test(text)) return withEscapes(key, text);
  const inner = ACTIVE_IN_QUOTES.test(text) ? text.replace(/["$`\\]/g, "\\$&") : text;
  return `${variableName(key)}="${inner}"`;
}

/** `key='value'` */
export function singleQuoted(key: string, text: string): string {
  if (CONTROL.test(text)) return withEscapes(key, text);
  return `${variableName(key)}='${text.replaceAll("'", "'\\''")}'`;
}

/** As `doubleQuoted`, but a recorded `tool input="a"` keeps its bare quotes if it stays one word. */
export function quotedHistory(key: string, text: string): string {
  const word = `"${text}"`;
  const isInert = text.includes('="') && !CONTROL.test(text) && !word.replace(INERT_PIECE, "");
  return isInert ? `${key}=${word}` : doubleQuoted(key, text);
}

/** The quote is escaped by its code, so that a shell without `$'...'` still sees one word. */
function withEscapes(key: string, text: string): string {
  const escaped = text.replace(
    new RegExp(`['\\\\]|${CONTROL.source}`, "g"),
    (it) => it === "\n" ? "\\n" : `\\x${it.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
  return `${variableName(key)}=$'${escaped}'`;
}

/** Some keys come from files, as those of a CRS do. */
function variableName(key: string): string {
  return key.replace(/\W|^(?=\d|$)/g, "_");
}
