import { test } from "uvu";
import * as assert from "uvu/assert";
import { listedUser } from "../../dist/policy/review/actor.js";
import { reviewChange } from "../../dist/policy/review/review-change.js";
import { formatViolation } from "../../dist/policy/review/violation.js";
import { DIALECT_CHANGES } from "../support/dialect-changes.js";
import { page } from "../support/files.js";
import { moving, treeOf } from "../support/trees.js";

const comment = (author, text = "Yes.") => page(`author: ${author}\ndate: 2025-03-01T09:30:00Z`, text);
const SECTION = "::: only hr\nThe bonus pool is nine.\n![](bonus.png)\n%% ask the board %%\n:::\n";
const NEWS = `Open day is Friday.\n\n${SECTION}\nBring cake.\n`;
const PAY = "The bands for next year are set by the board in March, and they go out in April.\n![](bands.png)\n";

const WIKI = {
  "gatefold.yml": "admins: [root]\nacl: {read: everyone, write: staff}\nignore: [Templates/**]\n",
  "_users.yml": "root: {}\nana: {emails: [ana@example.com]}\nben: {}\ncy: {}\nhal: {}\nold: {disabled: true}\n",
  "_groups/staff.yml": 'members: [ben, hr]\nemails: ["*@staff.example"]\n',
  "_groups/hr.yml": "members: [ana, hal]\nowners: [hal]\n",
  "Home.md": "Welcome. ![](img/logo.png)\n",
  "Waiting.md": "Nothing yet. ![](img/plan.png)\n",
  "News.md": NEWS,
  "Vault.md": page("acl: {read: [hr]}", "![](img/door.png)"),
  "Fixed.md": page("acl: {delete: nobody, rename: nobody, upload: nobody, comment: nobody}", "Stays put."),
  "Mine.md": page("owner: ben\nacl: {read: [staff]}"),
  "Plan.md": page("owner: ben\ndraft: true", "![](Plan/a.png)"),
  "Plan/a.png": "a",
  "Managed.md": page("acl: {admin: [ben]}", NEWS),
  "Team.md": page("owner: ben", "The team."),
  "Team/Notes.md": "Notes of the team.\n",
  "Templates/Day.md": "{{date}}\n",
  "hr/_acl.yml": "read: [hr]\nwrite: [hr]\nadmin: [hal]\n",
  "hr/Pay.md": PAY,
  "hr/bands.png": "bands",
  "hr/spare.xlsx": "spare",
  "bonus.png": "bonus",
  "img/logo.png": "logo",
  "img/door.png": "door",
  "img/spare.png": "unused",
  "_comments/Team/1.md": comment("ana"),
  "_comments/Vault/1.md": comment("ana"),
};
const move = (...pairs) => moving(WIKI, ...pairs);
const news = (from, to) => ({ "News.md": NEWS.replace(from, to) });
const guest = { name: null, emails: ["Kim@staff.example"], trusted: false };

