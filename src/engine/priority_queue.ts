const CHILDREN = 4;

/**
 * A heap of whole numbers below 2³², such as `row * cols + col`, on flat arrays. The lowest key comes
 * out first, and of equal keys the one that went in first, so that ties fall the same on every run.
 */
export class PriorityQueue {
  length = 0;
  /** An entry is 16 bytes: its key, its turn and its item. */
  #keys: Float64Array = new Float64Array(2048);
  #words: Uint32Array = new Uint32Array(this.#keys.buffer);
  #turn = 0;

  /** The key of the item that `pop` will give. */
  get lowestKey(): number {
    return this.#keys[0];
  }

  /** The key must not be NaN. */
  push(key: number, item: number): void {
    if (2 * this.length === this.#keys.length) {
      this.#keys = new Float64Array((this.#keys.buffer as ArrayBuffer).transfer(32 * this.length));
      this.#words = new Uint32Array(this.#keys.buffer);
    }
    const keys = this.#keys, words = this.#words;
    let at = this.length++;
    // The new entry has the latest turn, so it passes only higher keys.
    for (let parent; at > 0 && key < keys[2 * (parent = at - 1 >> 2)]; at = parent) {
      keys[2 * at] = keys[2 * parent];
      words[4 * at + 2] = words[4 * parent + 2];
      words[4 * at + 3] = words[4 * parent + 3];
    }
    keys[2 * at] = key;
    words[4 * at + 2] = this.#turn++;
    words[4 * at + 3] = item;
  }

  /** The queue must not be empty. */
  pop(): number {
    const keys = this.#keys, words = this.#words, length = --this.length;
    const first = words[3];
    const key = keys[2 * length], turn = words[4 * length + 2], item = words[4 * length + 3];
    let at = 0;
    for (let child = 1; child < length; child = CHILDREN * at + 1) {
      let least = child, leastKey = keys[2 * child];
      for (const end = Math.min(child + CHILDREN, length); ++child < end;) {
        const other = keys[2 * child];
        if (
          other < leastKey || (other === leastKey && words[4 * child + 2] < words[4 * least + 2])
        ) {
          least = child;
          leastKey = other;
        }
      }
      if (key < leastKey || (key === leastKey && turn < words[4 * least + 2])) break;
      keys[2 * at] = leastKey;
      words[4 * at + 2] = words[4 * least + 2];
      words[4 * at + 3] = words[4 * least + 3];
      at = least;
    }
    keys[2 * at] = key;
    words[4 * at + 2] = turn;
    words[4 * at + 3] = item;
    return first;
  }
}
