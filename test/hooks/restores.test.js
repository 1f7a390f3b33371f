// The guard verifies the commit that a restore names, and finds for itself what a page showed before.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { asMounted } from "../../dist/hooks/mounts.js";
import { reviewRefUpdates } from "../../dist/hooks/pre-receive.js";
import { reviewPushLog } from "../../dist/hooks/push-log.js";
import { PushReview } from "../../dist/hooks/review-push.js";
import { WikiRepository } from "../../dist/system/git/wiki-repository.js";
import { page, temporaryFolder } from "../support/files.js";
import { commit, GIT_ENV, git, repository } from "../support/git.js";
import { remote } from "../support/remotes.js";

Object.assign(process.env, GIT_ENV, { XDG_CACHE_HOME: temporaryFolder() });

const inContent = (files) => Object.fromEntries(Object.entries(files).map(([path, text]) => [`content/${path}`, text]));
const gone = (files) => Object.fromEntries(Object.keys(files).map((path) => [path, null]));
const comment = (author) => page(`author: ${author}\ndate: 2026-01-01T00:00:00Z`, "Agreed.");
/** Ben may delete it, and could neither create it, nor write its rules or its comment. */
const PLAN = {
  "hr/Plan.md": page(
    "acl: {read: [ana, ben, inherit], write: [ben]}",
    "The plan for the coming year.\n\n![](Plan/map.png)",
  ),
  "hr/Plan/map.png": "a map",
  "_comments/hr/Plan/1.md": comment("ana"),
};
const OPEN = "A page that everyone reads, and that is long enough to follow.\n";
const PICTURE = `${OPEN}\n![](/img/a.png)\n`;
const USERS = "root: {}\nana: {}\nben: {}\ncy: {}\n";
const folder = repository(
  inContent({
    "gatefold.yml": "admins: [root]\nacl: {read: everyone, write: signed-in}\n",
    "_users.yml": USERS,
    "hr/_acl.yml": "read: [ana]\nwrite: [ana]\n",
    "Open.md": PICTURE,
    "img/a.png": "a picture",
    "img/pay.png": "quince",
    ...PLAN,
  }),
);
const first = git(folder, ["rev-parse", "HEAD"]);
const wiki = new WikiRepository({ folder }, "content/");
const change = (files, message = "Change") => commit(folder, inContent(files), { message });
const restore = (files, earlier) => change(files, `Restore\n\nGatefold-Restores: ${earlier}`);
const deletePlan = () => change(gone(PLAN));

/** `before` makes what the branch has, and `push` what is pushed to it, given what `before` returned. */
async function objections(who, before, push) {
  git(folder, ["checkout", "-q", "-f", "-B", "main", first]);
  const given = before();
  const tip = git(folder, ["rev-parse", "HEAD"]);
  git(folder, ["checkout", "-q", "--detach"]);
  push(given);
  const [head, pusher] = [git(folder, ["rev-parse", "HEAD"]), { name: who }];
  const violations = await reviewRefUpdates({ folder }, `${tip} ${head} refs/heads/main`, pusher, { branch: "main" });
  if (git(folder, ["rev-list", "--count", `${tip}..${head}`]) !== "1") {
    const push = { before: tip, after: head, pusher };
    assert.equal(await new PushReview(wiki, push, {}).ofWhole(), violations, "`guard` agrees with the hook");
    const inCi = await reviewPushLog(wiki, tip, head, [push], {});
    assert.is(inCi.length > 0, violations.length > 0, "CI agrees with the hook");
  }
  return violations.map(({ cause }) => cause).join("\n");
}

const widened = () => deletePlan() && change({ "hr/_acl.yml": "read: [ana, cy]\nwrite: [ana]\n" });
const wipe = () => change({ "Open.md": OPEN });
const retype = (file = "Open.md") => change({ [file]: PICTURE });
const FORGED = {
  "hr/Memo.md": page("acl: {read: everyone, write: [ben]}", "From the board."),
  "_comments/hr/Memo/1.md": comment("root"),
};

const SEIZED = { "hr/Memo.md": page("acl: {read: everyone, write: [ben], admin: [ben]}", "From the board.") };