/** Each row: what happens, who does it, the change, and each violation as its file and the right or code. */
const NATIVE = [
  ["a writer edits", "ben", { "Home.md": "Hello. ![](img/logo.png)" }],
  ["a reader edits", "cy", { "Home.md": "Hello." }, "Home.md write"],
  ["a stranger edits", "eve", { "Home.md": "Hello." }, "_users.yml unknown-person"],
  ["a disabled user edits", "old", { "Home.md": "Hello." }, "_users.yml unknown-person"],
  ["the anonymous visitor edits", null, { "Home.md": "Hello." }, "Home.md write"],
  ["someone known by address edits", guest, { "Home.md": "Hello." }],
  ["a writer edits what they cannot read", "ben", { "Vault.md": page("acl: {read: [hr]}") }, "Vault.md read"],
  ["a writer adds", "ben", { "New.md": "New." }],
  ["a writer adds to a closed folder", "ben", { "HR/New.md": "New." }, "HR/New.md create"],
  ["a reader edits an ignored page", "cy", { "Templates/Day.md": "x" }, "Templates/Day.md write"],
  ["a writer removes", "ben", { "Waiting.md": null }],
  ["removing takes delete", "ben", { "Fixed.md": null }, "Fixed.md delete"],
  ["moving takes rename", "ben", move(["Fixed.md", "Loose.md"]), "Loose.md rename"],
  ["a writer moves", "ben", move(["Home.md", "Start.md"])],
  ["a page moves within its folder", "ana", move(["hr/Pay.md", "hr/Bands.md"])],
  ["a page moves out of its folder", "ana", move(["hr/Pay.md", "Pay.md"]), "Pay.md admin"],
  ["it moves out with an edit", "ana", { "hr/Pay.md": null, "Pay.md": PAY.replace("March", "May") }, "Pay.md admin"],
  ["it moves out over another page", "ana", move(["hr/Pay.md", "Waiting.md"]), "Waiting.md admin"],
  [
    "it swaps names with another",
    "ana",
    { "hr/Pay.md": WIKI["Waiting.md"], "Waiting.md": PAY },
    "Waiting.md admin",
    "hr/Pay.md admin",
  ],
  ["a file moves out over another", "ana", move(["hr/spare.xlsx", "img/logo.png"]), "img/logo.png admin"],
  ["its admin moves it out", "hal", move(["hr/Pay.md", "Pay.md"])],
  ["a page moves into a closed folder", "ana", move(["Waiting.md", "hr/Waiting.md"]), "hr/Waiting.md admin"],
  ["the result does not build", "root", { "Home.md": page("alc: [hr]") }, "Home.md near-miss-key"],

  [
    "one joins a group and uses it",
    "ben",
    { "_groups/hr.yml": "members: [ben, ana, hal]", "hr/Pay.md": "x" },
    "_groups/hr.yml admin",
    "hr/Pay.md write",
  ],
  ["its owner edits a group", "hal", { "_groups/hr.yml": "members: [ana, hal, cy]\nowners: [hal]" }],
  ["a writer adds a group", "hal", { "_groups/new.yml": "members: [hal]\nowners: [hal]" }, "_groups/new.yml admin"],
  ...["_users.yml", "gatefold.yml"].map((file) => [
    `a writer edits ${file}`,
    "hal",
    { [file]: `${WIKI[file]}# x\n` },
    `${file} admin`,
  ]),
  ...["_theme/a.css", "_shares.yml", ".github/workflows/a.yml", ".gitattributes", "a\\b.txt", "_comments/a.png"].map(
    (file) => [`a writer adds ${file}`, "hal", { [file]: "" }, `${file} admin`],
  ),
  ["a writer adds a .gitkeep", "ben", { "img/.gitkeep": "" }],
  ["a writer adds a symlink", "ben", { "x.png": { symlink: "hr/bands.png" } }, "x.png admin"],
  ["a site admin changes the settings", "root", { "gatefold.yml": "admins: [ben]" }],
  ["a folder's admin changes its rules", "hal", { "hr/_acl.yml": "read: [staff]" }],
  [
    "a writer narrows a folder",
    "ana",
    { "hr/_acl.yml": "read: [ana]\nwrite: [hr]\nadmin: [hal]" },
    "hr/_acl.yml admin",
  ],
  ["a writer rules an empty folder", "ben", { "new/_acl.yml": "read: [ben]" }, "new/_acl.yml admin"],

  ["a writer restricts a page", "ben", { "Waiting.md": page("acl: [ben]") }, "Waiting.md admin"],
  ["a writer pins the inherited rule", "ben", { "Waiting.md": page("acl: public") }, "Waiting.md admin"],
  ["a writer lays an ACL out anew", "ana", { "Vault.md": page("acl:\n  Read: HR", "![](img/door.png)") }],
  ["a writer takes a page over", "ben", { "Waiting.md": page("owner: ben") }, "Waiting.md admin"],
  ["a writer makes a draft", "ben", { "Waiting.md": page("draft: true") }, "Waiting.md admin"],
  ["a creator names themselves", "ben", { "New.md": page("owner: ben\nacl: {read: [staff]}\ndraft: true") }],
  ["a creator names another", "ben", { "New.md": page("owner: cy") }, "New.md admin"],
  ["a creator names their group", "ben", { "New.md": page("owner: staff") }, "New.md admin"],
  ["a creator widens", "ana", { "hr/New.md": page("owner: ana\nacl: public") }, "hr/New.md admin"],
  ["a creator grants themselves admin", "ben", { "New.md": page("owner: ben\nacl: {admin: [ben]}") }, "New.md admin"],
  ["an owner narrows", "ben", { "Mine.md": page("owner: ben\nacl: {read: [ben, ana]}") }],
  ["an owner widens", "ben", { "Mine.md": page("owner: ben\nacl: {read: [staff, cy]}") }, "Mine.md admin"],
  ["an owner hands over", "ben", { "Mine.md": page("owner: ana\nacl: {read: [staff]}") }, "Mine.md admin"],
  ["an owner lifts a draft, with its picture", "ben", { "Plan.md": page("owner: ben", "![](Plan/a.png)") }],
  [
    "an owner widens behind a draft flag",
    "ben",
    { "Mine.md": page("owner: ben\ndraft: true\nacl: public") },
    "Mine.md admin",
  ],
  ["an owner narrows others' pages below", "ben", { "Team.md": page("owner: ben\nacl: [ben]") }, "Team.md admin"],
  [
    "a new parent page has rules",
    "ana",
    { "img.md": "Pictures.", "Templates.md": "x", "hr.md": page("owner: ana\nacl: {deny: {write: [hal]}}") },
    "hr.md admin",
  ],

  ["a writer edits round a hidden section", "ben", news("Friday", "Monday\n\nor so")],
  ...[
    ["edits", news("nine", "ten")],
    ["edits a comment in", news("the board", "nobody")],
    ["removes", news(SECTION, "")],
    ["reguards", news("only hr", "only ana")],
    ["fences", news(SECTION, `~~~\n${SECTION}~~~\n`)],
    ["comments out", news(SECTION, `<!--\n${SECTION}-->\n`)],
    ["wraps", news(SECTION, `::: only ben\n${SECTION}:::\n`)],
    ["removes the page of", { "News.md": null }],
  ].map(([verb, change]) => [`a writer ${verb} a hidden section`, "ben", change, "News.md read"]),
  [
    "a page's admin edits a hidden section",
    "ben",
    { "Managed.md": WIKI["Managed.md"].replace("nine", "ten") },
    "Managed.md read",
  ],
  ["a page moves with its hidden section", "ben", move(["News.md", "Olds.md"])],
  ["a reader edits a section", "ana", news("nine", "ten")],
  ["a reader removes a section", "ana", news(SECTION, "Something else entirely.\n")],
  ["a reader widens a section", "ana", news(SECTION, "::: only staff\nOther words.\n:::\n"), "News.md admin"],
  [
    "a reader moves a line out of a section",
    "ana",
    news(SECTION, "The bonus pool is nine.\n::: only hr\nx\n:::\n"),
    "News.md admin",
  ],
  ["a reader unguards and rewords", "ana", news(SECTION, "The bonus pool is nine!\n"), "News.md admin"],
  ["a writer adds a section", "ben", { "Waiting.md": "::: only ben\nMine.\n:::\n" }, "Waiting.md admin"],
  [
    "an owner adds a section",
    "ben",
    { "Mine.md": page("owner: ben\nacl: {read: [staff]}", "::: only ben\nText.\n:::") },
  ],

  ["a writer uploads", "ben", { "img/new.png": "new", "Home.md": "![](img/new.png)" }],
  ["a reader uploads", "cy", { "img/new.png": "new" }, "img/new.png upload"],
  ["a writer uploads to a closed folder", "ben", { "hr/new.png": "new" }, "hr/new.png upload"],
  ["a page takes no uploads", "ben", { "n.png": "n", "Fixed.md": `${WIKI["Fixed.md"]}![](n.png)` }, "n.png upload"],
  ["a writer replaces a picture", "ben", { "img/logo.png": "new" }],
  ["a writer replaces a hidden picture", "ben", { "img/door.png": "new" }, "img/door.png read"],
  ["a writer removes a section's picture", "ben", { "bonus.png": null }, "bonus.png read"],
  ["a writer links to a public file", "ben", { "Waiting.md": "![](img/logo.png)" }],
  ["a link gives a file new readers", "ana", { "Home.md": "![](img/door.png)" }, "Home.md admin"],
  ["a link publishes an unused file", "ben", { "Home.md": "![](img/spare.png)" }, "Home.md admin"],
  ["a link cannot pass a folder's rule", "ben", { "Home.md": "![](hr/bands.png)" }],
  ["a file moves out of its folder", "ana", move(["hr/spare.xlsx", "spare.xlsx"]), "spare.xlsx admin"],
  [
    "a waiting link would publish an upload",
    "ana",
    { "img/plan.png": "p", "Vault.md": `${WIKI["Vault.md"]}![](img/plan.png)` },
    "img/plan.png admin",
  ],
  ["it would publish one with no link of its own", "ana", { "img/plan.png": "p" }, "img/plan.png admin"],
  ["the waiting link is meant", "ana", { "img/plan.png": "p", "Waiting.md": "![Plan](img/plan.png)" }],

  ["a writer comments", "ben", { "_comments/Home/2.md": comment("ben") }],
  ["someone known by address comments", guest, { "_comments/Home/2.md": comment("kim@staff.example") }],
  ["commenting takes comment", "ben", { "_comments/Fixed/2.md": comment("ben") }, "_comments/Fixed/2.md comment"],
  ["a comment names another", "ben", { "_comments/Home/2.md": comment("ana") }, "_comments/Home/2.md forged-comment"],
  ["a comment has no date", "ben", { "_comments/Home/2.md": page("author: ben") }, "_comments/Home/2.md bad-comment"],
  [
    "a comment has an ACL",
    "ben",
    { "_comments/Home/2.md": comment("ben\nacl: [hr]") },
    "_comments/Home/2.md bad-comment",
  ],
  ["a comment has no page", "ben", { "_comments/None/2.md": comment("ben") }, "_comments/None/2.md stray-comment"],
  ["its author edits a comment", "ana", { "_comments/Team/1.md": comment("ana", "No.") }],
  [
    "its author gives it to another",
    "ana",
    { "_comments/Team/1.md": comment("ben") },
    "_comments/Team/1.md forged-comment",
  ],
  ["another removes a comment", "ben", { "_comments/Team/1.md": null }, "_comments/Team/1.md admin"],
  ["comments go with their page", "ben", { "Team.md": null, "_comments/Team/1.md": null }],
  [
    "comments move with their page",
    "ben",
    move(["Team.md", "Crew.md"], ["_comments/Team/1.md", "_comments/Crew/1.md"]),
  ],
  [
    "a move drops the comments",
    "ben",
    { ...move(["Team.md", "Crew.md"]), "_comments/Team/1.md": null },
    "_comments/Team/1.md admin",
  ],
  ["even an admin leaves no comments behind", "root", { "Vault.md": null }, "_comments/Vault/1.md stray-comment"],
  [
    "a comment moves to another page",
    "hal",
    move(["_comments/Vault/1.md", "_comments/Home/1.md"]),
    "_comments/Home/1.md forged-comment",
    "_comments/Vault/1.md admin",
  ],
];

