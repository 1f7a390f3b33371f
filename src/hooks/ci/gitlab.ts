import { JsonApi } from "../../system/json-api.js";
import type { Push } from "../refused-pushes.js";
import { type CiContext, type CiRun, listedPushes, variableOf } from "./ci-run.js";

/** The job that accepts a commit names this environment, so GitLab records each of its successes as a deployment. */
const ENVIRONMENT = "gatefold-accepted";
/** The job's own token may read deployments, but not who pushed. */
const TOKEN_NAME = "GATEFOLD_GITLAB_TOKEN";

type Deployment = {
  readonly sha: string;
  readonly deployable: {
    readonly status: string;
    readonly tag: boolean;
    readonly pipeline: { readonly ref: string };
  } | null;
};
type Event = {
  readonly author_id: number;
  readonly created_at: string;
  readonly push_data?: { ref: string | null; ref_type: string; commit_from: string | null; commit_to: string | null };
};

export function gitlabRun(context: CiContext): CiRun {
  const { branch, env } = context;
  const variable = (name: string): string => variableOf(context, name);
  const project = `${variable("CI_API_V4_URL")}/projects/${variable("CI_PROJECT_ID")}`;
  const asJob = new JsonApi(
    project,
    { "JOB-TOKEN": variable("CI_JOB_TOKEN") },
    "see that the project has environments turned on, and run the pipeline again",
  );
  // A job that is tried again runs as whoever asked for that.
  const [commit, pusher] = [variable("CI_COMMIT_SHA"), { host: "gitlab", id: variable("GITLAB_USER_ID") }];

  async function* events(): AsyncIterable<Push> {
    const api = new JsonApi(project, { "PRIVATE-TOKEN": variable(TOKEN_NAME) }, `renew ${TOKEN_NAME}`);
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
    byHand: env.CI_PIPELINE_SOURCE === "web" ? { pusher, commit } : undefined,
    whereToStart: 'under Build, Pipelines, "New pipeline"',
    async lastAccepted() {
      const query = { environment: ENVIRONMENT, status: "success", order_by: "id", sort: "desc" };
      // Any developer can make a deployment through the API, or from a job on a branch of their own.
      for await (const { sha, deployable: job } of asJob.list<Deployment>("/deployments", query))
        if (job?.status === "success" && !job.tag && job.pipeline.ref === branch) return sha;
      return undefined;
    },
    async pushesSince(since) {
      const listed = await listedPushes(events(), since, context);
      const before = env.CI_PIPELINE_SOURCE === "push" ? env.CI_COMMIT_BEFORE_SHA : undefined;
      const isListed = listed.some((push) => push.before === before && push.after === commit);
      return before === undefined || isListed ? listed : [{ before, after: commit, pusher }, ...listed];
    },
  };
}
