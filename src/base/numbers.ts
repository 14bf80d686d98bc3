// Numbers as C prints them. JavaScript differs on exact halves, on -0 and from 1e21 up.

/** C's `%.Nf`. */
export function formatFixed(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return formatSpecial(value);
  const sign = isNegative(value) ? "-" : "";
  const size = Math.abs(value);
  if (size >= 1e21) return sign + BigInt(size) + (decimals ? "." + "0".repeat(decimals) : "");
  const isExactHalf = (size * 2 ** decimals) % 1 === 0.5;
  if (isExactHalf) {
    const cut = size.toFixed(decimals + 1).slice(0, decimals ? -1 : -2);
    if (endsEven(cut)) return sign + cut;
  }
  return sign + size.toFixed(decimals);
}

/** `%.Nf` without trailing zeros or a bare point. */
export function formatTrimmed(value: number, decimals: number): string {
  return trimZeros(formatFixed(value, decimals));
}

/** C's `%.Ne`. */
export function formatExponent(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return formatSpecial(value);
  const size = Math.abs(value);
  let [digits, exponent] = size.toExponential(decimals).split("e");
  if (size.toExponential(decimals + 1).includes("5e")) {
    const [exact, exactExponent] = size.toExponential(100).split("e");
    const cut = exact.slice(0, decimals ? decimals + 2 : 1);
    if (/^50*$/.test(exact.slice(decimals + 2)) && endsEven(cut)) {
      [digits, exponent] = [cut, exactExponent];
    }
  }
  const sign = isNegative(value) ? "-" : "";
  return `${sign}${digits}e${exponent[0]}${exponent.slice(1).padStart(2, "0")}`;
}

/** C's `%.Ng`. */
export function formatGeneral(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return formatSpecial(value);
  const kept = Math.max(1, digits);
  const [mantissa, exponentText] = formatExponent(value, kept - 1).split("e");
  const exponent = Number(exponentText);
  if (exponent < -4 || exponent >= kept) return `${trimZeros(mantissa)}e${exponentText}`;
  return formatTrimmed(value, kept - 1 - exponent);
}

/** A count for a message, as in 1,250,000. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** A count with its noun, as in "1 row" and "2 rows". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : plural}`;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;

/** The finite number that the whole text spells in decimal, if any. */
export function parseNumber(text: string): number | undefined {
  const value = DECIMAL.test(text.trim()) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** The whole number that the whole text spells, if any. */
export function parseInteger(text: string): number | undefined {
  const value = /^[+-]?\d+$/.test(text.trim()) ? Number(text) : NaN;
  return Number.isSafeInteger(value) ? value + 0 : undefined;
}

function trimZeros(text: string): string {
  return text.includes(".") ? text.replace(/\.?0*$/, "") : text;
}

function formatSpecial(value: number): string {
  return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
}

function isNegative(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

function endsEven(digits: string): boolean {
  return digits.charCodeAt(digits.length - 1) % 2 === 0;
}
