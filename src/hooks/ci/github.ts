import { readFileSync } from "node:fs";
import { JsonApi } from "../../system/json-api.js";
import type { Push } from "../review-push.js";
import { type CiContext, type CiRun, listedPushes, variableOf } from "./ci-run.js";

/** Each accepted commit is a deployment to this environment. A ref would not do: anyone who may push can move one. */
const ENVIRONMENT = "gatefold-accepted";
const WORKFLOWS_ACCOUNT = "github-actions[bot]";

type Event = { readonly before?: string; readonly inputs?: { readonly accept?: string | boolean } | null };
type Deployment = { readonly sha: string; readonly creator: { readonly login: string } | null };
type Run = { readonly event: string; readonly head_sha: string };
type Activity = { before: string; after: string; timestamp: string; actor: { id: number } | null };

export function githubRun(context: CiContext): CiRun {
  const { branch, env } = context;
  const variable = (name: string): string => variableOf(context, name);
  const api = new JsonApi(
    `${variable("GITHUB_API_URL")}/repos/${variable("GITHUB_REPOSITORY")}`,
    { Authorization: `Bearer ${variable("GH_TOKEN")}` },
    "see that the workflow has its `permissions`, and run it again",
  );
  const event: Event = JSON.parse(readFileSync(variable("GITHUB_EVENT_PATH"), "utf8"));
  const [commit, pusher] = [variable("GITHUB_SHA"), { host: "github", id: variable("GITHUB_ACTOR_ID") }];
  // Whoever may push can run an old run again, and it keeps its first actor.
  const isFirstAttempt = env.GITHUB_RUN_ATTEMPT === "1";
  const isActorsOwn = isFirstAttempt || variable("GITHUB_TRIGGERING_ACTOR") === env.GITHUB_ACTOR;
  const isByHand = env.GITHUB_EVENT_NAME === "workflow_dispatch" && String(event.inputs?.accept) !== "false";

  async function* activity(): AsyncIterable<Push> {
    for await (const { before, after, actor, timestamp } of api.list<Activity>("/activity", {
      ref: `refs/heads/${branch}`,
    }))
      yield {
        before,
        after,
        pusher: { host: "github", id: String(actor?.id) },
        pushedAt: Date.parse(timestamp) || undefined,
      };
  }

  return {
    byHand: isByHand && isActorsOwn ? { pusher, commit } : undefined,
    whereToStart: 'under Actions, "Gatefold deploy", "Run workflow"',
    async lastAccepted() {
      for await (const { sha, creator } of api.list<Deployment>("/deployments", { environment: ENVIRONMENT }))
        if (creator?.login === WORKFLOWS_ACCOUNT) return sha;
      // The first release's workflow recorded nothing but its runs.
      const query = new URLSearchParams({ branch, status: "success", per_page: "100" });
      const runs = await api.get<{ workflow_runs: Run[] }>(`/actions/workflows/gatefold-deploy.yml/runs?${query}`);
      return runs.workflow_runs.find((run) => ["push", "workflow_dispatch"].includes(run.event))?.head_sha;
    },
    async pushesSince(since) {
      // GitHub's list may not have the push that started this run yet. By a later attempt, the same commit may have been
      // force-pushed away and pushed back by someone else.
      const own = event.before !== undefined && isFirstAttempt ? [{ before: event.before, after: commit, pusher }] : [];
      return [...own, ...(await listedPushes(activity(), since, context))];
    },
    record: (ref) =>
      api.post("/deployments", {
        ref,
        environment: ENVIRONMENT,
        description: "The guard accepted this commit",
        auto_merge: false,
        required_contexts: [],
      }),
  };
}
