// Requests to a web map server, with time-outs, retries and the server's own words for a failure.
import { setTimeout } from "node:timers/promises";
import { InterruptedError, SwardError } from "../../base/errors.ts";
import type { Log } from "../../base/log.ts";
import { concatBytes } from "../../base/streams.ts";
import { decodeText } from "../../base/text.ts";
import { trustedAuthorities } from "./authorities.ts";
import { retryAfterSeconds } from "./retry_after.ts";

export interface ServerSettings {
  readonly url: string;
  /** More of the query, as `a=1&b=2`. */
  readonly extraQuery?: string;
  readonly username?: string;
  readonly password?: string;
  readonly proxy?: string;
  /** As `user:password`. */
  readonly proxyLogin?: string;
  readonly timeoutSeconds: number;
}

interface PassingFailure {
  readonly cause: string;
  /** How long the server asks to be left alone. */
  readonly seconds?: number;
}

const ATTEMPTS = 3;
/** A server that says when to come back is likely to answer then. */
const INVITED_ATTEMPTS = 6;
const MAX_WAIT_SECONDS = 120;
const FIRST_PAUSE_MILLISECONDS = 300;
const PASSING_FAILURES = [408, 429, 500, 502, 503, 504];
/** With these, an exception in the body only tells why the server is busy. */
const BUSY = [429, 503];
const MAX_BYTES = 256 << 20;
const MAX_QUOTE_LENGTH = 400;
const ENTITIES: Readonly<Record<string, string>> = {
  lt: "<",
  gt: ">",
  amp: "&",
  quot: '"',
  apos: "'",
};

export class MapServer implements Disposable {
  /** For messages. It leaves out the query and any login. */
  readonly name: string;
  readonly #url: URL;
  readonly #headers = new Headers({ "User-Agent": "Sward" });
  readonly #client: Deno.HttpClient;
  readonly #closing = new AbortController();
  readonly #signal: AbortSignal;
  /** No request is sent before this time, whichever tile's request was told to wait. */
  #quietUntil = 0;

