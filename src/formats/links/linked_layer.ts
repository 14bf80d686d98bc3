export function loadLinkedLayer(..._: unknown[]): Promise<never> {
  throw 1;
}
