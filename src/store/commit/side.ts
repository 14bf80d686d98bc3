/** A step's two states: before its command, and after. */
export type Side = "new" | "old";

export function otherSide(side: Side): Side {
  return side === "new" ? "old" : "new";
}