  constructor(
    private readonly settings: ServerSettings,
    private readonly log: Log,
    signal?: AbortSignal,
  ) {
    const { url, extraQuery, username, password = "", proxy, proxyLogin } = settings;
    this.#url = webAddress(url, "url");
    this.name = this.#url.origin + this.#url.pathname;
    for (const [key, value] of new URLSearchParams(extraQuery)) {
      this.#url.searchParams.set(key, value);
    }
    if (username !== undefined) {
      const login = new TextEncoder().encode(`${username}:${password}`).toBase64();
      this.#headers.set("Authorization", `Basic ${login}`);
    }
    this.#client = Deno.createHttpClient({
      // Also for http://, which may lead on to https://.
      caCerts: trustedAuthorities(),
      proxy: proxy === undefined ? undefined : proxyOf(proxy, proxyLogin),
    });
    this.#signal = AbortSignal.any([this.#closing.signal, ...signal ? [signal] : []]);
  }

  /** The parameters replace any of the same name in the URL, which is often pasted with its own. */
  async get(parameters: Readonly<Record<string, string>>): Promise<Uint8Array> {
    const kept = [...this.#url.searchParams].filter(([key]) => !(key.toUpperCase() in parameters));
    const url = new URL(this.#url);
    // Not every server takes + for a space, or an encoded comma for a list's.
    const encode = (text: string) =>
      encodeURIComponent(text).replace(/%2C|%3A|%2F/g, decodeURIComponent);
    url.search = [...kept, ...Object.entries(parameters)].map((pair) => pair.map(encode).join("="))
      .join("&");
    for (let attempt = 1;; attempt++) {
      while (performance.now() < this.#quietUntil) {
        await this.#pause(this.#quietUntil - performance.now());
      }
      const outcome = await this.#fetch(url);
      if (outcome instanceof Uint8Array) return outcome;
      const { cause, seconds } = outcome;
      if (attempt >= (seconds === undefined ? ATTEMPTS : INVITED_ATTEMPTS)) {
        throw new SwardError(`${this.name} failed ${attempt} times: ${cause}`);
      }
      const wait = `${Math.ceil(seconds ?? 0)} s`;
      if (seconds && seconds > MAX_WAIT_SECONDS) {
        throw new SwardError(`${this.name} asks for a wait of ${wait}, so try later: ${cause}`);
      }
      this.log.info(
        `${this.name} failed, and is tried again${seconds ? ` in ${wait}` : ""}: ${cause}`,
      );
      this.#quietUntil = Math.max(this.#quietUntil, performance.now() + 1000 * (seconds ?? 0));
      await this.#pause(FIRST_PAUSE_MILLISECONDS * attempt);
    }
  }

  [Symbol.dispose](): void {
    this.#closing.abort();
    this.#client.close();
  }

  async #pause(milliseconds: number): Promise<void> {
    await setTimeout(milliseconds, undefined, { signal: this.#signal }).catch(() => {
      throw new InterruptedError();
    });
  }

  /** The body, or the cause of a failure that may pass. */
  async #fetch(url: URL): Promise<Uint8Array | PassingFailure> {
    const { timeoutSeconds } = this.settings;
    const timeout = AbortSignal.timeout(timeoutSeconds * 1000);
    let response: Response;
    let body: Uint8Array;
    try {
      const signal = AbortSignal.any([this.#signal, timeout]);
      response = await fetch(url, { headers: this.#headers, client: this.#client, signal });
      body = await this.#bodyOf(response);
    } catch (error) {
      if (this.#signal.aborted) throw new InterruptedError();
      if (error instanceof SwardError) throw error;
      if (timeout.aborted) {
        return { cause: `it did not answer within ${timeoutSeconds} s. Give a longer timeout=.` };
      }
      const cause = `${networkCause(error)}.`;
      if (!cause.startsWith("UnknownIssuer")) return { cause };
      throw new SwardError(
        `${this.name} has a certificate from an authority that is not known here. ` +
          "If you trust it, set SSL_CERT_FILE to a PEM file with the authority's certificate.",
      );
    }
    const exception = serviceException(body);
    if (exception && !BUSY.includes(response.status)) {
      throw new SwardError(`${this.name} refused the request: ${exception}`);
    }
    if (response.ok) return body;
    const status = `HTTP ${response.status} ${response.statusText}`.trim();
    const cause = `${status}. ${exception ?? plainText(body)}`.trim();
    if (PASSING_FAILURES.includes(response.status)) {
      return { cause, seconds: retryAfterSeconds(response.headers) };
    }
    const hint = response.status === 401 ? "\nCheck username= and password=." : "";
    throw new SwardError(`${this.name} answered ${cause}${hint}`);
  }

  async #bodyOf(response: Response): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    let size = 0;
    for await (const part of response.body ?? []) {
      parts.push(part);
      if ((size += part.length) <= MAX_BYTES) continue;
      throw new SwardError(`${this.name} sent more than ${MAX_BYTES >> 20} MB for one request.`);
    }
    return concatBytes(parts);
  }
}

/** The start of a text, XML or HTML answer on one line; empty if it is none of those. */
export function plainText(body: Uint8Array): string {
  const start = body.subarray(0, 1 << 16);
  return start.includes(0) ? "" : withoutMarkup(decodeText(start));
}

function withoutMarkup(text: string): string {
  return text
    .replace(/<!\[CDATA\[([^]*?)\]\]>/g, (_, inner: string) => inner.replace(/</g, "&lt;"))
    .replace(/<(script|style|head)\b[^]*?<\/\1>|<!--[^]*?-->|<[^>]*>/gi, " ")
    .replace(
      /&(?:#(\d{1,5})|(lt|gt|amp|quot|apos));/g,
      (_, code, name) => ENTITIES[name] ?? String.fromCharCode(code),
    )
    .replace(/[\s\p{Cc}]+/gu, " ").trim().slice(0, MAX_QUOTE_LENGTH);
}

/** Servers send these with any status, 200 included. */
function serviceException(body: Uint8Array): string | undefined {
  const text = decodeText(body.subarray(0, 1 << 14));
  if (!/^\s*</.test(text)) return undefined;
  const [, attributes, inner] =
    /<(?:\w+:)?(?:ServiceException|ExceptionText)(\s[^>]*)?>([^]*?)(?:<\/(?:\w+:)?(?:Service)?Exception|$)/
      .exec(text) ?? [];
  if (inner === undefined) return undefined;
  return withoutMarkup(inner) || withoutMarkup(attributes ?? "") || "it gave no reason.";
}

function networkCause(error: unknown): string {
  const { message, cause } = error as Error;
  const text = cause instanceof Error ? cause.message : message;
  if (/dns error/.test(text)) return "its name was not found";
  return text.replace(/ \(os error \d+\)/g, "").split(": ").at(-1)!;
}

function proxyOf(proxy: string, login: string | undefined): Deno.Proxy {
  const [username, ...rest] = login?.split(":") ?? [];
  return {
    url: webAddress(proxy.includes("://") ? proxy : `http://${proxy}`, "proxy").href,
    basicAuth: username === undefined ? undefined : { username, password: rest.join(":") },
  };
}

function webAddress(text: string, option: string): URL {
  const url = URL.parse(text);
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  throw new SwardError(`${option}= must start with http:// or https://.`);
}
