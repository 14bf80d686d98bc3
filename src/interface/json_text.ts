/** What `format=json` prints. */
export function jsonText(value: unknown): string {
  const plain = (_: string, part: unknown): unknown =>
    typeof part === "bigint"
      ? `${part}`
      : ArrayBuffer.isView(part)
      ? Array.from(part as Float64Array)
      : part;
  return JSON.stringify(value, plain, 4);
}
