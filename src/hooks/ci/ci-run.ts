import { CommandError } from "../../base/diagnostic.js";
import type { Pusher } from "../pusher.js";
import type { Push } from "../review-push.js";

/** A run of the deploy workflow, as its git host describes it. */
export type CiRun = {
  /** Who started it by hand, and the commit that was then the tip. */
  readonly byHand?: { readonly pusher: Pusher; readonly commit: string };
  /** Where to start a run by hand, as the end of a sentence. */
  readonly whereToStart: string;
  /** The commit that a run last accepted. The host keeps that for good, as it does not keep runs. */
  lastAccepted(): Promise<string | undefined>;
  /** The pushes to the branch, newest first, at least as far back as a commit. */
  pushesSince(commit: string): Promise<Push[]>;
  /** Absent where the job's own success is the record. */
  record?(commit: string): Promise<void>;
};

export type CiContext = {
  readonly branch: string;
  readonly env: NodeJS.ProcessEnv;
  warn(message: string, fix?: string): void;
};

/** A variable that the host sets for every job. */
export function variableOf({ env }: CiContext, name: string): string {
  const value = env[name];
  if (value) return value;
  throw new CommandError(`${name} is not set`, "run this only from the workflow that `gatefold init` writes");
}

/** The host's list of pushes. If it cannot be had, the push that started the run may still be enough. */
export async function listedPushes(pushes: AsyncIterable<Push>, since: string, { warn }: CiContext): Promise<Push[]> {
  const listed: Push[] = [];
  try {
    for await (const push of pushes) {
      // The branch came back to that commit here, so an earlier push cannot answer for what is on it now.
      if (push.after === since) break;
      listed.push(push);
      if (push.before === since) break;
    }
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    warn(`the pushes cannot be listed: ${error.reason}`, error.fix);
  }
  return listed;
}
