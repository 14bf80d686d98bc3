// What the names in a header say.

const AXES = {
  x: /^(x|x_?coord\w*|point_x|lon|long|lng|longitude?|east|eastings?|rechtswert)$/i,
  y: /^(y|y_?coord\w*|point_y|lat|latitude?|north|northings?|hochwert)$/i,
  z: /^(z|z_?coord\w*|point_z|elev|elevation|height|alt|altitude)$/i,
} as const;
/** These are coordinates only beside each other: alone, `n` is as likely a count. */
const LETTERS: Readonly<Record<string, AxisName>> = { e: "x", n: "y" };
const IDENTIFIER =
  /^(\w+_)?(id|fid|gid|oid|objectid|cat|no|nr|num|number|index|key|code|name|point|pt|pnt|site|station)$|^#?$/i;

type AxisName = keyof typeof AXES;
/** Columns, from 0. */
export type Plane = [x: number, y: number];

/** The coordinate that a column of this name usually holds. */
export function axisNamed(name: string): AxisName | undefined {
  const word = withoutUnit(name);
  return (["x", "y", "z"] as const).find((axis) => AXES[axis].test(word));
}

/** The columns of x and y, if the header names just one such pair or starts with one. */
export function planeColumns(header: readonly string[]): Plane | undefined {
  const planes = namedPlanes(header);
  return planes.length === 1 ? planes[0] : planes.find(([x, y]) => x < 2 && y < 2);
}

/** Every pair that may be x and y. Plain names hide those such as `E` and `N`, or `UTM_X`. */
export function namedPlanes(header: readonly string[]): Plane[] {
  const plain = pairsOf(header.map((name) => ({ axis: axisNamed(name), rest: "" })));
  return plain.length ? plain : pairsOf(header.map(axisWithin));
}

/** Whether a column of this name numbers the rows. */
export function isIdentifier(name: string): boolean {
  return IDENTIFIER.test(
    withoutUnit(name).replace(/\.$/, "").replace(/(?<=[a-z]) ?(?=I[Dd]$)| /g, "_"),
  );
}

function withoutUnit(name: string): string {
  return name.split(/[([]/, 1)[0].trim();
}

/** The axis that one word of a name stands for, and the other words. */
function axisWithin(name: string): { axis?: AxisName; rest: string } {
  const words = withoutUnit(name).split(/[^\p{L}\d]+|(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d)/u)
    .map((word) => word.toLowerCase());
  const axes = words.map((word) => Object.hasOwn(LETTERS, word) ? LETTERS[word] : axisNamed(word));
  const at = axes.findIndex((axis) => axis === "x" || axis === "y");
  return { axis: axes[at], rest: words.toSpliced(at, 1).join(" ") };
}

function pairsOf(names: readonly { axis?: AxisName; rest: string }[]): Plane[] {
  const [xs, ys] = ["x", "y"].map((wanted) =>
    [...names.keys()].filter((i) => names[i].axis === wanted)
  );
  return xs.flatMap((x) =>
    ys.filter((y) => names[y].rest === names[x].rest).map((y): Plane => [x, y])
  );
}

/** The column of z: the one of that name, or else the third, or else the first that is not x or y. */
export function heightColumn(header: readonly string[], [x, y]: readonly number[]): number {
  const named = header.findIndex((name) => name.toLowerCase() === "z");
  if (named >= 0) return named;
  if (x < 2 && y < 2) return 2;
  const next = Math.max(x, y) + 1;
  return onlyColumn(header.map(axisNamed), "z") ??
    (next < header.length ? next : [0, 1, 2].find((column) => column !== x && column !== y)!);
}

/** A sentence for the user, if the header has its coordinates in other columns than these (from 0). */
export function coordinateAdvice(
  header: readonly string[] = [],
  x: number,
  y: number,
): string | undefined {
  const planes = namedPlanes(header);
  if (planes.length === 0 || planes.some((plane) => plane[0] === x && plane[1] === y)) {
    return undefined;
  }
  const [[namedX, namedY]] = planes;
  return `The header has "${header[namedX]}" and "${header[namedY]}" in other columns than ` +
    `x=${x + 1} y=${y + 1}. To use them, give x=${namedX + 1} y=${namedY + 1}.`;
}

function onlyColumn(axes: readonly (AxisName | undefined)[], axis: AxisName): number | undefined {
  const first = axes.indexOf(axis);
  return first >= 0 && first === axes.lastIndexOf(axis) ? first : undefined;
}
