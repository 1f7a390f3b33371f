import { symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { WikiError } from "../../dist/index.js";
import { CREW_WIKI, crewOnly, page, writeFiles } from "../support/files.js";
import { diagnoseBuild } from "../support/real-build.js";
import { brief, diagnose, diagnoseFolder, holders, loadCrewWiki } from "../support/wiki.js";

// The text of P.md, and the line and code of its error.
const pages = [
  [page("acl: [crow]"), 2, "unknown-principal"],
  [page("acl:\n  read:\n    - ana\n    - benn"), 5, "unknown-principal"],
  [page("acl: {deny: {read: [bne]}}"), 2, "unknown-principal"],
  [page("owner: nobody-here"), 2, "unknown-principal"],
  [page("acl: {deny: {read: inherit}}"), 2, "misplaced-principal"],
  [page("acl: {raed: [crew]}"), 2, "unknown-right"],
  [page("acl: {deny: {veiw: [ben]}}"), 2, "unknown-right"],
  [page("acl: crew"), 2, "unknown-acl"],
  [page("acl:"), 2, "no-value"],
  [page("acl: {}"), 2, "no-value"],
  [page("acl:\n  read: #crew"), 3, "no-value"],
  [page('acl: {read: ""}'), 2, "no-value"],
  [page("acl: {read: [[crew]]}"), 2, "wrong-type"],
  [page("draft: maybe"), 2, "wrong-type"],
  [page("published: flase"), 2, "wrong-type"],
  [page("acl: public\nACL: [crew]"), 3, "repeated-key"],
  [page("acl: public\nacl: [crew]"), 3, "bad-yaml"],
  [page("acl: [crew"), 2, "bad-yaml"],
  [page("acl:\n\tread: crew"), 3, "bad-yaml"],
  [page("acl: {read: !ben}"), 2, "bad-yaml"],
  [page("x: &x {acl: [crew]}\n<<: *x"), 3, "bad-yaml"],
  [page("name: {{date}} notes"), 2, "bad-yaml"],
  [page(`x: ${"[".repeat(5000)}${"]".repeat(5000)}`), 2, "bad-yaml"],
  [page("acl:crew"), 2, "bad-front-matter"],
  ["---\nacl: [crew]\nText.", 1, "bad-front-matter"],
  ["---acl: [crew]\n---\n", 1, "bad-front-matter"],
  ["---\ntitle: x\n---x\nacl: [crew]\n---\n", 3, "bad-front-matter"],
  ["---js\n{acl: ['crew']}\n---\n", 1, "bad-front-matter"],
  ...[
    "alc",
    "acls",
    "acl_read",
    "access",
    "Visibility",
    "permissions",
    "read",
    "deny",
    "groups",
    "roles",
    "viewers",
    "rbac",
  ].map((key) => [page(`${key}: [crew]`), 2, "near-miss-key"]),
  ...["password: hunter2", "unlisted: true", "dg-publish: false", "darft: true", "public: false", "onwer: ana"].map(
    (line) => [page(line), 2, "near-miss-key"],
  ),
  [page("meta:\n  acl: [crew]"), 3, "near-miss-key"],
  [page("about: |\n  words\n  acl: [crew]"), 4, "near-miss-key"],
  ["# Title\n\n---\nacl: [crew]\n---\n", 4, "misplaced-front-matter"],
  ["# Title\n\n---\ntitle: x\naccess: crew\n---\n", 5, "misplaced-front-matter"],
  ["---\ntitle: x\n---\n---\ndraft: true\n---\n", 5, "misplaced-front-matter"],
  ["----\nacl: [crew]\n----\n", 2, "misplaced-front-matter"],
  ["—\nacl: [crew]\n—\n", 2, "misplaced-front-matter"],
  ["acl: [crew]\n---\n", 1, "misplaced-front-matter"],
  ["+++\ndraft = true\n+++\n", 2, "misplaced-front-matter"],
  ["Text.\n\n<!-- acl: crew -->\n", 3, "misplaced-front-matter"],
  ["#acl crew:read All:\n", 1, "foreign-rule"],
  ["Text.\n\n   * Set ALLOWTOPICVIEW = Main.Ana\n", 3, "foreign-rule"],
  [Buffer.from("one\ncaf\xe9", "latin1"), 2, "encoding"],
  ["x".repeat(5 * 1024 * 1024), 1, "too-large"],
  ["<div>".repeat(100_000), 1, "too-deep"],
  ...["::: olny crew", ":: only crew", "::: crew", "> [!secret]", "> [!GM]- Title"].map((line) => [
    `Text.\n\n${line}\nquince\n:::\n`,
    3,
    "bad-section",
  ]),
  ["<div>\n::: only crew\nquince\n:::\n</div>", 2, "bad-section"],
  ["```\ncode\n\n::: only crew\nquince\n:::\n", 4, "bad-section"],
  ["```\ncode\n\n::: only crew\nquince\n:::\n\n```js\nmore\n```\n", 4, "bad-section"],
];
for (const [text, line, code] of pages) {
  test(`a page with ${JSON.stringify(String(text).slice(0, 60))} is ${code}`, async () => {
    const errors = (await diagnoseBuild({ "P.md": text })).filter(({ severity }) => severity === "error");
    assert.equal(errors.map(brief), [`P.md:${line} error ${code}`]);
  });
}

const wikis = [
  [{ "gatefold.yml": "title: x\nalc: [crew]" }, "gatefold.yml:2 error unknown-setting"],
  [{ "gatefold.yml": "paths: {'Pya*': [crew]}" }, "gatefold.yml:1 error idle-glob"],
  [{ "gatefold.yml": "ignore: ['Tempaltes/**']" }, "gatefold.yml:1 error idle-glob"],
  [{ "gatefold.yml": "paths: {'!Pay': [crew]}" }, "gatefold.yml:1 error bad-glob"],
  [{ "gatefold.yml": "refuse: hid" }, "gatefold.yml:1 error unknown-value"],
  [{ "gatefold.yml": "admins: [everyone]" }, "gatefold.yml:1 error misplaced-principal"],
  [{ "gatefold.yml": "acls: {public: [crew]}" }, "gatefold.yml:1 error bad-name"],
  [{ "gatefold.yml": "url: example.com" }, "gatefold.yml:1 error bad-url"],
  [{ "gatefold.yml": "title: x\n---\nacl: [crew]" }, "gatefold.yml:2 error bad-yaml"],
  [{ "gatefold.yml": "mounts: {hr: {repo: x}}" }, "gatefold.yml:1 error bad-mount"],
  [{ "gatefold.yml": "ignore: [a.md]", "a.md": crewOnly(), "a/b.md": "" }, "a.md:1 error unread-parent"],
  [{ "a/_acl.yml": "# read: [crew]" }, "a/_acl.yml:1 error no-value"],
  [{ "a/_acl.yml": "acl: [crew]" }, "a/_acl.yml:1 error unknown-right"],
  [{ "a/_acl.yml": "[crew]", "a/_acl.yaml": "[crew]" }, "a/_acl.yml:1 error two-rule-files"],
  ...[
    "acl.yml",
    ".acl.yml",
    "_alc.yml",
    "_acls.yml",
    "_acl.yml.txt",
    "_acl.json",
    "_acl",
    "_acl.md",
    "_access.yml",
    "_acl copy.yml",
    "gatefold.yml",
    "_users.yml",
  ].map((name) => [{ [`a/${name}`]: "" }, `a/${name}:1 error near-miss-file`]),
  [{ "gatefold.yml": null, "gatefodl.yml": "acl: [crew]" }, "gatefodl.yml:1 error near-miss-file"],
  [{ "_groups/hr.txt": "ana" }, "_groups/hr.txt:1 error near-miss-file"],
  [{ "_groups/x.yml": "member: [ana]" }, "_groups/x.yml:1 error unknown-key"],
  [{ "_groups/ana.yml": "members: [ben]" }, "_groups/ana.yml:1 error bad-name"],
  [{ "_groups/x.yml": "{members: ana, except: x}" }, "_groups/x.yml:1 error except-cycle"],
  [{ "_groups/x.yml": "emails: ['*example.com']" }, "_groups/x.yml:1 error bad-email"],
  [{ "_users.yml": "ana: {}\nEveryone: {}" }, "_users.yml:2 error bad-name"],
  [{ "_users.yml": "ana: {disabeld: true}" }, "_users.yml:1 error unknown-key"],
  [{ "_users.yml": "ana: {password: hunter2}" }, "_users.yml:1 error bad-hash"],
  [{ "_users.yml": "ana: {}\nben\n", "Pay.md": page("acl: [ana]") }, "_users.yml:2 error bad-yaml"],
  [{ "_users.yml": "- ana\n- ben\n", "Pay.md": page("acl: [ana]") }, "_users.yml:1 error wrong-type"],
  [{ "pay.md": "" }, "pay.md:1 error url-clash"],
  [{ "A B.md": "", "A-B.md": "" }, "A-B.md:1 error url-clash"],
  [{ "Cafe\u0301.md": "", "Café.md": "" }, "Café.md:1 error url-clash"],
  [{ "map.png.md": "![[map.png]]", "map.png": "x" }, "map.png:1 error url-clash"],
  [{ "-/login.md": "" }, "-/login.md:1 error reserved-name"],
];
for (const [files, expected] of wikis) {
  test(`${JSON.stringify(files).slice(0, 70)} is ${expected}`, async () => {
    const found = await diagnoseBuild({ "Pay.md": "", ...files });
    const errors = found.filter(({ severity }) => severity === "error");
    assert.equal(errors.map(brief), [expected]);
  });
}

const harmless = [
  page("publisher: Penguin\naccessed: 2024-01-01\ncomment: fine\nunlisted: false\ndg-publish: true\ntags: [acl]"),
  "```yaml\n---\nacl: [crew]\n---\n::: only crew\n#acl All:\n```\n",
  "````md\n```\n::: only crew\n:::\n```\n````\n",
  "Write `::: only crew` or `acl: public`.\n\n    #acl All:read\n",
  "::: warning\nHot.\n:::\n\n> [!NOTE]\n> Fine.\n\n[![only a badge](https://example.com/b.svg)](https://example.com)",
  "Terms:\n\nACL: access control list\n\n---\n\nAccess: by badge\n\nPrivate: a rank in the army",
  "",
];
for (const text of harmless) {
  test(`${JSON.stringify(text.slice(0, 50))} restricts nothing`, async () => {
    assert.equal(await diagnoseBuild({ "P.md": text }), []);
  });
}

test("the fix is named for a wiki in a subfolder, and for an editor at GitLab", async () => {
  const [above] = await diagnose({ "gatefold.yml": null, "wiki/gatefold.yml": "" });
  assert.match(above.fix, "name that folder with --input");
  const [atGitlab] = await diagnose({ "gatefold.yml": "editing: {repo: 'https://gitlab.com/acme/wiki'}" });
  assert.match(atGitlab.fix, "for GitLab, write `editing: true`");
});

test("own_keys lets a near miss be the author's own", async () => {
  assert.equal(await diagnose({ "gatefold.yml": "own_keys: [access]", "P.md": page("Access: by badge") }), []);
});

test("another publisher's restriction shows the acl to write, and never the password", async () => {
  const [groups, password] = await diagnose({ "P.md": page("groups: [crew]\npassword: hunter2") });
  assert.is(
    groups.fix,
    "write `acl: {read: [crew]}` instead. If the key is your own, add it to `own_keys` in gatefold.yml",
  );
  assert.not.match(JSON.stringify(password), "hunter2");
});

test("C12: a template whose front matter is not YAML is left out with a warning", async () => {
  const files = { "Templates/Day.md": page("made: {{date}}\nname: {{date}} notes") };
  assert.equal((await diagnose(files)).map(brief), ["Templates/Day.md:1 warning template"]);
  assert.equal((await loadCrewWiki(files)).pages, []);
});

test("a page that is wider than a glob gets a warning, and a narrower one does not", async () => {
  const found = await diagnose({
    "gatefold.yml": "paths: {'HR-*': [crew]}",
    "HR-a.md": page("acl: public"),
    "HR-b.md": page("acl: [ana]"),
  });
  assert.equal(found.map(brief), ["HR-a.md:2 warning wider-than-glob"]);
});

test("aliases cannot blow up", async () => {
  const levels = Array.from({ length: 12 }, (_, n) => `k${n + 1}: &k${n + 1} [${Array(9).fill(`*k${n}`)}]`);
  assert.equal(
    (await diagnose({ "P.md": page(`k0: &k0 x\n${levels.join("\n")}`) })).map(({ code }) => code),
    ["bad-yaml"],
  );
});

test("an alias stands for the last anchor of its name before it", async () => {
  const wiki = await loadCrewWiki({ "P.md": page("a: &who [ben]\nb: &who [ana]\nacl: {read: *who}\nc: &who [ben]") });
  assert.is(holders(wiki, "P"), "ana");
  for (const frontMatter of ["acl: {read: *who}\na: &who [ana]", "a: &who [*who]"])
    assert.equal((await diagnose({ "P.md": page(frontMatter) })).map(brief), ["P.md:2 error bad-yaml"]);
});

test("a symlink that leaves the wiki is an error, and one inside it publishes nothing", async () => {
  const outside = writeFiles({ "secret.md": "quince", "acl.yml": "public" });
  const folder = writeFiles({ ...CREW_WIKI, "hr/Pay.md": "", "hr/_acl.yml": "[crew]", "a/x.md": "" });
  symlinkSync(join(outside, "secret.md"), join(folder, "Out.md"));
  symlinkSync(outside, join(folder, "folder"));
  symlinkSync(join(outside, "acl.yml"), join(folder, "a/_acl.yml"));
  symlinkSync("hr/Pay.md", join(folder, "Pay.md"));
  assert.equal((await diagnoseFolder(folder)).map(brief), [
    "Out.md:1 error symlink",
    "Pay.md:1 warning symlink",
    "a/_acl.yml:1 error symlink",
    "folder:1 error symlink",
  ]);
});

test("no slip of one key publishes a restricted page", async () => {
  const originals = [
    crewOnly(),
    page("title: Pay\nacl:\n  read:\n    - crew"),
    page("draft: true"),
    page("publish: false"),
  ];
  const slip = fc.record({
    text: fc.constantFrom(...originals),
    position: fc.nat({ max: 50 }),
    removed: fc.nat({ max: 1 }),
    // A `#` makes a comment, which is an author's way to lift a rule.
    typed: fc.constantFrom("", ..."aeldrs-_:;,.[]{}'\" \t\n\u00a0"),
  });
  await fc.assert(
    fc.asyncProperty(slip, async ({ text, position, removed, typed }) => {
      const wiki = await loadCrewWiki({
        "P.md": text.slice(0, position) + typed + text.slice(position + removed),
      }).catch((error) => error);
      return wiki instanceof WikiError || !/-|ben/.test(holders(wiki, "P"));
    }),
    { seed: 2, numRuns: Number(process.env.RUNS ?? 1500) },
  );
});

test.run();
