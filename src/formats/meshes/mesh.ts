import { Spool } from "../../engine/spool.ts";
import type { Store } from "../../store/store.ts";

const TRIPLES_PER_CHUNK = 1 << 14;

/** A surface of triangles, put aside until its size is known, which every format states first. */
export class Mesh implements Disposable {
  readonly #points: Spool;
  readonly #triangles: Spool;

  constructor(store: Store, readonly level: number) {
    [this.#points, this.#triangles] = [new Spool(store), new Spool(store)];
  }

  get pointCount(): number {
    return this.#points.size / 24;
  }

  get triangleCount(): number {
    return this.#triangles.size / 12;
  }

  add(points: Float64Array, triangles: Uint32Array): void {
    this.#points.append(points);
    this.#triangles.append(triangles);
  }

  /** x, y and z of each, some at a time. */
  points(): Generator<Float64Array> {
    return chunksIn(this.#points, new Float64Array(3 * TRIPLES_PER_CHUNK));
  }

  triangles(): Generator<Uint32Array> {
    return chunksIn(this.#triangles, new Uint32Array(3 * TRIPLES_PER_CHUNK));
  }

  [Symbol.dispose](): void {
    for (const spool of [this.#points, this.#triangles]) spool[Symbol.dispose]();
  }
}

function* chunksIn<Values extends Float64Array | Uint32Array>(
  spool: Spool,
  buffer: Values,
): Generator<Values> {
  for (let at = 0; at < spool.size; at += buffer.byteLength) {
    yield spool.read(
      at,
      buffer.subarray(0, (spool.size - at) / buffer.BYTES_PER_ELEMENT) as Values,
    );
  }
}

/** The pieces of a file, in order. */
export type MeshFile = Iterable<string | Uint8Array>;
