import { CommandError } from "../../base/diagnostic.js";
import { JsonApi } from "../../system/json-api.js";
import type { Push } from "../review-push.js";
import { type CiContext, type CiRun, listedPushes, variableOf } from "./ci-run.js";

/** The job that accepts a commit names this environment, so GitLab records each of its successes as a deployment. */
const ENVIRONMENT = "gatefold-accepted";
/** The job's own token may read deployments, but not who pushed. */
const TOKEN_NAME = "GATEFOLD_GITLAB_TOKEN";
/** A pipeline and its deployments can be stamped by different servers. */
const CLOCK_MARGIN_MS = 60_000;

type Job = {
  readonly status: string;
  readonly tag: boolean;
  readonly user: { readonly id: number } | null;
  readonly pipeline: { readonly id: number; readonly ref: string };
};
type Deployment = { readonly sha: string; readonly created_at: string; readonly deployable: Job | null };
type Event = {
  readonly author_id: number;
  readonly created_at: string;
  readonly push_data?: { ref: string | null; ref_type: string; commit_from: string | null; commit_to: string | null };
};

export async function gitlabRun(context: CiContext): Promise<CiRun> {
  const { branch, env } = context;
  const variable = (name: string): string => variableOf(context, name);
  const project = `${variable("CI_API_V4_URL")}/projects/${variable("CI_PROJECT_ID")}`;
  const asJob = new JsonApi(
    project,
    { "JOB-TOKEN": variable("CI_JOB_TOKEN") },
    "see that the project has environments turned on, and run the pipeline again",
  );
  const deployments = (filter = {}): AsyncIterable<Deployment> =>
    asJob.list("/deployments", { environment: ENVIRONMENT, order_by: "id", sort: "desc", ...filter });
  const [commit, jobUser] = [variable("CI_COMMIT_SHA"), variable("GITLAB_USER_ID")];
  const pipeline = Number(variable("CI_PIPELINE_ID"));
  const recent = await jobsSincePipeline();
  // A job that is tried again runs as whoever asked for that. Each try is a deployment, so the first one's user counts.
  const firstTry = recent.findLast((job) => job.pipeline.id === pipeline);
  const pusher = { host: "gitlab", id: firstTry ? String(firstTry.user?.id) : jobUser };
  // After a later pipeline, this one's push is history. If its commit is to be judged again, someone has pushed it back.
  const isSuperseded = recent.some((job) => hasAccepted(job) && job.pipeline.id > pipeline);

  /** The accepting jobs since this pipeline was made, newest first. */
  async function jobsSincePipeline(): Promise<Job[]> {
    const createdAt = Date.parse(variable("CI_PIPELINE_CREATED_AT"));
    const jobs: Job[] = [];
    for await (const { created_at, deployable: job } of deployments()) {
      if (Date.parse(created_at) < createdAt - CLOCK_MARGIN_MS) break;
      if (job) jobs.push(job);
    }
    return jobs;
  }

  /** Any developer can make a deployment through the API, or from a job on a branch of their own. */
  function hasAccepted(job: Job | null): boolean {
    return job?.status === "success" && !job.tag && job.pipeline.ref === branch;
  }

  async function* events(): AsyncIterable<Push> {
    const token = env[TOKEN_NAME];
    if (!token) {
      const fix = "put an access token with `read_api` in that variable, and run this job again";
      throw new CommandError(`${TOKEN_NAME} is not set`, fix);
    }
    const api = new JsonApi(project, { "PRIVATE-TOKEN": token }, `renew ${TOKEN_NAME}`);
    for await (const { push_data: push, author_id, created_at } of api.list<Event>("/events", { action: "pushed" })) {
      if (push?.ref !== branch || push.ref_type !== "branch") continue;
      const [before, after] = [push.commit_from ?? "", push.commit_to ?? ""];
      yield {
        before,
        after,
        pusher: { host: "gitlab", id: String(author_id) },
        pushedAt: Date.parse(created_at) || undefined,
      };
    }
  }

  return {
    byHand: env.CI_PIPELINE_SOURCE === "web" && pusher.id === jobUser ? { pusher, commit } : undefined,
    whereToStart: 'under Build, Pipelines, "New pipeline"',
    async lastAccepted() {
      for await (const { sha, deployable: job } of deployments({ status: "success" })) if (hasAccepted(job)) return sha;
      return undefined;
    },
    async pushesSince(since) {
      const listed = await listedPushes(events(), since, context);
      const before = env.CI_PIPELINE_SOURCE === "push" && !isSuperseded ? env.CI_COMMIT_BEFORE_SHA : undefined;
      const isListed = listed.some((push) => push.before === before && push.after === commit);
      return before === undefined || isListed ? listed : [{ before, after: commit, pusher }, ...listed];
    },
  };
}