async function violations(base, who, change) {
  return reviewChange(treeOf(base), treeOf({ ...base, ...change }), typeof who === "string" ? listedUser(who) : who);
}

function table(title, base, rows) {
  for (const [name, who, change, ...expected] of rows) {
    test(`${title}: ${name}: ${expected.length > 0 ? "refused" : "accepted"}`, async () => {
      const found = await violations(base, who, change);
      const brief = found.map(({ file, right, code }) => `${file} ${right ?? code}`);
      assert.equal(brief, expected, `${title}: ${name}\n${found.map(formatViolation).join("\n")}`);
    });
  }
}

table("native", WIKI, NATIVE);
for (const [dialect, [base, rows]] of Object.entries(DIALECT_CHANGES)) table(dialect, base, rows);

for (const hidden of ["", "\n::: only hr\nPay.\n:::\n"]) {
  table(`a page with ${hidden ? "a" : "no"} hidden section`, { ...WIKI, "Open.md": `Open.\n${hidden}` }, [
    ["an outsider adds one", "ben", { "Open.md": `Open.\n${hidden}\n::: only hr\nNew.\n:::\n` }, "Open.md admin"],
  ]);
}

const KEPT = "owner: hal\nacl: {admin: [ana]}";
table("a page with an admin of its own", { ...WIKI, "hr/Kept.md": page(KEPT) }, [
  ["its owner makes it a draft", "hal", { "hr/Kept.md": page(`${KEPT}\ndraft: true`) }],
]);

