// Running Slurm's programs, and reading their answers.
import type { Environment } from "../base/environment.ts";
import { SwardError } from "../base/errors.ts";

/** An array's task that waits or runs. */
export interface QueuedTask {
  readonly state: string;
  readonly reason: string;
}

/** A user's standing choices that would hide jobs from squeue, or their logs from us. */
const HIDING = /^(SQUEUE_|SCANCEL_|SBATCH_(ERROR|WAIT|CLUSTERS)$)/;
/** What describes the job that Sward runs in. Slurm resets only some of it for a new job. */
const OF_OUTER_JOB = new RegExp(
  "^(SLURM_(MEM_|CPUS?_|GPUS?(_|$)|GRES|TRES_|SHARDS_|THREADS|NTASKS|NPROCS|NNODES|NODE|TASKS_|" +
    "TASK_PID|JOB|STEP|ARRAY_|HET_|PROCID|LOCALID|GTIDS|DIST|OVERCOMMIT|EXPORT_ENV|SUBMIT_|" +
    "RESTART_|TOPOLOGY_|LAUNCH_|SRUN_|PTY_)|SLURMD_NODENAME$|SRUN_CPUS_PER_TASK$|SBATCH_MEM_BIND)",
);

export class SlurmPrograms {
  constructor(private readonly environment: Environment) {}

  /** One job at a time: given a list, squeue fetches the whole queue and picks from that. */
  async tasksOf(job: string): Promise<QueuedTask[]> {
    try {
      const lines = await this.#squeue(`--jobs=${job}`, "--array", "--format=%T %r");
      return lines.map((line) => {
        const [state, ...reason] = line.split(" ");
        return { state, reason: reason.join(" ") };
      });
    } catch (error) {
      // Slurm forgets a job some minutes after its end.
      if (error instanceof SwardError && /Invalid job id/i.test(error.message)) return [];
      throw error;
    }
  }

  /** Oldest first. This lists the whole queue, so it is not for polling. */
  async jobsNamed(name: string, ...options: string[]): Promise<string[]> {
    const jobs = await this.#squeue(`--name=${name}`, "--all", "--format=%F", ...options);
    return [...new Set(jobs)].sort((a, b) => Number(a) - Number(b));
  }

  async userHasJobs(): Promise<boolean> {
    return (await this.#squeue(`--user=${Deno.uid()}`, "--all", "--format=%F")).length > 0;
  }

  async call(program: string, args: string[], input = "", signal?: AbortSignal): Promise<string> {
    let child: Deno.ChildProcess;
    try {
      const streams = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
      const env = this.#variables();
      child = new Deno.Command(program, { args, env, clearEnv: true, signal, ...streams }).spawn();
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
      throw new SwardError(`Slurm's ${program} is not on the PATH. Run this on a login node.`);
    }
    const fed = new Blob([input]).stream().pipeTo(child.stdin).catch(() => {});
    const [{ success, code, stdout, stderr }] = await Promise.all([child.output(), fed]);
    if (success) return new TextDecoder().decode(stdout);
    const complaint = new TextDecoder().decode(stderr).trim() || `status ${code}`;
    throw new SwardError(`Slurm's ${program} failed: ${complaint}`);
  }

  async #squeue(...options: string[]): Promise<string[]> {
    return (await this.call("squeue", [...options, "-h"])).split("\n").filter(Boolean);
  }

  #variables(): Record<string, string> {
    const names = new Set([...Object.keys(Deno.env.toObject()), "SLURM_CONF"]);
    return Object.fromEntries(
      names.values().filter((name) => !HIDING.test(name) && !OF_OUTER_JOB.test(name))
        .map((name) => [name, this.environment(name)]).filter(([, value]) => value !== undefined),
    );
  }
}
