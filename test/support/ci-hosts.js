// Stand-ins for the CI of GitHub and GitLab, written from their documentation. Each runs the real scripts of what
// `init` writes, in a clone, with the variables and the API that a job has.
import { once } from "node:events";
import { chmodSync, existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import { parse } from "yaml";
import { run } from "./cli.js";
import { temporaryFolder, writeFiles } from "./files.js";
import { commit, GIT_ENV, git, repository } from "./git.js";
import { inProcess } from "./in-process.js";
import { relayedGatefold } from "./relay.js";

export const SOURCE = `https://git.example/gatefold.git#${"a".repeat(40)}`;
/** Smaller than any host's, so that every list has several pages. */
const PAGE_SIZE = 2;

/** The real command, but for `deploy`, which notes the commit that it would upload. */
const bin = writeFiles({
  gatefold: `#!/bin/sh
[ "$1" = deploy ] || exec "${(await relayedGatefold()).join('" "')}" "$@"
git rev-parse HEAD > "$UPLOADED"
case "$*" in *--keep-going*) echo "$DEPLOY_SAYS" ;; esac
exit "\${PROOF_STATUS:-0}"
`,
});
chmodSync(join(bin, "gatefold"), 0o755);

/** A repository at a host. `live` is the commit that was last uploaded, and the list of pushes lacks the last `lag`. */
class Host {
  pushes = [];
  deployments = [];
  lag = 0;
  #uploaded = join(temporaryFolder(), "commit");
  #server = createServer(async (request, response) => {
    const url = new URL(request.url, this.url);
    const text = Buffer.concat(await request.toArray()).toString();
    const reply = this.answer(request, url, text && JSON.parse(text));
    if (typeof reply === "number") return response.writeHead(reply).end("{}");
    if (!Array.isArray(reply)) return response.end(JSON.stringify(reply));
    const page = Number(url.searchParams.get("page") ?? 1);
    url.searchParams.set("page", page + 1);
    if (page * PAGE_SIZE < reply.length) response.setHeader("link", `<${url}>; rel="next"`);
    response.end(JSON.stringify(reply.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE)));
  });

  async start(files, flags) {
    this.origin = repository(files);
    const { status, stderr } = await inProcess(["init", ...flags], { cwd: this.origin });
    if (status !== 0) throw new Error(stderr);
    commit(this.origin, {});
    await once(this.#server.listen(0, "127.0.0.1").unref(), "listening");
    this.url = `http://127.0.0.1:${this.#server.address().port}`;
    return this;
  }

  get tip() {
    return git(this.origin, ["rev-parse", "main"]);
  }

  get live() {
    return existsSync(this.#uploaded) ? readFileSync(this.#uploaded, "utf8").trim() : undefined;
  }

  /** Gives the event that starts a run. `change` is files to commit, or a commit to force the branch to. */
  push(actor, change) {
    const before = this.tip;
    if (typeof change === "string") git(this.origin, ["reset", "-q", "--hard", change]);
    else commit(this.origin, change);
    this.pushes.unshift({ before, after: this.tip, actor, time: new Date().toISOString() });
    return this.pushes[0];
  }

  byHand(actor, inputs = { accept: "true" }) {
    return { after: this.tip, actor, inputs };
  }

  file(path) {
    return parse(readFileSync(join(this.origin, path), "utf8"));
  }

  /** A clone at the commit that started a run. */
  checkOut(id) {
    const cwd = temporaryFolder();
    git(cwd, ["clone", "-q", `file://${this.origin}`, "."]);
    git(cwd, ["fetch", "-q", "origin", id]);
    git(cwd, ["checkout", "-q", "--detach", id]);
    return cwd;
  }

  async bash(script, cwd, env) {
    const own = { ...GIT_ENV, UPLOADED: this.#uploaded, PATH: bin + delimiter + process.env.PATH };
    const { status, stdout, stderr } = await run(["bash", "-e", "-c", script], { cwd, env: { ...own, ...env } });
    return { status, log: stdout + stderr };
  }
}

export class Github extends Host {
  /** The runs that passed and have not expired. */
  runs = [];

  answer({ method, headers }, { pathname, searchParams }, body) {
    if (headers.authorization !== "Bearer job-token") return 401;
    const call = `${method} ${pathname.replace("/repos/acme/wiki/", "")}`;
    if (call === "GET actions/workflows/gatefold-deploy.yml/runs") return { workflow_runs: this.runs };
    if (call === "GET deployments")
      return this.deployments.filter(({ environment }) => environment === searchParams.get("environment"));
    if (call === "GET activity")
      return this.pushes
        .slice(this.lag)
        .map(({ actor, time, ...push }) => ({ ...push, actor: { id: actor }, timestamp: time }));
    if (call !== "POST deployments") return 404;
    if (this.file(".github/workflows/gatefold-deploy.yml").permissions.deployments !== "write") return 403;
    // By default GitHub merges the default branch in, and wants every check to have passed, this run's too.
    if (body.auto_merge !== false || body.required_contexts?.length !== 0) return 409;
    this.deployments.unshift({ ...body, sha: body.ref, creator: { login: "github-actions[bot]" } });
    return 201;
  }

  /** A deployment that someone makes with their own token. */
  forge(sha) {
    this.deployments.unshift({ environment: "gatefold-accepted", sha, creator: { login: "ben" } });
  }

  /** `again` is whoever runs an old run again. */
  async run({ before, after, actor, inputs }, { again, env: more } = {}) {
    const { env: shared, jobs } = this.file(".github/workflows/gatefold-deploy.yml");
    const [cwd, temp] = [this.checkOut(after), writeFiles({ env: "", event: JSON.stringify({ before, inputs }) })];
    const runner = {
      RUNNER_TEMP: temp,
      GITHUB_ENV: join(temp, "env"),
      GITHUB_EVENT_PATH: join(temp, "event"),
      GITHUB_EVENT_NAME: before ? "push" : "workflow_dispatch",
      GITHUB_API_URL: this.url,
      GITHUB_REPOSITORY: "acme/wiki",
      GITHUB_REF: "refs/heads/main",
      GITHUB_SHA: after,
      GITHUB_ACTOR: `user${actor}`,
      GITHUB_ACTOR_ID: actor,
      GITHUB_TRIGGERING_ACTOR: `user${again ?? actor}`,
      GITHUB_RUN_ATTEMPT: again ? 2 : 1,
    };
    let log = "";
    for (const step of jobs.deploy.steps.filter((step) => step.run && !step.name.startsWith("Install"))) {
      const own = Object.entries(step.env ?? {}).map(([name, value]) => [
        name,
        /github\.token/.test(value) ? "job-token" : "",
      ]);
      const passedOn = readFileSync(runner.GITHUB_ENV, "utf8")
        .split("\n")
        .filter(Boolean)
        .map((line) => line.split("="));
      const result = await this.bash(step.run, cwd, {
        ...shared,
        ...runner,
        ...Object.fromEntries([...passedOn, ...own]),
        ...more,
      });
      log += result.log;
      if (result.status !== 0) return { status: result.status, log };
    }
    return { status: 0, log };
  }
}

export class Gitlab extends Host {
  /** By the event that started each. */
  #pipelines = new Map();

  answer({ headers }, { pathname, searchParams }) {
    if (pathname === "/projects/7/deployments") {
      if (headers["job-token"] !== "job-token") return 401;
      const found = this.deployments.filter((each) =>
        ["environment", "status"].every((key) => !searchParams.has(key) || each[key] === searchParams.get(key)),
      );
      return searchParams.get("sort") === "desc" ? found : found.reverse();
    }
    if (pathname !== "/projects/7/events") return 404;
    if (headers["private-token"] !== "read-token") return 401;
    return this.pushes.slice(this.lag).flatMap(({ before, after, actor, time, isBulk }) => {
      // A push of more than three refs names none of them.
      const bulk = { ref: null, ref_type: "branch", commit_from: null, commit_to: null, ref_count: 4 };
      if (isBulk) return { author_id: actor, created_at: time, push_data: bulk };
      const push = { ref: "main", ref_type: "branch", commit_from: before, commit_to: after };
      // The list has every ref's pushes.
      const ofTag = { author_id: 1, created_at: time, push_data: { ...push, ref_type: "tag" } };
      return [ofTag, { author_id: actor, created_at: time, push_data: push }];
    });
  }

  /** Deployments that a developer makes through the API, and from a job on a branch of their own. */
  forge(sha) {
    for (const deployable of [null, { status: "success", tag: false, pipeline: { ref: "mine" } }])
      this.deployments.unshift({ environment: "gatefold-accepted", status: "success", sha, ref: "main", deployable });
  }

  /** `again` is whoever tries an old pipeline's jobs again. `jobs` are those of a push unless they are named. */
  async run(event, { again, env: more, jobs = ["gatefold-accept", "gatefold-deploy"] } = {}) {
    const { before, after, actor } = event;
    if (!this.#pipelines.has(event))
      this.#pipelines.set(event, { id: this.#pipelines.size + 1, ref: "main", created_at: new Date().toISOString() });
    const pipeline = this.#pipelines.get(event);
    const file = this.file(".gitlab-ci.yml");
    const runner = {
      CI_API_V4_URL: this.url,
      CI_PROJECT_ID: 7,
      CI_JOB_TOKEN: "job-token",
      CI_PIPELINE_ID: pipeline.id,
      CI_PIPELINE_CREATED_AT: pipeline.created_at,
      CI_PIPELINE_SOURCE: before ? "push" : "web",
      CI_COMMIT_SHA: after,
      CI_COMMIT_BEFORE_SHA: before ?? "0".repeat(40),
      GITLAB_USER_ID: again ?? actor,
      GATEFOLD_GITLAB_TOKEN: "read-token",
    };
    const {
      variables,
      before_script: [, ...afterInstall],
    } = file[".gatefold"];
    let log = "";
    for (const job of jobs.map((name) => file[name])) {
      const script = ["set -o pipefail", ...afterInstall, ...job.script].join("\n");
      const env = { ...variables, ...job.variables, ...runner, scratch: temporaryFolder(), ...more };
      const deployable = { status: "running", tag: false, user: { id: runner.GITLAB_USER_ID }, pipeline };
      const deployment = { status: "running", sha: after, created_at: new Date().toISOString(), deployable };
      if (job.environment) this.deployments.unshift(Object.assign(deployment, { environment: job.environment }));
      const result = await this.bash(script, this.checkOut(after), env);
      deployment.status = deployable.status = result.status === 0 ? "success" : "failed";
      log += result.log;
      if (result.status !== 0) return { status: result.status, log };
    }
    return { status: 0, log };
  }
}