table("left-over comments", { ...WIKI, "_comments/Gone/1.md": comment("ana") }, [
  ["an unrelated edit", "ben", { "Home.md": "x" }],
  ["a new page would show them", "ben", { "Gone.md": "x" }, "_comments/Gone/1.md stray-comment"],
  ["a new page clears them", "ben", { "Gone.md": "x", "_comments/Gone/1.md": null }],
]);

table("a rule file that is a symlink", { ...WIKI, "x/_acl.yml": { symlink: "../x.txt" }, "x.txt": "read: [hr]" }, [
  ["a writer edits its target", "ben", { "x.txt": "read: everyone" }, "x/_acl.yml admin"],
]);

table("rules with an error", { ...WIKI, "hr/_acl.yml": "reed: [hr]" }, [
  ["a writer mends them", "ben", { "hr/_acl.yml": null }, "hr/_acl.yml admin"],
  ["a site admin mends them", "root", { "hr/_acl.yml": "read: [hr]" }],
]);

const share = (id, what) => `${id}: {${what}, hash: "${id.repeat(64)}", expires: 2099-01-01T00:00:00Z}\n`;
const SHARED = {
  ...WIKI,
  "_shares.yml": share("a", "folder: out") + share("b", "page: Own") + share("c", "page: Gone"),
  "Own.md": page("owner: ben\nacl: [staff]", NEWS),
  "out/_acl.yml": "read: [hr]",
  "out/A.md": "A.",
  "Ours.md": page("owner: ana\nacl: {read: [hr], write: [hr]}"),
};
table("shares", SHARED, [
  ["a new page where an old link leads", "ben", { "Gone.md": "New." }, "Gone.md admin"],
  ["an owner moves a page under a link", "ana", moving(SHARED, ["Ours.md", "out/Ours.md"]), "out/Ours.md admin"],
  [
    "an owner narrows a shared page with a hidden section",
    "ben",
    { "Own.md": page("owner: ben\nacl: [ben, hr]", NEWS) },
  ],
]);

test("a violation names the file, the right and the rule", async () => {
  const found = await violations(WIKI, "ben", { "hr/Pay.md": "x" });
  assert.is(
    found.map(formatViolation).join(),
    "hr/Pay.md:1: refused: editing this page needs `write`, which ben does not have [missing-right]\n" +
      "  rule: hr/_acl.yml:2: write: hr\n" +
      "  fix: undo this, or ask someone who has `write` to do it",
  );
  assert.ok(found[0].secret);
});

test.run();
