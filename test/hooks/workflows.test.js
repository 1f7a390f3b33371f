// The workflows' own scripts run here against real git. A script stands in for gh, and answers as GitHub's API would.

import { chmodSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { withPerson } from "../../dist/format/commit-trailer.js";
import { GATEFOLD, gatefold, run } from "../support/cli.js";
import { temporaryFolder, writeFiles } from "../support/files.js";
import { commit, GIT_ENV, git, repository } from "../support/git.js";
import { findProgram, needs } from "../support/needs.js";

const SOURCE = `https://git.example/gatefold.git#${"a".repeat(40)}`;
const [ROOT_ID, ANA, BEN] = ["1", "2", "3"];
const origin = repository({
  "my wiki/gatefold.yml": "admins: [root]\nacl: {read: everyone, write: signed-in}\n",
  "my wiki/_users.yml": "root: {logins: {github: 1}}\nana: {logins: {github: 2}}\nben: {logins: {github: 3}}\n",
  "my wiki/Home.md": "Hello.",
  "my wiki/hr/_acl.yml": "read: [ana]",
  "my wiki/hr/Pay.md": "Pay.",
});
const workflow = (name) => parse(readFileSync(join(origin, `.github/workflows/gatefold-${name}.yml`), "utf8"));

const bin = writeFiles({
  gh: `#!/bin/sh
case "$*" in
  *"--method P"*) echo "$*" > "$RUNNER_TEMP/posted"; exit ;;
  *runs*) answer=$RUNS ;;
  *activity*) answer=$ACTIVITY ;;
  *comments*) answer=$COMMENTS ;;
esac
for filter; do :; done
echo "$answer" | jq -r "$filter"
`,
});
chmodSync(join(bin, "gh"), 0o755);
symlinkSync(GATEFOLD[1], join(bin, "gatefold"));

/** Runs a step in a fresh clone of the published branch. */
async function step(file, job, name, given) {
  const { env: shared, jobs } = workflow(file);
  const [cwd, temp] = [temporaryFolder(), temporaryFolder()];
  git(cwd, ["clone", "-q", "--single-branch", "-b", "main", `file://${origin}`, "."]);
  const runner = {
    RUNNER_TEMP: temp,
    GITHUB_ENV: join(temp, "env"),
    GITHUB_REPOSITORY: "acme/wiki",
    GITHUB_REF: "refs/heads/main",
  };
  const env = { ...shared, ...GIT_ENV, ...runner, ...given, PATH: bin + delimiter + process.env.PATH };
  const script = jobs[job].steps.find((each) => each.name === name).run;
  return { temp, ...(await run(["bash", "-e", "-c", script], { cwd, env })) };
}

let first;
test.before(async () => {
  const { status, stderr } = await gatefold(["init", "--input", "my wiki", "--github", SOURCE], { cwd: origin });
  assert.is(status, 0, stderr);
  first = commit(origin, {});
});
test.before.each(() => git(origin, ["checkout", "-q", "-B", "main", first]));

needs(
  test,
  findProgram("actionlint"),
  "actionlint is not installed",
)("actionlint passes the workflows", async () => {
  const { status, stdout, stderr } = await run(["actionlint", "-verbose"], { cwd: origin });
  assert.is(status, 0, stdout);
  assert.match(stderr, "Found 0 errors in 3 files");
});

test("nothing of a pull request is checked out, run or spliced into a script, and no job can be skipped", () => {
  const { on, jobs } = workflow("guard");
  assert.equal([on, jobs.guard.permissions], ["pull_request_target", { contents: "read" }]);
  for (const job of Object.values(jobs)) {
    assert.not.ok([job, ...job.steps].some((each) => "if" in each || /\$\{\{/.test(each.run ?? "")));
    assert.match(
      job.steps.find(({ uses }) => uses?.startsWith("actions/checkout")).with.ref,
      /^refs\/heads\/.*env.BRANCH/,
    );
  }
});

test("Gatefold must be pinned to a commit", async () => {
  for (const source of ["gatefold@latest", "https://git.example/gatefold.git#main"]) {
    assert.is((await gatefold(["init", "--github", source])).status, 2);
  }
});

const withJq = needs(test, findProgram("jq"), "jq is not installed");

withJq("a pull request is judged as its author and its last pusher, and gets one comment", async () => {
  git(origin, ["checkout", "-q", "-B", "proposal"]);
  const PROPOSED = commit(origin, {
    "my wiki/hr/_acl.yml": "read: everyone",
    ".github/workflows/gatefold-guard.yml": "",
  });
  git(origin, ["checkout", "-q", "main"]);
  const pushedByBen = await step("guard", "guard", "Guard", { PROPOSED, AUTHOR: ROOT_ID, SENDER: BEN });
  assert.equal([pushedByBen.status, pushedByBen.stdout], [1, "Accepted.\n"]);
  assert.match(pushedByBen.stderr, /hr\/_acl.yml:1: refused.*gatefold-guard.yml: refused/s);

  const comments = ["ben", "github-actions[bot]", "ben"].map((login, id) => ({
    id,
    user: { login },
    body: "<!-- gatefold diff -->",
  }));
  const { temp, stderr } = await step("guard", "access-diff", "Comment", {
    PROPOSED,
    NUMBER: "5",
    COMMENTS: JSON.stringify(comments),
  });
  assert.match(readFileSync(join(temp, "posted"), "utf8"), "PATCH repos/acme/wiki/issues/comments/1 ", stderr);
  assert.match(readFileSync(join(temp, "diff.md"), "utf8"), "Everyone gains read on the page `hr/Pay`");
});

withJq("a deploy judges each push as its pusher, and a refused one blocks it until it is undone", async () => {
  const activity = [];
  const push = (id, files) =>
    activity.unshift({ before: activity[0]?.after ?? first, after: commit(origin, files), actor: { id } });
  const deploy = (event, ACTOR = activity[0].actor.id) =>
    step("deploy", "deploy", "Guard", {
      GITHUB_EVENT_NAME: event,
      GITHUB_SHA: activity[0].after,
      BEFORE: activity[0].before,
      ACTOR,
      RUNS: JSON.stringify({
        workflow_runs: [
          { event: "pull_request", head_sha: activity[0].after },
          { event: "push", head_sha: first },
        ],
      }),
      // GitHub's own list may not have the last push yet.
      ACTIVITY: JSON.stringify(activity.slice(1)),
    });
  push(ANA, { "my wiki/hr/Pay.md": "More." });
  push(BEN, { "my wiki/hr/Pay.md": "Most." });
  push(ROOT_ID, { "my wiki/Home.md": "Hi." });
  const blocked = await deploy("push");
  assert.is(blocked.status, 1);
  assert.match(blocked.stderr, /hr\/Pay.md:1: refused: in the push of \w+ by github:3, editing this page needs `read`/);
  assert.is((await deploy("workflow_dispatch", BEN)).status, 1);

  push(BEN, { "my wiki/hr/Pay.md": "More." });
  assert.is((await deploy("push")).stdout, "Accepted.\n");
});

test("a summary typed in the browser cannot switch the deploy workflow off", () => {
  assert.match(
    withPerson("Hide pay [Skip CI] [ci skip] [no ci]", null),
    /^Hide pay \(Skip CI\) \(ci skip\) \(no ci\)\n/,
  );
});

test.run();
