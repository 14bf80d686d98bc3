/**
 * The names that `typed` may stand for, by GRASS's rules. It may join the beginnings of a name's
 * words, so that `attr`, `ac` and `att_col` all mean `attribute_column`. One name is a clear answer.
 */
export function expansionsOf(typed: string, names: readonly string[]): string[] {
  if (names.includes(typed)) return [typed];
  const matches = names.filter((name) =>
    typed[0] === name[0] && abbreviates(typed, name.split("_"))
  );
  const common = matches.find((match) => matches.every((other) => other.startsWith(match)));
  return common === undefined ? matches : [common];
}

function abbreviates(typed: string, [word, ...later]: readonly string[], maySkip = false): boolean {
  if (typed === "") return true;
  if (word === undefined) return false;
  for (let length = 1; length <= word.length && typed[length - 1] === word[length - 1]; length++) {
    const rest = typed.slice(length);
    if (abbreviates(rest.startsWith("_") ? rest.slice(1) : rest, later, true)) return true;
  }
  return maySkip && abbreviates(typed, later, true);
}
