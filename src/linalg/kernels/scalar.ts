/** A block A, a vector x as long as its rows, and a vector y with a number for each row. */
type RowOperands = [a: number, stride: number, rows: number, cols: number, x: number, y: number];

/** The inner loops of every routine. Vectors and blocks are given by their offsets in one array. */
export interface Kernels {
  dot(x: number, y: number, length: number): number;
  /** y += factor x */
  addScaled(y: number, x: number, factor: number, length: number): void;
  /** (x, y) = (cos x + sin y, cos y - sin x) */
  rotate(x: number, y: number, cos: number, sin: number, length: number): void;
  /** y = A x */
  dotRows(...operands: RowOperands): void;
  /** x += factor Aᵀ y */
  addCombination(...operands: [...RowOperands, factor: number]): void;
  /** A += factor y xᵀ */
  addOuter(...operands: [...RowOperands, factor: number]): void;
  /** C += factor A B, where A is rows x depth. Swapping A's two strides transposes it. */
  addProduct(
    c: number,
    cStride: number,
    a: number,
    aRowStride: number,
    aColStride: number,
    b: number,
    bStride: number,
    rows: number,
    cols: number,
    depth: number,
    factor: number,
  ): void;
}

/** The kernels in plain TypeScript, for matrices too small to repay a WebAssembly memory. */
export function scalarKernels(data: Float64Array): Kernels {
  const dot: Kernels["dot"] = (x, y, length) => {
    let sum = 0;
    for (let i = 0; i < length; i++) sum += data[x + i] * data[y + i];
    return sum;
  };
  const addScaled: Kernels["addScaled"] = (y, x, factor, length) => {
    for (let i = 0; i < length; i++) data[y + i] += factor * data[x + i];
  };
  return {
    dot,
    addScaled,
    rotate(x, y, cos, sin, length) {
      for (let i = 0; i < length; i++) {
        const first = data[x + i], second = data[y + i];
        data[x + i] = cos * first + sin * second;
        data[y + i] = cos * second - sin * first;
      }
    },
    dotRows(a, stride, rows, cols, x, y) {
      for (let i = 0; i < rows; i++) data[y + i] = dot(a + i * stride, x, cols);
    },
    addCombination(a, stride, rows, cols, x, y, factor) {
      for (let i = 0; i < rows; i++) addScaled(x, a + i * stride, factor * data[y + i], cols);
    },
    addOuter(a, stride, rows, cols, x, y, factor) {
      for (let i = 0; i < rows; i++) addScaled(a + i * stride, x, factor * data[y + i], cols);
    },
    addProduct(c, cStride, a, aRowStride, aColStride, b, bStride, rows, cols, depth, factor) {
      for (let row = 0; row < rows; row++) {
        for (let col = 0; col < cols; col++) {
          let sum = 0;
          for (let k = 0; k < depth; k++) {
            sum += data[a + row * aRowStride + k * aColStride] * data[b + k * bStride + col];
          }
          data[c + row * cStride + col] += factor * sum;
        }
      }
    },
  };
}
