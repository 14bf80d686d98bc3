// What Slurm's reasons for waiting and refusing mean, from squeue(1) and its Resource Limits page.
import type { QueuedTask } from "./slurm_programs.ts";

/** Reasons for waiting that are no news. */
export const ORDINARY_WAIT =
  /^(None|Priority|Resources|JobArrayTaskLimit|Prolog|Cleaning|WaitingForScheduling|)$/;

/** A limit on the jobs that wait or run, of which each task of an array is one. */
export const SUBMIT_LIMIT = /\w*SubmitJob\w*/;
/** Those of them that only the user's own jobs count towards. */
export const OWN_SUBMIT_LIMIT = /^(AssocMaxSubmitJobLimit|QOSMaxSubmitJobPerUserLimit)$/;
/** What sbatch says of any limit of an association or QOS. It may not say which. */
export const ANY_LIMIT = /accounting\/QOS policy/;

/** Why a task will not start until somebody acts. */
export interface PendingReason {
  readonly pattern: RegExp;
  readonly meaning: string;
  /** Whether the same reason is also given for a state that passes. */
  readonly mayPass?: boolean;
}

const OBSTACLES: readonly PendingReason[] = [
  {
    pattern: /requeued.*held|JobHoldMaxRequeue|^(REQUEUE_HOLD|SPECIAL_EXIT) /i,
    meaning: "it was requeued and held, as after a failed launch",
  },
  { pattern: / JobHeldUser$/, meaning: "it is held by its user" },
  { pattern: / JobHeldAdmin$/, meaning: "it is held by an administrator" },
  { pattern: / DependencyNeverSatisfied$/, meaning: "its dependency can never be met" },
  { pattern: /^RESV_DEL_HOLD | ReservationDeleted$/, meaning: "its reservation has gone" },
  {
    pattern: / (Invalid(Account|QOS)|(Account|QOS)NotAllowed)$/,
    meaning: "its account or QOS may not be used there",
  },
  {
    pattern:
      / ((Assoc|QOS)Max\w+Per(Job|Node)(Limit)?|QOSMin\w+|MaxMemPerLimit|Partition(TimeLimit|Config)|BadConstraints)$/,
    meaning: "the time, memory, cores or features that it asks for are outside the limits",
  },
  {
    pattern: / PartitionNodeLimit$/,
    meaning: "its partition does not have the nodes that it asks for",
    mayPass: true,
  },
];

export function obstacleTo({ state, reason }: QueuedTask): PendingReason | undefined {
  // A task that runs or is ending may still show why it once waited.
  if (!/PENDING|HOLD|SPECIAL_EXIT/.test(state)) return undefined;
  return OBSTACLES.find(({ pattern }) => pattern.test(`${state} ${reason}`));
}
