// What the names in a header say.

const AXES = {
  x: /^(x|x_?coord\w*|point_x|lon|long|lng|longitude|east|easting)$/i,
  y: /^(y|y_?coord\w*|point_y|lat|latitude|north|northing)$/i,
} as const;

/** The coordinate that a column of this name usually holds. */
export function axisNamed(name: string): "x" | "y" | undefined {
  const word = name.replace(/\s*[([].*$/s, "");
  return AXES.x.test(word) ? "x" : AXES.y.test(word) ? "y" : undefined;
}

/** A sentence for the user, if the header has its coordinates in other columns than these (from 0). */
export function coordinateAdvice(
  header: readonly string[] = [],
  x: number,
  y: number,
): string | undefined {
  const axes = header.map(axisNamed);
  const [namedX, namedY] = [axes.indexOf("x"), axes.indexOf("y")];
  if (namedX < 0 || namedY < 0 || (axes[x] === "x" && axes[y] === "y")) return undefined;
  return `The header has "${header[namedX]}" and "${header[namedY]}" in other columns than ` +
    `x=${x + 1} y=${y + 1}. To use them, add x=${namedX + 1} y=${namedY + 1}.`;
}
