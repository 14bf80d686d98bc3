// Finding passwords, keys and tokens in options, session files and messages.
import { quoteWord } from "./quote.ts";

/** What is recorded in place of a secret. */
export const HIDDEN = "hidden";

/** Gives what is to stand for a secret. `name` is its key, or else the option that holds it. */
export type Replacer = (secret: string, name: string) => string;

/** The option that a word is for. The key is empty for a first bare word, and undefined for others. */
export type OptionFinder = (
  command: string,
  key: string | undefined,
) => { name: string; isSecret: boolean } | undefined;

/** Names that mean a secret wherever they stand. */
const SECRET_NAME = new RegExp(
  "(?:passw(?:or)?d|passphrase|[a-z_]pwd|token|secret|(?:api|access|auth|private|secret)[_-]?key|" +
    "(?:^|_)(?:pw|passw?))$",
  "i",
);
/** Names that mean one in a query or among GDAL's settings, where `key` is not a column. */
const SECRET_SETTING = new RegExp(
  "(?:(?<!primary_|foreign_)key(?:_?id)?|pwd|signature|credentials?|bearer|cookie|authorization|" +
    "http_headers?|connection_string|connectid|session_?id|app_?(?:id|code)|" +
    "(?:^|[_.-])(?:sig|sas|jwt|ticket|(?<!http_|proxy_)auth))$",
  "i",
);
/** SQL, map algebra and the values of cells are data, which a replay needs as it was. */
const DATA_OPTIONS = ["where", "sql", "expression", "value", "query_column"];
const DATA_COMMAND = /\.mapcalc$|^echo$/;
const ADDRESS_OPTION = /^(?:url|urlparams|proxy|gdal_config|gdal_doo)$/;

