// Sets of up to 32 ranks, as the bits of an integer.

export function bitCount(word: number): number {
  const pairs = word - (word >>> 1 & 0x55555555) | 0;
  const fours = (pairs & 0x33333333) + (pairs >>> 2 & 0x33333333) | 0;
  return Math.imul(fours + (fours >>> 4) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The place of the bit that has `skipped` others below it. */
export function placeOfBit(word: number, skipped: number): number {
  for (let i = 0; i < skipped; i++) word &= word - 1;
  return 31 - Math.clz32(word & -word);
}
