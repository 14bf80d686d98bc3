/** Features for `writeVector`, from pairs of coordinates. */
export function line(points, rest = {}) {
  return { type: "line", x: points.map(([x]) => x), y: points.map(([, y]) => y), ...rest };
}

export function point(x, y, rest = {}) {
  return { type: "point", x: [x], y: [y], ...rest };
}

/** A closed boundary, with a centroid at `inside` unless it is a hole. */
export function polygon(corners, inside, rest = {}) {
  const boundary = line([...corners, corners[0]], { type: "boundary" });
  return inside ? [boundary, point(...inside, { type: "centroid", ...rest })] : [boundary];
}

export function box(west, south, east, north) {
  return [[west, south], [west, north], [east, north], [east, south]];
}

/** Rows of cells as text, with `.` for null, so that a test shows its picture. */
export function picture(rows) {
  return rows.map((row) => row.map((value) => value ?? ".").join(""));
}
