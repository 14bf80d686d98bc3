// Gives each range of values a new value, or stretches it over a new range.
import { defineBandKernel } from "../../engine/band_driver.ts";
import { CellBuffer, type Cells, nullMarkOf } from "../../grid/cells.ts";
import { type Interval, intervalLookup } from "../../grid/intervals.ts";

export interface RecodeRule extends Interval {
  readonly newLow: number;
  readonly newHigh: number;
}

interface RecodeSettings {
  /** A later rule wins. */
  readonly rules: readonly RecodeRule[];
  /** Otherwise an integer output is truncated. */
  readonly rounds?: boolean;
}

export const recodeBands = defineBandKernel(
  import.meta.url,
  "recodeBands",
  ({ rules, rounds = false }: RecodeSettings, { outputs: [{ type }] }) => {
    const pieceAt = pieceLookup(rules), buffer = new CellBuffer(type);
    return (band) => {
      const output = buffer.take(band.length);
      recode(band.read(0), output, pieceAt, rounds);
      band.write(0, output);
    };
  },
);

/** The values between two neighbouring ends of rules, or one end itself, with the rule that wins. */
interface Piece extends Interval {
  readonly rule: RecodeRule;
}

const NO_RULE: RecodeRule = { low: NaN, high: NaN, newLow: NaN, newHigh: NaN };

function pieceLookup(rules: readonly RecodeRule[]): (value: number) => Piece | undefined {
  const ruleAt = intervalLookup(rules);
  const ends = Float64Array.from(
    new Set([-Infinity, Infinity, ...rules.flatMap(({ low, high }) => [low, high])]),
  ).sort();
  const piece = (low: number, high: number): Piece => {
    const middle = Math.max(low, -Number.MAX_VALUE) / 2 + Math.min(high, Number.MAX_VALUE) / 2;
    return { low, high, rule: ruleAt(low === high ? low : middle) ?? NO_RULE };
  };
  return intervalLookup([
    ...Array.from(ends.subarray(1), (end, i) => piece(ends[i], end)),
    ...Array.from(ends, (end) => piece(end, end)),
  ]);
}

/** Neighbours are mostly in one piece, which is then looked up once. */
function recode(
  cells: Cells,
  output: Cells,
  pieceAt: (value: number) => Piece | undefined,
  rounds: boolean,
): void {
  const [nullMark, newNull] = [nullMarkOf(cells), nullMarkOf(output)];
  let from = NaN, to = NaN, low = NaN, span = NaN, newLow = NaN, newSpan = 0;
  for (let i = 0; i < cells.length; i++) {
    const value = cells[i];
    let result = NaN;
    if (value === value && value !== nullMark) {
      if (!(value > from && value < to)) {
        const piece = pieceAt(value)!, { rule } = piece;
        from = piece.low;
        to = piece.high;
        low = rule.low;
        span = rule.high - low;
        newLow = rule.newLow;
        newSpan = span ? rule.newHigh - newLow : 0;
      }
      result = newSpan ? (value - low) / span * newSpan + newLow : newLow;
    }
    output[i] = result !== result ? newNull : rounds ? Math.floor(result + 0.5) : result;
  }
}

/**
 * The rules of a reclass that stretches whole numbers over a new range, each labelled with the old
 * values that it stands for.
 */
export function rescalingRules({ low, high, newLow, newHigh }: RecodeRule) {
  const scale = low === high ? 0 : (newHigh - newLow) / (high - low);
  const valueOf = (old: number): number => Math.floor(scale * (old - low) + newLow + 0.5);
  const rules: { ranges: [number, number][]; value: number; label: string }[] = [];
  for (let first = low, last = low; last <= high; last++) {
    const value = valueOf(last);
    if (last < high && valueOf(last + 1) === value) continue;
    const label = first === last ? `${first}` : `${first} thru ${last}`;
    rules.push({ ranges: [[first, last]], value, label });
    first = last + 1;
  }
  return rules;
}
