import assert from "node:assert/strict";
import * as fc from "fast-check";
import { DecimalWriter } from "../../../src/formats/text/decimal_writer.ts";

/** `%.Nf` from the double's own bits, in exact arithmetic, with halves going to even. */
function exactly(value, decimals) {
  const [bits] = new BigUint64Array(Float64Array.of(value).buffer);
  const field = bits >> 52n & 0x7ffn;
  const exponent = (field || 1n) - 1075n;
  const scaled = (bits & 2n ** 52n - 1n | (field ? 2n ** 52n : 0n)) * 10n ** BigInt(decimals);
  const [above, below] = exponent >= 0n ? [scaled << exponent, 1n] : [scaled, 1n << -exponent];
  const [whole, twiceRest] = [above / below, 2n * (above % below)];
  const roundsUp = twiceRest > below || (twiceRest === below && whole % 2n === 1n);
  const digits = `${roundsUp ? whole + 1n : whole}`.padStart(decimals + 1, "0");
  const text = decimals ? `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}` : digits;
  return bits >> 63n ? `-${text}` : text;
}

const values = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.float({ min: -1e6, max: 1e6, noNaN: true }),
  fc.tuple(fc.integer(), fc.constantFrom(1, 7, 64, 1e3, 1e9, 3e12)).map(([a, b]) => a / b),
  // Just under a whole number, exact halves, and decimals that only look like halves.
  fc.tuple(fc.nat(1000), fc.nat(17)).map(([a, b]) => a - 10 ** -b),
  fc.tuple(fc.integer(), fc.nat(21)).map(([a, b]) => a / 2 ** b),
  fc.tuple(fc.nat(1e6), fc.nat(17)).map(([a, b]) => Number(`${a}5e-${b}`)),
);

Deno.test("the decimal writer agrees with exact arithmetic", () => {
  fc.assert(
    fc.property(fc.array(values, { maxLength: 8 }), fc.nat(20), (numbers, decimals) => {
      const writer = new DecimalWriter(decimals);
      writer.reserve(2 * numbers.length);
      for (const value of numbers) {
        writer.fixed(value);
        writer.byte(0x20);
        writer.trimmed(value);
        writer.byte(0x20);
      }
      const expected = numbers.map((value) => exactly(value, decimals))
        .map((text) => `${text} ${decimals ? text.replace(/\.?0*$/, "") : text} `);
      assert.equal(new TextDecoder().decode(writer.take()), expected.join(""));
    }),
    { seed: 5, numRuns: 20_000 },
  );
});
