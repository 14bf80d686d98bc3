import { SwardError } from "../../src/base/errors.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive } from "../../src/interface/rules.ts";

export default defineCommand({
  name: "g.message",
  summary: "Prints a script's message, warning or error as a command would.",
  keywords: ["general", "scripts", "echo", "log"],
  options: {
    message: { summary: "The text", required: true },
    debug: {
      summary: "With -d: print it if the variable DEBUG of g.gisenv is at least this",
      type: "integer",
      range: [0, 5],
      default: 1,
    },
  },
  flags: {
    w: "As a warning",
    e: "As an error, and fail",
    d: "For debugging",
    p: "As progress: the message is the count done, the total and a step",
    i: "As important news, which only --quiet hides",
    v: "Only with --verbose",
  },
  rules: [exclusive("-w", "-e", "-d", "-p", "-i", "-v")],
  examples: [{ summary: "Warn", line: 'g.message -w "The DEM has gaps"' }],

  async run({ options: { message, debug }, flags }, { log, work, session }) {
    if (flags.e) throw new SwardError(message);
    if (flags.w) log.warn(message);
    else if (flags.v) log.detail(message);
    else if (flags.p) {
      const [, done, total] = /^\s*(\d+)\s+(\d+)\s+\d+\s*$/.exec(message) ?? [];
      if (!total) throw new SwardError(`With -p, the message is three counts, not "${message}".`);
      await work.checkpoint(Number(done), Number(total));
    } else if (flags.d) {
      const level = Number(session.variables().get("DEBUG") ?? 0);
      if (level >= debug) log.info(`D${debug}/${level}: ${message}`);
    } else log.info(message);
  },
});
