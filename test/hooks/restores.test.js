// The guard verifies the commit that a restore names, and finds for itself what a page showed before.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { reviewRefUpdates } from "../../dist/hooks/pre-receive.js";
import { page } from "../support/files.js";
import { commit, GIT_ENV, git, repository } from "../support/git.js";

Object.assign(process.env, GIT_ENV);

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
const folder = repository(
  inContent({
    "gatefold.yml": "admins: [root]\nacl: {read: everyone, write: signed-in}\n",
    "_users.yml": "root: {}\nana: {}\nben: {}\ncy: {}\n",
    "hr/_acl.yml": "read: [ana]\nwrite: [ana]\n",
    "Open.md": PICTURE,
    "img/a.png": "a picture",
    ...PLAN,
  }),
);
const first = git(folder, ["rev-parse", "HEAD"]);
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
  const update = `${tip} ${git(folder, ["rev-parse", "HEAD"])} refs/heads/main`;
  const violations = await reviewRefUpdates({ folder }, update, { name: who }, { branch: "main" });
  return violations.map(({ cause }) => cause).join("\n");
}

const widened = () => deletePlan() && change({ "hr/_acl.yml": "read: [ana, cy]\nwrite: [ana]\n" });
const wipe = () => change({ "Open.md": OPEN });
const retype = (file = "Open.md") => change({ [file]: PICTURE });
const FORGED = {
  "hr/Memo.md": page("acl: {read: everyone, write: [ben]}", "From the board."),
  "_comments/hr/Memo/1.md": comment("root"),
};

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

test.run();
