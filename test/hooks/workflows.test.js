// The workflows' own scripts run here against real git. A script stands in for gh, and answers as GitHub's API would.

import { chmodSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { withPerson } from "../../dist/format/commit-trailer.js";
import { Gitlab, SOURCE } from "../support/ci-hosts.js";
import { GATEFOLD, gatefold, run } from "../support/cli.js";
import { ROOT, temporaryFolder, writeFiles } from "../support/files.js";
import { commit, GIT_ENV, git, repository } from "../support/git.js";
import { inProcess } from "../support/in-process.js";
import { findProgram, needs } from "../support/needs.js";

const [ROOT_ID, ANA, BEN] = ["1", "2", "3"];
const origin = repository({
  "my wiki/gatefold.yml": "admins: [root]\nacl: {read: everyone, write: signed-in}\n",
  "my wiki/_users.yml": "root: {logins: {github: 1}}\nana: {logins: {github: 2}}\nben: {logins: {github: 3}}\n",
  "my wiki/Home.md": "Hello.",
  "my wiki/hr/_acl.yml": "read: [ana]",
  "my wiki/hr/Pay.md": "Pay.",
});
const fileOf = (name) =>
  name === "released"
    ? join(ROOT, "test/hooks/released-deploy.yml")
    : join(origin, `.github/workflows/gatefold-${name}.yml`);
const workflow = (name) => parse(readFileSync(fileOf(name), "utf8"));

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

/** A repository that the wiki mounts, with the workflows for that. */
async function mounted(host) {
  const cwd = repository({ "_acl.yml": "read: [ana]\nwrite: [ana]\n", "Pay.md": "Pay." });
  const flags = [`--${host}`, SOURCE, "--outer", "https://git.example/acme/wiki.git#main", "--mount", "hr"];
  assert.is((await inProcess(["init", ...flags], { cwd })).status, 0);
  assert.not.ok(existsSync(join(cwd, "gatefold.yml")));
  return cwd;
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
  for (const [cwd, files] of [
    [origin, 3],
    [await mounted("github"), 2],
  ]) {
    const { status, stdout, stderr } = await run(["actionlint", "-verbose"], { cwd });
    assert.is(status, 0, stdout);
    assert.match(stderr, `Found 0 errors in ${files} files`);
  }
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

withJq(
  "the deploy that the release wrote judges each push as its pusher, and a refused one blocks it until it is undone",
  async () => {
    const activity = [];
    const push = (id, files) =>
      activity.unshift({ before: activity[0]?.after ?? first, after: commit(origin, files), actor: { id } });
    const deploy = (event, ACTOR = activity[0].actor.id) =>
      step("released", "deploy", "Guard", {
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
    assert.match(
      blocked.stderr,
      /hr\/Pay.md:1: refused: in the push of \w+ by github:3, editing this page needs `read`/,
    );
    assert.is((await deploy("workflow_dispatch", BEN)).status, 1);

    push(BEN, { "my wiki/hr/Pay.md": "More." });
    assert.is((await deploy("push")).stdout, "Accepted.\n");
  },
);

test("init asks for `admins` only where the settings lack them, and doctor names the secrets that init does", async () => {
  const [fresh, adopted] = [repository({}), repository({ "gatefold.yml": "title: Wiki\n" })];
  const asks = async (cwd) =>
    (await inProcess(["init", "--strict", "--github", SOURCE], { cwd })).stdout.includes("named `admins`");
  assert.equal([await asks(fresh), await asks(adopted)], [false, true]);
  assert.match((await inProcess(["doctor"], { cwd: fresh })).stdout, "CLOUDFLARE_ACCOUNT_ID and GATEFOLD_SECRET");
});

test("the deploy names each secret that the settings need", async () => {
  const cwd = repository({ "gatefold.yml": "providers:\n  my-sso: {type: google, client_id: x, allow: everyone}\n" });
  await inProcess(["init", "--github", SOURCE], { cwd });
  const { steps } = parse(readFileSync(join(cwd, ".github/workflows/gatefold-deploy.yml"), "utf8")).jobs.deploy;
  for (const name of ["MY_SSO", "EDITING", "MAIL"].map((each) => `GATEFOLD_${each}_SECRET`))
    assert.is(steps.at(-1).env[name], `\${{ secrets.${name} }}`);
});

test("the deploy fetches the files of Git LFS if there are any, and goes on if it cannot", async () => {
  writeFiles({ "git-lfs": '#!/bin/sh\necho "lfs $1"\n[ "$1" = install ]\n' }, bin);
  chmodSync(join(bin, "git-lfs"), 0o755);
  assert.is((await step("deploy", "deploy", "Fetch large files")).stdout, "");
  commit(origin, { "my wiki/.gitattributes": "*.png filter=lfs -text\n" });
  const { status, stdout } = await step("deploy", "deploy", "Fetch large files");
  assert.is(status, 0);
  assert.match(stdout, /lfs pull\n::warning::/);
});

test("a mount's workflows judge a proposal by the wiki's users, and start the wiki's deploy", async () => {
  const outer = repository({
    "gatefold.yml": 'admins: [root]\nmounts: {hr: {repo: "https://git.example/acme/hr.git"}}\n',
    "_users.yml": "root: {}\nana: {logins: {github: 2}}\nben: {logins: {github: 3}}\n",
  });
  const cwd = await mounted("github");
  const [base, PROPOSED] = [commit(cwd, {}), commit(cwd, { "Pay.md": "More." })];
  git(cwd, ["remote", "add", "origin", cwd]);
  git(cwd, ["checkout", "-q", base]);
  const read = (folder, file) => parse(readFileSync(join(folder, file), "utf8"));
  const { env, jobs } = read(cwd, ".github/workflows/gatefold-guard.yml");
  const shared = {
    ...env,
    OUTER: outer,
    PROPOSED,
    AUTHOR: ANA,
    GITHUB_SERVER_URL: "https://git.example",
    XDG_CACHE_HOME: temporaryFolder(),
  };
  const guard = (SENDER) =>
    run(["bash", "-e", "-c", jobs.guard.steps.at(-1).run], {
      cwd,
      env: { ...shared, SENDER, PATH: bin + delimiter + process.env.PATH },
    });
  const { status, stdout, stderr } = await guard(BEN);
  assert.equal([status, stdout], [1, "Accepted.\n"], stderr);
  assert.match(stderr, "hr/Pay.md:1: refused");

  const [start] = read(cwd, ".github/workflows/gatefold-publish.yml").jobs.publish.steps;
  assert.equal([start.env.PROJECT, start.env.REF], ["acme/wiki", "main"]);
  assert.equal(read(await mounted("gitlab"), ".gitlab-ci.yml")["gatefold-publish"].trigger, {
    project: "acme/wiki",
    branch: "main",
  });
});

test("GitLab: a merge request is checked, judged as whoever started the job, and gets an access diff", async () => {
  const files = {
    "gatefold.yml": "admins: [root]\n",
    "_users.yml": "root: {logins: {gitlab: 1}}\nben: {logins: {gitlab: 3}}\n",
    "hr/_acl.yml": "read: [root]",
    "hr/Pay.md": "Pay.",
  };
  const host = await new Gitlab().start(files, ["--gitlab", SOURCE]);
  git(host.origin, ["checkout", "-q", "-b", "proposal"]);
  const after = commit(host.origin, { "hr/_acl.yml": "read: everyone" });
  const passed = await host.run(
    { after, actor: ROOT_ID },
    { jobs: ["gatefold-check", "gatefold-guard", "gatefold-access-diff"] },
  );
  assert.is(passed.status, 0, passed.log);
  assert.match(passed.log, /Accepted.*Everyone gains read/s);
  const refused = await host.run({ after, actor: BEN }, { jobs: ["gatefold-guard"] });
  assert.equal([refused.status, refused.log.includes("hr/_acl.yml:1: refused")], [1, true]);
});

test("GitLab: a CI file of the project's own is kept, and Gatefold is installed at its commit", async () => {
  const cwd = repository({ ".gitlab-ci.yml": "lint: {script: [make]}\n" });
  const { stdout } = await inProcess(["init", "--gitlab", SOURCE], { cwd });
  assert.match(stdout, "added `include: [{local: .gitlab/gatefold-ci.yml}]` to your .gitlab-ci.yml");
  assert.is(git(cwd, ["diff"]), "");

  const source = repository({
    "package.json": "{}",
    "package-lock.json": '{"lockfileVersion": 3, "packages": {"": {}}}',
    "bin/gatefold.js": "#!/bin/sh\necho pinned",
  });
  chmodSync(join(source, "bin/gatefold.js"), 0o755);
  const COMMIT = commit(source, {});
  commit(source, { "bin/gatefold.js": "#!/bin/sh\necho later" });
  const [install] = parse(readFileSync(join(cwd, ".gitlab/gatefold-ci.yml"), "utf8"))[".gatefold"].before_script;
  const env = {
    SOURCE: `file://${source}`,
    COMMIT,
    TMPDIR: temporaryFolder(),
    npm_config_offline: "true",
    npm_config_audit: "false",
  };
  assert.match((await run(["bash", "-e", "-c", `${install}\ngatefold`], { cwd, env })).stdout, /pinned\n$/);
});

test("a summary typed in the browser cannot switch the deploy workflow off", () => {
  assert.match(
    withPerson("Hide pay [Skip CI] [ci skip] [no ci]", null),
    /^Hide pay \(Skip CI\) \(ci skip\) \(no ci\)\n/,
  );
});

test.run();
