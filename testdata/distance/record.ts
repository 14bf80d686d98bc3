// Writes GRASS's answers to the first trials: deno run -A record.ts [COUNT [FILE]]
import { essenceOf, PROJECTS, trialOf } from "./trials.ts";

const [count = 128, path = `${import.meta.dirname}/answers.json`] = Deno.args;
const seeds = Array.from({ length: Number(count) }, (_, index) => index + 1), answers = {};
await Promise.all(Object.entries(PROJECTS).map(async ([project, crs]) => {
  const own = seeds.filter((seed) => trialOf(seed).project === project);
  const script = Deno.makeTempFileSync();
  Deno.writeTextFileSync(
    script,
    own.map(trialOf).map(({ setup, command, unmask, report }) =>
      `${setup}\n${command}\n${unmask}\n${report}\ng.remove -fb raster pattern='*'\necho @@\n`
    ).join(""),
  );
  const args = ["--tmp-location", crs, "--exec", "bash", script];
  const { stdout } = await new Deno.Command("grass", { args }).output();
  Deno.removeSync(script);
  const reports = new TextDecoder().decode(stdout).split("@@\n");
  own.forEach((seed, index) => answers[seed] = essenceOf(reports[index]));
}));
Deno.writeTextFileSync(path, JSON.stringify(answers, null, 1) + "\n");
