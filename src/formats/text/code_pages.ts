// Text that is not Unicode: the code page that is named for it, or else a guess that is told.
import { SwardError } from "../../base/errors.ts";
import type { Log } from "../../base/log.ts";
import { type Decoding, tellingOfGuess } from "../../base/text.ts";
import { excerpt } from "./text_input.ts";

export type Decoder = (bytes: Uint8Array) => string;

/** The web's names for code pages that Windows numbers. */
const NUMBERED: Readonly<Record<string, string>> = {
  866: "ibm866",
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  10000: "macintosh",
  10007: "x-mac-cyrillic",
  20866: "koi8-r",
  20932: "euc-jp",
  21866: "koi8-u",
  51932: "euc-jp",
  54936: "gb18030",
  65001: "utf-8",
};
/** Offered when the text is plainly not Western. */
const LIKELY = ["CP1251", "CP866", "Shift_JIS", "GBK", "Big5", "EUC-KR"];
/** Western words seldom have four accented letters in a row, and never a control code. */
const FOREIGN = /[^\0-\x7f\xa0]{4,}|[\x80-\x9f]/;

/** Takes names as people and `.cpg` files give them: `CP852`, `OEM 437`, `1251`, `88592`, `SJIS`. */
export async function decoderFor(encoding: string): Promise<Decoder | undefined> {
  const name = encoding.trim().toLowerCase().replace(/^(?:iso[ _-]?)?8859[ _-]?/, "iso-8859-");
  const page = /^(?:cp|windows|win|ansi|oem|dos|ibm|ms)?[ _-]?(\d+)$/.exec(name)?.[1];
  const iso = page && /^28(59\d|60[0-5])$/.test(page) && `iso-8859-${Number(page) - 28590}`;
  try {
    const decoder = new TextDecoder(page ? iso || (NUMBERED[page] ?? `windows-${page}`) : name);
    return (bytes) => decoder.decode(bytes);
  } catch {
    // The web has no use for DOS's code pages.
    const { default: iconv } = await import("npm:iconv-lite@0.7.3");
    const label = page === "10029" ? "maccenteuro" : page ? `cp${page}` : name;
    if (/^(hex|base64|binary)$/.test(label) || !iconv.encodingExists(label)) return undefined;
    return (bytes) => iconv.decode(bytes, label);
  }
}

/**
 * How to decode `subject`, as messages call it. With no `encoding`, it says once that it guessed,
 * and if the text is to be kept, asks for one rather than garble it.
 */
export async function decodingFor(
  subject: string,
  encoding: string | undefined,
  log: Pick<Log, "warn" | "info">,
  { isTextKept = true } = {},
): Promise<Decoding> {
  if (encoding !== undefined) return { codePage: await namedDecoder(subject, encoding, log) };
  const others = isTextKept ? await Promise.all(LIKELY.map(decoderFor)) : [];
  const note = `The text of ${subject} is not all UTF-8`;
  const tell = tellingOfGuess(subject, "add encoding=", log);
  const onGuess = (text: string, bytes: Uint8Array): void => {
    const foreign = isTextKept && FOREIGN.exec(text);
    if (foreign && isGuessed(foreign[0], bytes)) {
      const readings = others.flatMap((decode, i) => {
        const word = /\p{L}*[^\0-\x7f]+\p{L}*/u.exec(decode!(bytes))?.[0];
        return word && !/[\ufffd\p{Co}]/u.test(word)
          ? `${LIKELY[i]} gives ${excerpt(word.slice(0, 12))}`
          : [];
      });
      throw new SwardError(
        `${note}, and as Windows-1252 it has ${excerpt(foreign[0])}. Name its code page with ` +
          `encoding=, such as CP1250 or CP850.${
            readings.length ? `\n${readings.join(", ")}.` : ""
          }`,
      );
    }
    tell(text);
  };
  return { onGuess };
}

/** Not so for the UTF-8 around a stray byte. */
function isGuessed(text: string, bytes: Uint8Array): boolean {
  return !new TextDecoder().decode(bytes).includes(text);
}

async function namedDecoder(
  subject: string,
  encoding: string,
  log: Pick<Log, "warn">,
): Promise<Decoder> {
  const decode = await decoderFor(encoding);
  if (!decode) {
    throw new SwardError(
      `The encoding "${encoding}" is not known. encoding= takes a name such as UTF-8, CP1252, ` +
        "CP850, GBK or Shift_JIS.",
    );
  }
  let isSaid = false;
  return (bytes) => {
    const text = decode(bytes);
    // A field of fixed width may cut its last letter in two, which is no sign of a wrong name.
    if (!isSaid && /\ufffd[^]/.test(text)) {
      isSaid = true;
      log.warn(
        `Some text of ${subject} is not ${encoding}, and has \ufffd in it. Check encoding=.`,
      );
    }
    return text;
  };
}
