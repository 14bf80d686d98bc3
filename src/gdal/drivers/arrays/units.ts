// The units of projected coordinates.

const LENGTHS: readonly (readonly [RegExp, number])[] = [
  [/^(km|kilomet(er|re)s?)$/i, 1000],
  [/^(m|met(er|re)s?)$/i, 1],
  [/^(ft|foot|feet|international_f(oo|ee)t)$/i, 0.3048],
  [/^us[_ ]survey[_ ]f(oo|ee)t$/i, 1200 / 3937],
];
/** The two feet differ by less, and files call both "ft". */
const SAME_UNIT = 1e-5;

/** The length of a unit such as `km` or `100 km`, if it is one. */
export function metresIn(unit: string): number | undefined {
  const [, count, name] = /^([\d.]*) *(.*)$/s.exec(unit)!;
  const metres = LENGTHS.find(([pattern]) => pattern.test(name))?.[1];
  return metres && metres * Number(count || 1);
}

/** What takes coordinates to the unit of a CRS. `height` is that of a satellite that scans angles. */
export function factorOf(unit: string, crs: string, height: number | undefined): number {
  if (height && /^(micro)?rad/.test(unit)) return height * (unit.startsWith("micro") ? 1e-6 : 1);
  const metres = metresIn(unit) ?? 1;
  // Writers say "m" whatever the CRS's unit is.
  if (metres === 1) return 1;
  const ofWkt = Array.from(crs.matchAll(/UNIT\["[^"]*", *([\d.]+)/g)).at(-1)?.[1];
  const ofProj = crs.startsWith("+proj") && !crs.includes("+to_meter")
    ? metresIn(/\+units=(?:us-)?(\w+)/.exec(crs)?.[1] ?? "m")
    : undefined;
  // A bare code has no unit to see, and none has kilometres.
  const factor = metres / Number(ofWkt ?? ofProj ?? Math.min(metres, 1));
  return Math.abs(factor - 1) < SAME_UNIT ? 1 : factor;
}
