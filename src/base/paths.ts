// What Sward uses of `node:path`, for POSIX. Loading that module takes a fifth of the start-up.

/** Between the folders of PATH. */
export const delimiter = ":";

/** Without empty steps, `.`, and each `..` that has a step to undo. */
function normalize(path: string): string {
  const steps: string[] = [];
  for (const step of path.split("/")) {
    if (step === "" || step === ".") continue;
    if (step !== "..") steps.push(step);
    else if (steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else if (!isAbsolute(path)) steps.push(step);
  }
  return (isAbsolute(path) ? "/" : "") + steps.join("/") || ".";
}

export function isAbsolute(path: string): boolean {
  return path.startsWith("/");
}

/** Unlike Node's, it leaves no slash at the end. */
export function join(...parts: readonly string[]): string {
  return normalize(parts.filter((part) => part !== "").join("/"));
}

export function resolve(...parts: readonly string[]): string {
  const root = parts.findLastIndex(isAbsolute);
  return root < 0 ? join(Deno.cwd(), ...parts) : join(...parts.slice(root));
}

export function relative(from: string, to: string): string {
  const [start, end] = [from, to].map((path) => resolve(path).split("/").filter(Boolean));
  let shared = 0;
  while (shared < start.length && start[shared] === end[shared]) shared++;
  return [...start.slice(shared).fill(".."), ...end.slice(shared)].join("/");
}

export function dirname(path: string): string {
  const steps = withoutEnd(path);
  return withoutEnd(steps.slice(0, steps.lastIndexOf("/") + 1)) || (isAbsolute(path) ? "/" : ".");
}

export function basename(path: string, ending = ""): string {
  const name = withoutEnd(path).split("/").at(-1)!;
  return ending && name !== ending && name.endsWith(ending) ? name.slice(0, -ending.length) : name;
}

export function extname(path: string): string {
  const name = basename(path);
  const dot = name.lastIndexOf(".");
  return dot > 0 && name !== ".." ? name.slice(dot) : "";
}

function withoutEnd(path: string): string {
  let end = path.length;
  while (path[end - 1] === "/") end--;
  return path.slice(0, end);
}
