/** The seconds that a busy server asks to be left alone for, if it says. */
export function retryAfterSeconds(headers: Headers): number | undefined {
  const text = headers.get("Retry-After")?.trim() ?? "";
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  // Going by the server's own clock, it does not matter if ours is wrong.
  const seconds = (timeOf(text) - (timeOf(headers.get("Date") ?? "") || Date.now())) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(0, seconds);
}

/** HTTP's dates are in GMT, also in the old form that does not say so. */
function timeOf(text: string): number {
  return /\d:\d\d/.test(text)
    ? Date.parse(/GMT|UTC|[+-]\d{4}$/.test(text) ? text : `${text} GMT`)
    : NaN;
}