const CASES = [
  ["a restore that names the commit", "ben", deletePlan, () => restore(PLAN, first)],
  ["`git revert` of a deletion", "ben", deletePlan, (id) => git(folder, ["revert", "--no-edit", id])],
  ["the same files with no commit named", "ben", deletePlan, () => change(PLAN), /adding this page needs/],
  ["a commit that does not exist", "ben", deletePlan, () => restore(PLAN, "0".repeat(40)), /adding this page needs/],
  [
    "someone who could not delete it",
    "ana",
    deletePlan,
    () => restore(PLAN, first),
    /restoring this page needs `delete`/,
  ],
  [
    "other text",
    "ben",
    deletePlan,
    () => restore({ ...PLAN, "hr/Plan.md": `${PLAN["hr/Plan.md"]}More.\n` }, first),
    /adding this page needs/,
  ],
  [
    "a comment that it never had",
    "ben",
    deletePlan,
    () => restore({ ...PLAN, "_comments/hr/Plan/2.md": comment("root") }, first),
    /names "root" as its author/,
  ],
  [
    "a folder that has been opened since",
    "ben",
    widened,
    () => restore(PLAN, first),
    /cy could not read before, needs `admin`/,
  ],
  ["the same by `git revert`", "ben", widened, () => git(folder, ["revert", "--no-edit", "HEAD~"]), /needs `admin`/],
  [
    "an older state than the last",
    "ben",
    () => change({ "hr/Plan.md": PLAN["hr/Plan.md"].replace("ana, ben, inherit", "ben") }) && deletePlan(),
    () => restore(PLAN, first),
    /adding this page needs/,
  ],
  [
    "a deletion that has been taken back",
    "ben",
    () => deletePlan() && change(PLAN) && change({ "hr/Plan.md": page("acl: {read: [root]}", "") }) && deletePlan(),
    () => restore(PLAN, first),
    /adding this page needs/,
  ],
  [
    "a page that moved to a closed folder",
    "ben",
    () => [wipe(), change({ "Open.md": null, "hr/Open.md": OPEN })],
    ([earlier]) => restore({ "Open.md": OPEN }, earlier),
    /showing text from the page "hr\/Open.md"/,
  ],
  [
    "a commit of the same push",
    "ben",
    () => {},
    () => {
      const forged = change(FORGED);
      change(gone(FORGED));
      restore(FORGED, forged);
    },
    /adding this page needs/,
  ],
  [
    "a push that leaves such a page to restore later",
    "ben",
    () => {},
    () => change(FORGED) && change(gone(FORGED)),
    /could then be restored/,
  ],
  [
    "the same for someone else to restore",
    "ben",
    () => {},
    () => change({ "hr/Memo.md": page("acl: {read: everyone, write: [cy]}", "") }) && change({ "hr/Memo.md": null }),
    /could then be restored/,
  ],
  [
    "the same with a user who is gone again",
    "ben",
    () => {},
    () => {
      change({ "hr/Memo.md": page("acl: {read: [ben, eve], write: [ben]}", ""), "_users.yml": `${USERS}eve: {}\n` });
      change({ "hr/Memo.md": null, "_users.yml": USERS });
    },
    /could then be restored/,
  ],
  [
    "a push that forges a comment, and deletes its page",
    "ben",
    () => {},
    () =>
      change({ "_comments/hr/Plan/2.md": comment("root") }) && change(gone({ ...PLAN, "_comments/hr/Plan/2.md": "" })),
    /could then be restored/,
  ],
  [
    "a restore from a commit that did not build, of a page that makes them its admin",
    "ben",
    () => [change({ ...SEIZED, "Bad.md": "::: only nobody-here\n" }), change(gone({ ...SEIZED, "Bad.md": "" }))],
    ([earlier]) => restore(SEIZED, earlier),
    /did not build is for a site admin/,
  ],
  [
    "a link that one commit adds and the next removes",
    "cy",
    () => {},
    () => change({ "Open.md": `${PICTURE}![](/img/pay.png)\n` }) && retype(),
    /could then be restored or put back/,
  ],
  [
    "a link that one commit adds and the next turns into code",
    "cy",
    () => {},
    () => change({ "Open.md": "\n![](/img/pay.png)\n" }) && change({ "Open.md": "~~~\n![](/img/pay.png)\n~~~\n" }),
    /could then be restored or put back/,
  ],
  [
    "an edit, and then a picture that is taken out",
    "cy",
    () => {},
    () => change({ "Open.md": `${PICTURE}More.\n` }) && wipe(),
  ],
  [
    "a merge of the published branch, which has deleted a page and a picture",
    "cy",
    () => deletePlan() && wipe(),
    (tip) => {
      git(folder, ["checkout", "-q", first]);
      change({ "Other.md": "Other.\n" });
      git(folder, ["merge", "-q", "--no-edit", tip]);
    },
  ],
  [
    "a page that was added by mistake, and that they could not restore",
    "ben",
    () => {},
    () => change({ "hr/Oops.md": "Oops.\n" }) && change({ "hr/Oops.md": null }),
  ],
  [
    "an edit and a deletion in one push",
    "ben",
    () => {},
    () => change({ "hr/Plan.md": `${PLAN["hr/Plan.md"]}More.\n` }) && deletePlan(),
  ],
  ["a link that is typed again", "cy", wipe, () => retype()],
  [
    "the same after a rename",
    "cy",
    () => wipe() && change({ "Open.md": null, "Wide.md": OPEN }),
    () => retype("Wide.md"),
  ],
  ["the same after a restore", "cy", () => wipe() && change({ "Open.md": null }) && wipe(), () => retype()],
  [
    "the same on a new page of that name",
    "cy",
    () => change({ "Open.md": null }) && change({ "Open.md": "New.\n" }),
    () => retype(),
    /needs `admin`/,
  ],
  ["the same on another page", "cy", wipe, () => retype("Other.md"), /needs `admin`/],
  [
    "the same once the file has other bytes",
    "cy",
    () => wipe() && change({ "img/a.png": "quince" }),
    () => retype(),
    /needs `admin`/,
  ],
  [
    "the same once the file has gone to a closed page",
    "cy",
    () => change({ "Open.md": OPEN, "hr/Pay.md": "![](/img/a.png)\n" }),
    () => retype(),
    /needs `admin`/,
  ],
  [
    "the same once the page has been opened",
    "cy",
    () => change({ "Open.md": page("acl: {read: [cy]}", PICTURE) }) && wipe(),
    () => retype(),
    /needs `admin`/,
  ],
  [
    "a link in a commit that did not build",
    "cy",
    () =>
      change({ "Open.md": `${OPEN}![](/b.png)\n`, "b.png": "quince", "Bad.md": "::: only nobody-here\n" }) &&
      change({ "Open.md": OPEN, "Bad.md": null }),
    () => change({ "Open.md": `${OPEN}![](/b.png)\n` }),
    /needs `admin`/,
  ],
];

