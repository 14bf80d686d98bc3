/** Up to this many, insertion is quickest. */
const FEW = 16;

/**
 * Values, none of them NaN, each with an integer that goes where it goes. Sorting deals them into
 * as many buckets of equal width as there are values, and crowded buckets again. It is stable.
 */
export class TaggedValues {
  readonly values: Float64Array;
  readonly tags: Int32Array;
  readonly #spareValues: Float64Array;
  readonly #spareTags: Int32Array;
  readonly #ends: Int32Array;

  constructor(capacity: number) {
    this.values = new Float64Array(capacity);
    this.tags = new Int32Array(capacity);
    this.#spareValues = new Float64Array(capacity);
    this.#spareTags = new Int32Array(capacity);
    this.#ends = new Int32Array(capacity + 1);
  }

  /** Takes the values that are not NaN, tagged with their places, sorts them and counts them. */
  sortPresent(source: Float64Array): number {
    const { values, tags } = this;
    let count = 0;
    for (let i = 0; i < source.length; i++) {
      const value = values[count] = source[i];
      if (value === value) tags[count++] = i;
    }
    this.sort(count);
    return count;
  }

  /** Sorts the first `count`. */
  sort(count: number): void {
    if (count > FEW) {
      const crowded = [0, count];
      while (crowded.length) {
        const to = crowded.pop()!;
        this.#deal(crowded.pop()!, to, crowded);
      }
    }
    const { values, tags } = this;
    for (let i = 1; i < count; i++) {
      const value = values[i], tag = tags[i];
      if (values[i - 1] <= value) continue;
      let at = i;
      for (; at > 0 && values[at - 1] > value; at--) {
        values[at] = values[at - 1];
        tags[at] = tags[at - 1];
      }
      values[at] = value;
      tags[at] = tag;
    }
  }

  #deal(from: number, to: number, crowded: number[]): void {
    const { values, tags } = this, count = to - from, ends = this.#ends;
    const spareValues = this.#spareValues, spareTags = this.#spareTags;
    let min = Infinity, max = -Infinity;
    for (let i = 0; i < count; i++) {
      const value = spareValues[i] = values[from + i];
      spareTags[i] = tags[from + i];
      ends[i + 1] = 0;
      if (value < min) min = value;
      if (value > max) max = value;
    }
    if (min === max) return;
    const scale = (count - 0.5) / (max - min);
    if (!(scale > 0 && scale < Infinity)) return this.#compare(from, count);
    for (let i = 0; i < count; i++) ends[((spareValues[i] - min) * scale | 0) + 1]++;
    for (let bucket = 1, end = ends[0] = from; bucket <= count; bucket++) {
      const size = ends[bucket];
      if (size > FEW) crowded.push(end, end + size);
      ends[bucket] = end += size;
    }
    for (let i = 0; i < count; i++) {
      const at = ends[(spareValues[i] - min) * scale | 0]++;
      values[at] = spareValues[i];
      tags[at] = spareTags[i];
    }
  }

  /** For values too far apart, or too close, to be measured by a double. */
  #compare(from: number, count: number): void {
    const values = this.#spareValues;
    Array.from({ length: count }, (_, i) => i)
      .sort((a, b) => values[a] - values[b] || a - b)
      .forEach((old, i) => {
        this.values[from + i] = values[old];
        this.tags[from + i] = this.#spareTags[old];
      });
  }
}
