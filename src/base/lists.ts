export type NumberArray = Uint8Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** A typed array that grows. */
export class NumberList<Values extends NumberArray> {
  length = 0;
  /** The storage; only the first `length` values count. It is replaced as the list grows. */
  values: Values;

  /** Room that is never used costs no memory. With `freesOld`, replaced storage is emptied at once. */
  constructor(
    private readonly Type: new (length: number) => Values,
    capacity = 64,
    private readonly freesOld = false,
  ) {
    this.values = new Type(Math.max(1, capacity));
  }

  push(value: number): void {
    if (this.length === this.values.length) this.#grow(this.length + 1);
    this.values[this.length++] = value;
  }

  append(values: ArrayLike<number>): void {
    if (this.length + values.length > this.values.length) this.#grow(this.length + values.length);
    this.values.set(values, this.length);
    this.length += values.length;
  }

  /** The values so far, not a copy. */
  view(): Values {
    return this.values.subarray(0, this.length) as Values;
  }

  #grow(needed: number): void {
    const larger = new this.Type(Math.max(needed, this.values.length * 2));
    larger.set(this.values);
    if (this.freesOld) release(this.values);
    this.values = larger;
  }
}

/** Frees arrays now, and all others on their buffers. The collector may wait until memory has doubled. */
export function release(...arrays: readonly (ArrayBufferView | undefined)[]): void {
  for (const array of arrays) {
    if (array?.buffer instanceof ArrayBuffer && !array.buffer.detached) array.buffer.transfer(0);
  }
}

/** Many lists of integers in two arrays: list `i` is `items[starts[i]..starts[i + 1])`. */
export interface Lists {
  readonly starts: Uint32Array;
  readonly items: Int32Array;
}

export function listCount(lists: Lists): number {
  return lists.starts.length - 1;
}

export function listAt(lists: Lists, index: number): Int32Array {
  return lists.items.subarray(lists.starts[index], lists.starts[index + 1]);
}

export class ListsBuilder {
  readonly items: NumberList<Int32Array>;
  readonly #starts = new NumberList<Uint32Array>(Uint32Array);

  constructor(itemCapacity?: number) {
    this.items = new NumberList<Int32Array>(Int32Array, itemCapacity);
    this.#starts.push(0);
  }

  get count(): number {
    return this.#starts.length - 1;
  }

  /** Ends the list that the items pushed since the last call make up. */
  endList(): void {
    this.#starts.push(this.items.length);
  }

  finish(): Lists {
    return { starts: this.#starts.view(), items: this.items.view() };
  }
}

/** Sorts items into `count` lists, in their order. `visit` is called twice and must repeat itself. */
export function groupIntoLists(
  count: number,
  visit: (add: (list: number, item: number) => void) => void,
): Lists {
  const starts = new Uint32Array(count + 1);
  visit((list) => starts[list + 1]++);
  for (let i = 0; i < count; i++) starts[i + 1] += starts[i];
  const items = new Int32Array(starts[count]);
  const next = starts.slice(0, count);
  visit((list, item) => items[next[list]++] = item);
  release(next);
  return { starts, items };
}

/** A Float64Array that workers read in place, where any other array is copied to them. */
export function sharedDoubles(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(length * 8));
}