for (const [name, who, before, push, refusal] of CASES) {
  test(`${name} is ${refusal ? "refused" : "accepted"}`, async () => {
    const causes = await objections(who, before, push);
    if (refusal) assert.match(causes, refusal, causes || "it was accepted");
    else assert.is(causes, "");
  });
}

test("a mount's page gets back no link to a file of the outer repository, which its pusher may never have read", async () => {
  const linking = { "Open.md": `${OPEN}![](/pay.png)\n` };
  const inner = repository({ "_acl.yml": "read: everyone\nwrite: signed-in\n", ...linking });
  const outer = remote({
    "gatefold.yml": `admins: [root]\nacl: {read: everyone}\nmounts: {team: {repo: "${inner}"}}\n`,
    "_users.yml": USERS,
    "Pay.md": page("acl: {read: [ana]}", "![](pay.png)"),
    "pay.png": "quince",
  });
  const [tip, head] = [commit(inner, { "Open.md": OPEN }), commit(inner, linking)];
  const options = { outer: outer.address, mount: "team" };
  const push = { before: tip, after: head, pusher: { name: "cy" } };
  const [violation] = await new PushReview(asMounted({ folder: inner }, options), push, options).ofWhole();
  assert.match(violation?.cause ?? "accepted", 'giving "pay.png"');
});

test("in CI, a commit that was refused on the way blocks until it has left the history", async () => {
  git(folder, ["checkout", "-q", "-f", "--detach", first]);
  const log = [];
  const isBlockedAfter = async (name, after) => {
    log.unshift({ before: log[0]?.after ?? first, after, pusher: { name } });
    return (await reviewPushLog(wiki, first, after, log, {})).length > 0;
  };
  const forged = change(FORGED);
  assert.ok(await isBlockedAfter("ben", change(gone(FORGED))));
  assert.ok(await isBlockedAfter("root", change({ "Other.md": "Other.\n" })));
  assert.ok(await isBlockedAfter("ben", restore(FORGED, forged)));
  git(folder, ["checkout", "-q", "-f", "--detach", first]);
  assert.not.ok(await isBlockedAfter("root", change({ "Other.md": "Other words.\n" })));
});

test.run();
