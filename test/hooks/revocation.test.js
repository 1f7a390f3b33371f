// Nothing but a refused push stops the next deploy, and no old run brings old rules back. Each test goes on from the last.
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { withPerson } from "../../dist/format/commit-trailer.js";
import { Github, Gitlab, SOURCE } from "../support/ci-hosts.js";
import { temporaryFolder } from "../support/files.js";
import { git, repository } from "../support/git.js";

const [ROOT, ANA, BEN] = [1, 2, 3];
const WIKI = {
  "my wiki/gatefold.yml": "admins: [root]\nacl: {read: everyone, write: signed-in}\n",
  "my wiki/_users.yml": ["root", "ana", "ben"]
    .map((name, at) => `${name}: {logins: {github: ${at + 1}, gitlab: ${at + 1}}}\n`)
    .join(""),
  "my wiki/Home.md": "Hello.",
  "my wiki/hr/_acl.yml": "read: [ana, ben]",
  "my wiki/hr/Pay.md": "Pay.",
};
let edits = 0;
const anEdit = () => ({ "my wiki/Home.md": `Edit ${++edits}.` });

for (const [name, Host] of Object.entries({ github: Github, gitlab: Gitlab })) {
  const test = suite(name);
  let host, first, early;
  const deploys = async (event, options) => {
    const { status, log } = await host.run(event, options);
    assert.equal([status, host.live], [0, host.tip], log);
    return log;
  };
  const isBlocked = async (event, message, options) => {
    const { live } = host;
    const { status, log } = await host.run(event, options);
    assert.equal([status, host.live], [1, live], log);
    assert.match(log, message);
    assert.match(log, /no later push will be.*have a site admin deploy by hand: under/s);
    assert.is(log.includes("by hand also publishes what was refused"), live !== undefined);
  };

  test.before(async () => {
    host = await new Host().start(WIKI, ["--input", "my wiki", `--${name}`, SOURCE]);
  });

  test("the first deploy is a site admin's, by hand", async () => {
    await isBlocked(host.push(ROOT, anEdit()), "no earlier deploy");
    await isBlocked(host.byHand(ANA), "deploying by hand is for a site admin");
    first = host.byHand(ROOT);
    await deploys(first);
  });

  test("with every run expired, after a failed proof, and before the host lists it, a revocation is deployed", async () => {
    early = host.push(ANA, anEdit());
    assert.is((await host.run(early, { env: { PROOF_STATUS: 1 } })).status, 1);
    host.lag = 1;
    const log = await deploys(host.push(ROOT, { "my wiki/hr/_acl.yml": "read: [ana]" }));
    assert.match(log, /Before this run, the last accepted commit was [\da-f]{7,}\./);
    host.lag = 0;
  });

  test("an old run does not bring its rules back", async () => {
    await host.run(early, { again: BEN });
    await host.run(first, { again: ROOT });
    if (name === "gitlab") await host.run(early, { again: BEN, jobs: ["gatefold-deploy"] });
    assert.is(host.live, host.tip);
  });

  test("a revocation is deployed although the next push starts no run", async () => {
    const revocation = host.push(ROOT, { "my wiki/hr/_acl.yml": "read: [ana]\nwrite: [ana]" });
    host.push(ANA, anEdit());
    await deploys(revocation);
  });

  test("pushes whose runs never started are each judged as their pusher", async () => {
    host.push(ANA, { "my wiki/hr/Pay.md": "More." });
    host.push(ROOT, { "my wiki/hr/_acl.yml": "read: [ana, root]" });
    await deploys(host.push(BEN, anEdit()));
  });

  test("a refused push blocks an admin's, whatever is forged or run again, until an admin deploys by hand", async () => {
    const refusal = new RegExp(`hr/Pay.md:1: refused: in the push of \\w+ by ${name}:3`);
    host.forge(host.push(BEN, { "my wiki/hr/Pay.md": "Most." }).after);
    await isBlocked(host.push(ROOT, anEdit()), refusal);
    await isBlocked(host.byHand(ANA), refusal);
    if (name === "gitlab") await isBlocked(first, refusal, { again: ROOT, jobs: ["gatefold-deploy"] });
    else {
      await isBlocked(first, refusal, { again: ROOT });
      await isBlocked(host.byHand(ROOT), refusal, { again: BEN });
      await isBlocked(host.byHand(ROOT, { accept: "false" }), refusal);
    }
    await deploys(host.byHand(ROOT));
    await deploys(host.push(BEN, anEdit()));
  });

  test("a refused push that is force-pushed away blocks nothing", async () => {
    const { before } = host.push(BEN, { "my wiki/hr/_acl.yml": "read: everyone" });
    host.push(BEN, before);
    await deploys(host.push(ANA, anEdit()));
  });

  test("an old run does not vouch for a grant that was force-pushed away", async () => {
    const grant = host.push(ROOT, { "my wiki/hr/_acl.yml": "read: [ana, ben]" });
    await deploys(grant);
    await deploys(host.push(ROOT, grant.before));
    await host.run(grant, { again: BEN });
    await isBlocked(host.push(BEN, grant.after), "hr/_acl.yml:1: refused");
    await isBlocked(grant, "hr/_acl.yml:1: refused", { again: ROOT });
    if (name === "gitlab") await isBlocked(grant, "hr/_acl.yml:1: refused", { again: BEN, jobs: ["gatefold-deploy"] });
    host.lag = 1;
    await isBlocked(grant, "unknown-pushes", { again: BEN });
    host.lag = 0;
    host.push(BEN, grant.before);
  });

  test("an admin's old run by hand does not undo a revocation that a later one accepted", async () => {
    const [old, rule] = [host.byHand(ROOT), "my wiki/hr/_acl.yml"];
    await deploys(old);
    const granted = git(host.origin, ["show", `main:${rule}`]);
    host.push(ANA, { [rule]: "read: [root]" });
    await deploys(host.byHand(ROOT));
    host.push(ANA, { [rule]: granted });
    await isBlocked(old, "hr/_acl.yml:1: refused", { again: ROOT, jobs: ["gatefold-deploy"] });
    await deploys(host.byHand(ROOT));
  });

  test("a revert after another change to the file needs a deploy by hand, as the refusal says", async () => {
    host.push(BEN, { "my wiki/hr/Pay.md": "Ben's.\n\nPay." });
    host.push(ANA, { "my wiki/hr/Pay.md": "Ben's.\n\nAna's." });
    await isBlocked(host.push(BEN, { "my wiki/hr/Pay.md": "Ana's." }), "changed again since, that may not be enough");
    await deploys(host.byHand(ROOT));
  });

  test("a push that does not build is not offered a deploy by hand", async () => {
    const typo = host.push(ROOT, { "my wiki/hr/_acl.yml": "raed: [ana]" });
    const { status, log } = await host.run(typo);
    assert.equal([status, log.includes("does not build as it is"), log.includes("by hand")], [1, true, false], log);
    host.push(ROOT, typo.before);
  });

  test("a disabled user's refusal does not ask for the id that they have", async () => {
    const users = WIKI["my wiki/_users.yml"];
    host.push(ROOT, { "my wiki/_users.yml": `${users}dee: {disabled: true, logins: {${name}: 4}}\n` });
    const edit = host.push(4, anEdit());
    await isBlocked(edit, "fix: that account is disabled");
    host.push(ROOT, edit.before);
    await deploys(host.push(ROOT, { "my wiki/_users.yml": users }));
  });

  test("an address that Cloudflare cannot serve is refused, until its pusher mends it", async () => {
    const settings = WIKI["my wiki/gatefold.yml"];
    const typo = host.push(ROOT, { "my wiki/gatefold.yml": `${settings}url: https://docs.acme.workers.dev\n` });
    const refusal = /gatefold.yml:3: refused: .*could stop every deploy: the worker "wiki".*mend it with another push/s;
    await isBlocked(typo, refusal, { env: { WORKER: "wiki", GATEFOLD_WORKER: "wiki" } });
    const mended = host.push(ROOT, { "my wiki/gatefold.yml": `${settings}url: https://wiki.example.com\n` });
    // A deploy with such a warning goes live, and then fails the job so that someone is told. Both hosts run one script.
    const [code, told] = name === "github" ? ["left-out", "published, but"] : ["former-worker", "as a new worker"];
    const { status, log } = await host.run(mended, { env: { DEPLOY_SAYS: `warning: something [${code}]` } });
    assert.equal([status, host.live, log.includes(told)], [1, host.tip, true], log);
    const failing = { MOUNT_TOKEN: "set", GATEFOLD_MOUNT_TOKEN: "set", PROOF_STATUS: 1 };
    assert.match((await host.run(mended, { env: failing })).log, "renew CLOUDFLARE_API_TOKEN");
  });

  if (name === "github") {
    test("an old run that takes the place of a waiting one deploys that one's push", async () => {
      host.push(ROOT, { "my wiki/hr/_acl.yml": "read: [root]" });
      await deploys(early, { again: BEN });
    });

    test("a run on another branch, which would take the place of a waiting one, is in another group", () => {
      assert.match(host.file(".github/workflows/gatefold-deploy.yml").concurrency, /\{\{ github\.ref }}/);
    });

    test("a save in the browser by an account that is not named as the editor's says which variable is missing", async () => {
      const save = host.push(BEN, { "my wiki/hr/Pay.md": "Saved." });
      git(host.origin, ["commit", "-q", "--amend", "-m", withPerson("Edit Pay", { name: "root" })]);
      save.after = host.tip;
      await isBlocked(save, "set the variable GATEFOLD_EDITOR");
      await deploys(save, { again: ROOT, env: { EDITOR_ACCOUNT: "ben" } });
    });

    test("an admin may remove a user whom a mount names", async () => {
      const settings = `${WIKI["my wiki/gatefold.yml"]}mounts: {far: {repo: "${repository({ "_acl.yml": "read: [carl]" })}"}}\n`;
      const users = WIKI["my wiki/_users.yml"];
      host.push(ROOT, { "my wiki/gatefold.yml": settings, "my wiki/_users.yml": `${users}carl: {}\n` });
      await deploys(host.push(ROOT, { "my wiki/_users.yml": users }), { env: { XDG_CACHE_HOME: temporaryFolder() } });
      host.push(ROOT, { "my wiki/gatefold.yml": WIKI["my wiki/gatefold.yml"] });
    });

    test("after an upgrade, it judges from the last run of the release's workflow", async () => {
      Object.assign(host, { deployments: [], runs: [{ event: "push", head_sha: host.tip }] });
      await deploys(host.push(ANA, anEdit()));
    });
  } else {
    test("a job that leaves its push to a newer pipeline does not pass, since that one may not deploy", async () => {
      const [older, newer] = [host.push(ROOT, anEdit()), host.push(ANA, anEdit())];
      await host.run(newer, { jobs: ["gatefold-accept"] });
      const { status, log } = await host.run(older, { jobs: ["gatefold-deploy"] });
      assert.is(status, host.file(".gitlab-ci.yml")["gatefold-deploy"].allow_failure.exit_codes, log);
      assert.match(log, /deployed nothing.*newest pipeline/s);
      await deploys(newer, { jobs: ["gatefold-deploy"] });
    });

    test("a push of many branches, which the events do not describe, is deployed", async () => {
      await deploys(Object.assign(host.push(ANA, anEdit()), { isBulk: true }));
    });

    test("with its token expired or missing, a push is still judged and deployed", async () => {
      const log = await deploys(host.push(ROOT, anEdit()), { env: { GATEFOLD_GITLAB_TOKEN: "expired" } });
      assert.match(log, "answered 401\n  fix: renew GATEFOLD_GITLAB_TOKEN");
      const unset = await deploys(host.push(ROOT, anEdit()), { env: { GATEFOLD_GITLAB_TOKEN: "" } });
      assert.match(unset, "GATEFOLD_GITLAB_TOKEN is not set\n  fix: put an access token");
    });

    test("an admin who tries a refused pipeline again does not accept it", async () => {
      const grant = host.push(BEN, { "my wiki/hr/_acl.yml": "read: everyone" });
      for (const event of [grant, host.byHand(BEN)]) {
        await isBlocked(event, "hr/_acl.yml:1: refused");
        await isBlocked(event, "refused", { again: ROOT, env: { GATEFOLD_GITLAB_TOKEN: "expired" } });
        await isBlocked(event, "hr/_acl.yml:1: refused", { again: ROOT });
      }
    });
  }

  test.run();
}
