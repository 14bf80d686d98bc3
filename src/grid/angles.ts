// Latitudes and longitudes as people type them: 45°30'15"N, 45 30 15 N, N45°30.25', 45:30:15N.

export interface Angle {
  /** Negative in the south and west. */
  readonly degrees: number;
  /** Known if it has the letter of its side. */
  readonly axis?: "northing" | "easting";
  /** Nothing shows that it is an angle, and not a time or a list: `12:30:15` or `12 30 15`. */
  readonly isBare: boolean;
}

const MAX_LENGTH = 80;
const NUMBER = String.raw`\d+(?:[.,]\d*)?`;
/** With the look-alikes that keyboards and word processors give. */
const DEGREE = "(?:[°º˚∘⁰*^]|deg|d)", MINUTE = "(?:['′’‘´`ʹʼ]|min|m)";
const SECOND = `(?:["″”“ʺ]|['′’‘´ʹʼ]{2}|sec)`;
const ANGLE = new RegExp(
  String.raw`^(?<before>[NSEW+\-−–]?)\s*(?<degrees>${NUMBER})` +
    String.raw`(?:(?:\s*${DEGREE}\s*|[:-]|\s+)(?:(?<minutes>${NUMBER})` +
    String.raw`(?:(?:\s*${MINUTE}\s*|[:-]|\s+)(?:(?<seconds>${NUMBER})\s*${SECOND}?)?)?)?)?` +
    String.raw`\s*(?<after>[NSEW]?)$`,
  "i",
);

export function parseAngle(text: string): Angle | undefined {
  text = text.trim();
  if (text.length > MAX_LENGTH) return undefined;
  // After an m for minutes, an s stands for seconds. In capitals it may as well be the south.
  if (/M\s*[\d.,]+\s*S$/.test(text) && !/^[NSEW+-]/.test(text)) return undefined;
  text = text.replace(/(?<=m\s*[\d.,]+\s*)s|(?<=M\s*[\d.,]+\s*)S/, '"');
  const { before, after, degrees, minutes, seconds } = ANGLE.exec(text)?.groups ?? {};
  if (degrees === undefined || (before && after) || /[:-]$/.test(text)) return undefined;
  const parts = [degrees, minutes, seconds].filter((it) => it !== undefined);
  const [whole, sixtieths = 0] = parts.map((part) => Number(part.replace(",", ".")));
  // The seconds' fraction is added as GRASS adds it, so that a region's edges have the same bits.
  const [ticks, fraction = ""] = (seconds ?? "0").split(/[.,]/);
  const rest = Number(ticks) + Number(fraction) / 10 ** fraction.length;
  if (sixtieths >= 60 || Number(ticks) >= 60) return undefined;
  if (parts.slice(0, -1).some((part) => /[.,]/.test(part))) return undefined;
  const side = (before || after).toUpperCase(), size = whole + sixtieths / 60 + rest / 3600;
  const axis = /[NS]/.test(side) ? "northing" : /[EW]/.test(side) ? "easting" : undefined;
  // Without a letter, 10-11-12 is a date.
  if (!axis && /\d-/.test(text)) return undefined;
  return {
    degrees: /[SW\-−–]/.test(side) && size !== 0 ? -size : size,
    axis,
    isBare: !axis && /^[+\-−–]?[\d\s:.,]+$/.test(text),
  };
}

/** Two angles of one form, side by side. The likeness tells where the first one starts. */
const ANGLE_PAIR = (() => {
  const gap = " *", marks = [DEGREE, MINUTE, SECOND];
  const body = (count: number, isMarked: boolean): string =>
    marks.slice(0, count).map((mark, i) => {
      const isLast = i === count - 1;
      if (isMarked) return `${isLast ? NUMBER : "\\d+"}${gap}${mark}${isLast ? "" : gap}`;
      // `5 N 3 E` is too little to go by.
      if (count === 1) return `(?:\\d+[.,]\\d+|${NUMBER}${gap}${mark})`;
      return isLast ? `${NUMBER}(?:${gap}${mark})?` : `\\d+(?:${gap}${mark}${gap}|:| +)`;
    }).join("");
  const forms = [3, 2, 1].flatMap((count) => [
    `${body(count, false)}${gap}[NSEW]`,
    `[NSEW]${gap}${body(count, false)}`,
    `[+\\-−]?${body(count, true)}`,
  ]);
  return new RegExp(
    `(?<!\\S)(?:${forms.map((it) => `(${it})[ \\t]+(${it})`).join("|")})(?!\\S)`,
    "g",
  );
})();

/** Makes each angle of a pair one word, by turning the blanks in it to narrow no-break ones. */
export function joinAngles(text: string): string {
  return text.replace(ANGLE_PAIR, (pair: string, ...groups: (string | undefined)[]) => {
    const [first, second] = groups.filter((it) => it !== undefined);
    const between = pair.slice(first.length, -second.length);
    return first.replaceAll(" ", "\u202f") + between + second.replaceAll(" ", "\u202f");
  });
}