const URL_IN_TEXT = /(?:\b[a-z][a-z0-9+]{1,15}:\/\/|\/vsi\w+\?)[^\s"<>]*/gi;
const WHOLE_URL = /^(?:\w+:|\/vsi\w+\/)*[a-z]+:\/\//i;
/** A password may hold an unescaped / or @. Digits before a path are a port. */
const LOGIN = /((?:^|:\/\/)[^\s/:[?]*:)(?!(?:\w+:)*\/\/|\d+[/?])([^/?]+|[^@]+(?:@[^/?@]*)*)(?=@)/g;
const LONE_TOKEN = /(https?:\/\/)([^\s/:@?]+)(?=@[^:@]*(?::\d+)?(?:[/?]|$))/gi;
const QUERY_PAIR = /((?:^|[?&;])([\w.-]+)=)((?:(?!,\w+:\/\/)[^&])*)/g;
const CONNECTION_PAIR =
  /((?:^|[\s:;,"'])(\w+) *= *)('(?:\\.|[^'\\])*'|\{[^}]*\}|(?:(?![;,] *\w[\w ]*=|[;"]$)\S)+)/g;
const DATABASE_LOGIN = /^((?:OCI|ODBC|georaster):[^\s/@=,]+\/)([^@,]+)/i;
const CONNECTION_IN_TEXT = /\b(?:PG|MySQL|MSSQL|ODBC|OCI|HANA):[^"\n]*/gi;

const hide: Replacer = () => HIDDEN;

/** An option's value with each secret in it replaced. */
export function replaceSecrets(option: string, value: string, replace: Replacer = hide): string {
  if (SECRET_NAME.test(option)) return value && replace(value, option);
  if (!/[:=@]/.test(value) || DATA_OPTIONS.includes(option)) return value;
  if (option === "urlparams") return inQuery(value, replace);
  if (/^gdal_(?:config|doo)$/.test(option)) return inSettings(value, replace);
  if (option === "url" || option === "proxy" || WHOLE_URL.test(value)) {
    return inUrl(value, option, replace);
  }
  return inConnection(value, option, replace)
    .replace(URL_IN_TEXT, (url) => inUrl(url, option, replace));
}

/** One word of a command line, when nothing is known of the command's options. */
export function hideInWord(word: string, replace: Replacer = hide): string {
  const [, start, key, value] = /^(-{0,2}(\w+)=)(.*)$/s.exec(word) ?? [];
  return key === undefined
    ? hideInBareWord(word, replace)
    : start + replaceSecrets(key, value, replace);
}

/** Only an address is searched, since any other word may be SQL on its way to a pipe. */
function hideInBareWord(word: string, replace: Replacer): string {
  return /^(?:\w+:|\/vsi)/.test(word) ? replaceSecrets("input", word, replace) : word;
}

/** A message without the secrets that are known, and without any in its addresses. */
export function hideInMessage(text: string, known: Iterable<string> = []): string {
  return hideKnown(text, known)
    .replace(URL_IN_TEXT, (url) => {
      const [end] = /['.,:)]{0,3}$/.exec(url)!;
      return inUrl(url.slice(0, url.length - end.length), "url", hide) + end;
    })
    .replace(CONNECTION_IN_TEXT, (connection) => inConnection(connection, "input", hide))
    .replace(/(?<=(?:authorization\W{1,4}(?:basic|bearer) |--pass\w*=))[^\s"]+/gi, HIDDEN);
}

/** A replacer that hides, and adds each secret to a set. */
export function hidingInto(known: Set<string>): Replacer {
  return (secret) => (known.add(secret), HIDDEN);
}

const SCRIPT_PART =
  /#.*|<<-?[ \t]*['"\\]?(\w+)['"]?|[\n;|&]|(?:\\[^]|\$'(?:\\[^]|[^'\\])*'?|'[^']*'?|"(?:\\[^]|[^"\\])*"?|[^\s;|&<>'"\\])+/g;
/** Marks the `$` of a variable while a word has no quotes. */
const VARIABLE = "\uE000";
const VARIABLE_USE = /\uE000\{?(\w+)\}?/g;

/** A session file, well formed or not, without its secrets. All else stays as it was typed. */
export function hideInScript(text: string, findOption: OptionFinder = () => undefined): string {
  // A variable is set before its use shows what it holds, so each round may find more.
  const roles = new Map<string, string>();
  for (let count = 0;; count = roles.size) {
    const hidden = hideWords(text, findOption, roles);
    if (roles.size === count) return hidden;
  }
}

/** `roles` has the variables that may hold secrets, each with an option that its value would fit. */
function hideWords(text: string, findOption: OptionFinder, roles: Map<string, string>): string {
  const replace: Replacer = (secret) => {
    for (const [, name] of secret.matchAll(VARIABLE_USE)) roles.set(name, "password");
    return secret.includes(VARIABLE) ? secret : HIDDEN;
  };
  const inOption = (option: string, value: string): string => {
    for (const [, name] of ADDRESS_OPTION.test(option) ? value.matchAll(VARIABLE_USE) : []) {
      if (!roles.has(name)) roles.set(name, option);
    }
    return replaceSecrets(option, value, replace);
  };
  let command: string | undefined;
  let [isFirst, dataEnd] = [true, 0];
  let marker: string | undefined;
  const hideWord = (word: string): string => {
    const [, start = "", key, value] = /^(-{0,2}(\w+)=)?(.*)$/s.exec(word)!;
    if (key !== undefined && (command === undefined || command === "export")) {
      const role = roles.get(key) ?? (SECRET_NAME.test(key) ? key : undefined);
      return start + (role ? inOption(role, value) : hideInBareWord(value, replace));
    }
    if (command === undefined) return hideInBareWord(command = word, replace);
    if (DATA_COMMAND.test(command) || (key === undefined && word[0] === "-")) {
      return hideInBareWord(word, replace);
    }
    const option = findOption(command, key ?? (isFirst ? "" : undefined));
    isFirst = false;
    if (option?.isSecret) return start + (value && replace(value, option.name));
    const name = option?.name ?? key;
    return name === undefined ? hideInBareWord(word, replace) : start + inOption(name, value);
  };
  return text.replace(SCRIPT_PART, (part: string, opened: string | undefined, at: number) => {
    if (at < dataEnd) return part;
    if (part[0] === "#") return hideInMessage(part.replace(/\S+/g, (it) => hideInWord(it)));
    if (opened !== undefined) marker = opened;
    else if (/^[\n;|&]$/.test(part)) {
      [command, isFirst] = [undefined, true];
      if (part === "\n" && marker !== undefined) {
        const length = text.slice(at).search(new RegExp(`\\n\\t*${marker}\\r?$`, "m"));
        [dataEnd, marker] = [length < 0 ? Infinity : at + length, undefined];
      }
    } else if (part !== "\\\n") {
      const word = unquoted(part);
      const hidden = word && hideWord(word);
      if (hidden !== word) return quoted(hidden);
    }
    return part;
  });
}

function unquoted(word: string): string {
  const marked = (text: string): string =>
    text.replace(
      /\\\n|\\([$"\\`])|\$(?=[\w{])/g,
      (all, kept) => kept ?? (all === "$" ? VARIABLE : ""),
    );
  return word.replace(
    /\\\n|\\([^])|'([^']*)'?|"((?:\\[^]|[^"\\])*)"?|[^'"\\]+/g,
    (all, escaped, single, double) => escaped ?? single ?? marked(double ?? all),
  );
}

function quoted(word: string): string {
  return word.split(new RegExp(`${VARIABLE}(\\{\\w+\\}|\\w+)`))
    .map((piece, index) => index % 2 ? `"$${piece}"` : piece && quoteWord(piece)).join("");
}

/** A shorter secret is hidden only where it stands alone, or it would take letters from words. */
const MIN_LENGTH_WITHIN_WORD = 6;

function hideKnown(text: string, known: Iterable<string>): string {
  const forms = [...known].flatMap((secret) => {
    const decoded = new URLSearchParams(`a=${secret.replaceAll("&", "%26")}`).get("a")!;
    const inner = /^[^:]*:(.+)$|^'(.+)'$/s.exec(secret)?.slice(1) ?? [];
    const encoded = [secret, decoded].map((it) => encodeURIComponent(it.toWellFormed()));
    return [secret, decoded, ...encoded, ...inner];
  }).filter((form) => form?.trim()).sort((a, b) => b.length - a.length);
  if (forms.length === 0) return text;
  const patterns = forms.map((form) =>
    form.length < MIN_LENGTH_WITHIN_WORD
      ? `(?<!\\w)${RegExp.escape(form)}(?!\\w)`
      : RegExp.escape(form)
  );
  return text.replace(new RegExp(patterns.join("|"), "g"), HIDDEN);
}

function isSecretSetting(name: string): boolean {
  return SECRET_NAME.test(name) || SECRET_SETTING.test(name);
}

function inUrl(url: string, option: string, replace: Replacer): string {
  const inLogin = (_: string, before: string, secret: string) => before + replace(secret, option);
  return inQuery(url.replace(LOGIN, inLogin).replace(LONE_TOKEN, inLogin), replace);
}

function inQuery(query: string, replace: Replacer): string {
  return query.replace(QUERY_PAIR, (_, before: string, name: string, value: string) => {
    if (value && isSecretSetting(name)) return before + replace(value, name);
    // A value may be an address with a query of its own.
    return before + value.replace(/[?;].*/s, (rest) => inQuery(rest, replace));
  });
}

function inSettings(settings: string, replace: Replacer): string {
  return settings.replace(
    /(\w+)=((?:(?!,\s*\w+=).)+)/gs,
    (_, name: string, value: string) =>
      `${name}=` +
      (isSecretSetting(name)
        ? replace(value, name)
        : /proxy$/i.test(name)
        ? inUrl(value, name, replace)
        : replaceSecrets(name, value, replace)),
  );
}

function inConnection(text: string, option: string, replace: Replacer): string {
  return text
    .replace(DATABASE_LOGIN, (_, before, secret) => before + replace(secret, option))
    .replace(
      CONNECTION_PAIR,
      (all, before: string, name: string, value: string) =>
        SECRET_NAME.test(name) || /^pwd$/i.test(name) ? before + replace(value, name) : all,
    );
}
