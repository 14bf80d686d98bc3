/**
 * A `PriorityQueue` for whole keys from `low` up to `low + size`, which compares nothing. Each key has
 * a list of its items, and three levels of bits say which lists have any.
 */
export class KeyLists {
  length = 0;
  /** For each key, the last node of a ring, or 0. */
  readonly #tails: Int32Array;
  readonly #keyBits: Int32Array;
  readonly #wordBits: Int32Array;
  readonly #blockBits: Int32Array;
  /** No key below this one, counted from `low`, has an item. */
  #least = 0;
  /** A node is an item and the index of the next node. */
  #nodes = new Int32Array(2048);
  #used = 2;
  #free = 0;

  constructor(private readonly low: number, size: number) {
    this.#tails = new Int32Array(size);
    this.#keyBits = new Int32Array((size >> 5) + 1);
    this.#wordBits = new Int32Array((size >> 10) + 1);
    this.#blockBits = new Int32Array((size >> 15) + 1);
  }

  push(key: number, item: number): void {
    let node = this.#free;
    if (node) this.#free = this.#nodes[node + 1];
    else node = this.#newNode();
    const nodes = this.#nodes, index = key - this.low | 0, tail = this.#tails[index];
    nodes[node] = item;
    nodes[node + 1] = tail ? nodes[tail + 1] : node;
    nodes[tail + 1] = this.#tails[index] = node;
    this.#keyBits[index >> 5] |= 1 << index;
    this.#wordBits[index >> 10] |= 1 << (index >> 5);
    this.#blockBits[index >> 15] |= 1 << (index >> 10);
    this.#least = Math.min(this.#least, index);
    this.length++;
  }

  /** The queue must not be empty. */
  pop(): number {
    const keyBits = this.#keyBits, nodes = this.#nodes;
    let word = this.#least >> 5;
    if (keyBits[word] === 0) word = this.#firstWord();
    const index = this.#least = word << 5 | lowestBit(keyBits[word]);
    const tail = this.#tails[index], node = nodes[tail + 1];
    if (node !== tail) nodes[tail + 1] = nodes[node + 1];
    else {
      this.#tails[index] = 0;
      if ((keyBits[word] ^= 1 << index) === 0 && (this.#wordBits[word >> 5] ^= 1 << word) === 0) {
        this.#blockBits[word >> 10] ^= 1 << (word >> 5);
      }
    }
    nodes[node + 1] = this.#free;
    this.#free = node;
    this.length--;
    return nodes[node] >>> 0;
  }

  #firstWord(): number {
    let top = this.#least >> 15;
    while (this.#blockBits[top] === 0) top++;
    const block = top << 5 | lowestBit(this.#blockBits[top]);
    return block << 5 | lowestBit(this.#wordBits[block]);
  }

  #newNode(): number {
    if (this.#used === this.#nodes.length) {
      const larger = new Int32Array(2 * this.#used);
      larger.set(this.#nodes);
      this.#nodes = larger;
    }
    return (this.#used += 2) - 2;
  }
}

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
