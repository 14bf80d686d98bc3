/** How many random cases a test tries: `usual`, or many more under `deno task fuzz`. */
export function trials(usual) {
  return usual * Number(Deno.env.get("SWARD_FUZZ_FACTOR") ?? 1);
}
