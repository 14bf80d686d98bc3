/** The seeds of `count` trials. SWARD_FUZZ_SEED names the first, to repeat a failure or try others. */
export function seeds(count) {
  const first = Number(Deno.env.get("SWARD_FUZZ_SEED") ?? 1);
  return Array.from({ length: count }, (_, index) => first + index);
}

/** Choices that depend only on the seed, for cases in which each choice narrows the next. */
export function dice(seed) {
  let count = 0;
  const below = (limit) => {
    let word = Math.imul(seed, 0x2545f491) + Math.imul(++count, 0x9e3779b1);
    for (const shift of [16, 13, 15]) word = Math.imul(word ^ (word >>> shift), 0x85ebca6b);
    return Math.floor((word >>> 0) / 2 ** 32 * limit);
  };
  const pick = (items) => items[below(items.length)];
  return {
    below,
    pick,
    chance: (share) => below(1000) < share * 1000,
    times: (least, most, make) =>
      Array.from({ length: least + below(most - least + 1) }, (_, index) => make(index)),
    /** Calls one of `[weight, make]`. */
    weighted: (choices) => pick(choices.flatMap(([weight, make]) => Array(weight).fill(make)))(),
  };
}
