/**
 * Keeps a function that loops over many cells out of its callers. V8's middle tier would inline it
 * into one that is called too seldom to be compiled better, where it runs several times slower.
 * That tier inlines no bound function.
 */
export function apart<Parameters extends unknown[], Result>(
  loop: (...parameters: Parameters) => Result,
): (...parameters: Parameters) => Result {
  return loop.bind(undefined);
}
