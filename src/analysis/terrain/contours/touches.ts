// Contours can meet only at the centre of a cell that equals their level. Lines are cut there, so that
// they touch only at nodes, and a stretch that runs out along a ridge and back is kept once.

/** `centreOf` numbers the cell on whose centre a point lies, and is -1 for any other point. */
export function cutAtTouches(
  paths: readonly Int32Array[],
  centreOf: (point: number) => number,
): readonly Int32Array[] {
  const visits = new Map<number, number>();
  for (const path of paths) {
    for (let i = 0; i < path.length; i++) {
      const centre = centreOf(path[i]);
      if (centre >= 0) visits.set(centre, (visits.get(centre) ?? 0) + 1);
    }
  }
  if (visits.size === 0) return paths;

  const pieces: Int32Array[] = [], stretches = new Set<string>();
  const isRepeated = (piece: Int32Array): boolean => {
    const ends = [centreOf(piece[0]), centreOf(piece[1])].sort();
    if (piece.length > 2 || ends.includes(-1)) return false;
    return stretches.size === stretches.add(ends.join()).size;
  };
  for (const path of paths) {
    for (let start = 0, i = 1; i < path.length; i++) {
      if (i < path.length - 1) {
        const centre = centreOf(path[i]), last = centreOf(path[i - 1]);
        const turnsBack = last >= 0 && last === centreOf(path[i + 1]);
        if (centre < 0 || (visits.get(centre) === 1 && !turnsBack)) continue;
      }
      const piece = path.subarray(start, i + 1);
      if (!isRepeated(piece)) pieces.push(piece);
      start = i;
    }
  }
  return pieces;
}
