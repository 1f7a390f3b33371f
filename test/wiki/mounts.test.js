import { existsSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { admits } from "../../dist/acl/guard.js";
import { loadWiki } from "../../dist/index.js";
import { treeSource } from "../../dist/model/tree.js";
import { problemWithAddress } from "../../dist/wiki/mounts/address.js";
import { mountTree } from "../../dist/wiki/mounts/mount-tree.js";
import { run } from "../support/cli.js";
import { pastOf, visitor } from "../support/editor.js";
import { page, temporaryFolder, usersFile, writeFiles } from "../support/files.js";
import { commit, GIT_ENV, git } from "../support/git.js";
import { inProcess } from "../support/in-process.js";
import { principalsOf } from "../support/principals.js";
import { remote } from "../support/remotes.js";
import { withServer } from "../support/server.js";
import { brief, checkWithoutLayouts } from "../support/wiki.js";

const settings = (repo, more = "") =>
  `admins: [root]\nacl: {read: everyone, write: signed-in, admin: [eng]}\nmounts: {hr: {repo: "${repo}"}}\n${more}`;
const OUTER = {
  "_users.yml": usersFile("root", "hana", "eng"),
  "_groups/people.yml": "members: [hana]\n",
  "Home.md": "Welcome.",
};
const INNER = {
  "_acl.yml": "read: [people]\nwrite: [people]\n",
  "Salaries.md": "quince ![](bands.png)",
  "bands.png": "png",
  "open/_acl.yml": "read: signed-in\n",
  "open/Policy.md": "Policy.",
  "open/Case.md": page("acl: [people]", "![](evidence.png)"),
  "open/evidence.png": "png",
  "open/spare.png": "png",
};
const share = (target) => `s1: {${target}, expires: 2099-01-01, hash: ${"a".repeat(64)}}\n`;

function treeOf(files) {
  const entry = ([path, given]) => {
    const bytes = Buffer.from(given.to ?? given);
    return [path, { kind: given.to ? "symlink" : "file", id: `${bytes}`, size: bytes.length, read: () => bytes }];
  };
  return new Map(
    Object.entries(files)
      .filter(([, given]) => given !== null)
      .map(entry),
  );
}

/** All that eng or the holder of a link may do in the mount, or else the errors. */
async function reach({ more, ...outer }, inner = {}) {
  const files = treeOf({ ...OUTER, "gatefold.yml": settings("/hr.git", more), ...outer });
  const whole = mountTree(files, () => treeOf({ ...INNER, ...inner }));
  const site = await checkWithoutLayouts(treeSource(whole)).catch((error) => error);
  if (site instanceof Error)
    return site.diagnostics
      .filter(({ severity }) => severity === "error")
      .map(brief)
      .join("; ");
  const { rules, pages } = site.wiki;
  const principals = new Set([...principalsOf(rules, "eng"), "share:s1"]);
  const guards = [
    ...pages.flatMap(({ name }) =>
      ["read", "write", "admin"].map((right) => [`${name}:${right}`, rules.guard(name, right)]),
    ),
    ...site.attachments,
    ["hr/open/New:create", rules.guard("hr/open/New", "create")],
    ["hr/open/new.png:upload", rules.onFile("hr/open/new.png", "upload")],
  ];
  return guards.flatMap(([what, guard]) => (what.startsWith("hr/") && admits(guard, principals) ? what : [])).join(" ");
}

const AS_MEANT = "hr/open/Policy:read";
const HARMLESS = {
  "a glob at the top": { more: 'paths: {"**": {read: everyone, write: [eng], admin: [eng]}}' },
  "a glob by name": { more: 'paths: {"Salaries": public}' },
  "a folder rule": { "_acl.yml": "read: everyone\nadmin: [eng]\n" },
  "a parent page and its owner": { "hr.md": page("owner: eng\nacl: {read: everyone, write: [owner], admin: [eng]}") },
  "a link to a page": { "_shares.yml": share("page: hr/Salaries") },
  "a link to the folder": { "_shares.yml": share("folder: hr") },
  "a link to the parent page's subtree": {
    "hr.md": page("acl: [people]"),
    "_shares.yml": share("page: hr, subtree: true"),
  },
  "a link to a page that embeds the mount's": {
    "Bait.md": page("acl: [people]", "![[hr/Salaries]] ![](hr/bands.png)"),
    "_shares.yml": share("page: Bait"),
  },
  "an include": { "Home.md": "![[hr/Salaries]] ![[hr/open/Case]]" },
  "an alias": { "Home.md": page("aliases: [hr/Salaries, Salaries]") },
  "references to its files": {
    "Home.md": page("attachments: [hr/open/spare.png]", "![](hr/open/evidence.png) ![[bands.png]]"),
  },
};
for (const [name, outer] of Object.entries(HARMLESS)) {
  test(`${name} in the outer repository opens nothing`, async () => assert.is(await reach(outer), AS_MEANT));
}

const REFUSED = {
  "a glob inside the mount": [{ more: 'paths: {"HR/**": public}' }, {}, "gatefold.yml:4 error outer-rule"],
  "a file at the same path": [{ "hr/_acl.yml": "read: everyone" }, {}, "hr/_acl.yml:1 error in-mount"],
  "a file under another spelling": [{ "HR/open/Bait.md": "![](spare.png)" }, {}, "HR/open/Bait.md:1 error in-mount"],
  "a comment on its page": [{ "_comments/hr/Salaries/1.md": "x" }, {}, "_comments/hr/Salaries/1.md:1 error in-mount"],
  "a symlink in the folder's place": [{ hr: { to: "pub" }, "pub/a.md": "a" }, {}, "hr:1 error in-mount"],
  "a symlink into it": [{ "_expect.yml": { to: "hr/Salaries.md" } }, {}, "_expect.yml:1 error symlink"],
  "a symlink out of it": [
    { "o.txt": "read: everyone" },
    { "open/_acl.yml": { to: "../../o.txt" } },
    "hr/open/_acl.yml:1 error symlink",
  ],
  "no rule file": [{}, { "_acl.yml": null }, "hr/_acl.yml:1 error mount-without-read"],
  "no read": [{}, { "_acl.yml": "write: [people]" }, "hr/_acl.yml:1 error mount-without-read"],
  inherit: [{}, { "_acl.yml": "read: [people, inherit]" }, "hr/_acl.yml:1 error outer-rule"],
  "a named ACL": [
    { more: "acls: {pay: public}" },
    { "Salaries.md": page("acl: pay") },
    "hr/Salaries.md:2 error outer-rule",
  ],
};
for (const [name, [outer, inner, error]] of Object.entries(REFUSED)) {
  test(`${name} stops the build`, async () => assert.match(await reach(outer, inner), error));
}

test("the outer repository can still deny, and the mount can open itself", async () => {
  assert.is(await reach({ more: 'paths: {"hr/open/**": {deny: [eng]}}' }), "");
  assert.is(
    await reach({}, { "Salaries.md": page("acl: public", "![](open/spare.png)") }),
    `hr/Salaries:read ${AS_MEANT} hr/open/spare.png`,
  );
});

test("files as people save them give the same mount", async () => {
  const saved = (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
  const outer = { "gatefold.yml": saved(settings("/hr.git").replace("mounts: {hr: {repo", "Mounts: {hr/: {Repo")) };
  assert.is(await reach(outer, { "_acl.yml": null, "_ACL.yaml": saved(INNER["_acl.yml"]) }), AS_MEANT);
});

test("no mixture of those opens anything", () =>
  fc.assert(
    fc.asyncProperty(
      fc.shuffledSubarray(Object.values(HARMLESS)),
      async (parts) => (await reach(Object.assign({}, ...parts))) === AS_MEANT,
    ),
    { seed: 8, numRuns: 30 },
  ));

test("an address is a plain one, and a refused one is never repeated", () => {
  const good = [
    "git@example.com:acme/hr.git",
    "https://example.com/a/hr",
    "ssh://git@example.com:22/hr",
    "/srv/h r.git",
    "file:///srv/hr",
  ];
  const bad = [
    "ext::sh -c id",
    "fd::3",
    "--upload-pack=id",
    "-oProxyCommand=id:x",
    "ssh://-oProxyCommand=id/x",
    "git@-x:y",
    "git@x:-y",
    "../hr",
    "",
    "git://example.com/hr",
    "http://example.com/hr",
    "https://quince@example.com/hr",
    "ssh://a:quince@example.com/hr",
    "a:quince@example.com:hr",
    "/a\nb",
  ];
  assert.equal(good.filter(problemWithAddress), []);
  assert.equal(
    bad.filter((address) => !problemWithAddress(address)),
    [],
  );
  assert.not.match(JSON.stringify(bad.map(problemWithAddress)), "quince");
  const pieces = fc.array(fc.constantFrom("ext", "::", ":", "-", "@", "/", "ssh://", "https://", "a", " ", "\n"), {
    maxLength: 8,
  });
  const isSafe = (address) => problemWithAddress(address) !== null || !/^(-|\w+::|ssh:\/\/(\w+@)?-)|\n/.test(address);
  fc.assert(
    fc.property(pieces, (list) => isSafe(list.join(""))),
    { seed: 8, numRuns: 5000 },
  );
});

function company(more) {
  const hr = remote(INNER, { by: "hana", date: "2026-01-05T12:00:00Z" });
  const outer = remote({ ...OUTER, "gatefold.yml": settings(hr.address, more) }, { date: "2026-01-10T12:00:00Z" });
  const cli = (args, env) => inProcess(args, { cwd: outer.clone, env: { ...GIT_ENV, ...env } });
  return { hr, outer, cli };
}

test("serve, export, the library and the reports see one wiki, with the mount's own dates", async () => {
  const { hr, outer, cli } = company();
  const first = git(hr.clone, ["rev-parse", "HEAD"]);
  hr.push({ "_acl.yml": "read: [people, eng]\n" }, { date: "2026-02-01T12:00:00Z" });
  assert.equal((await loadWiki(outer.clone)).rights("hr/Salaries", { name: "eng" }), ["read"]);
  await withServer(outer.clone, async ({ request, status }) => {
    const { text } = await request("/hr/Salaries", { as: "hana" });
    for (const part of ["quince", "2026-01-05"]) assert.match(text, part);
    assert.equal([await status("/hr/bands.png", { as: "hana" }), await status("/hr/bands.png")], [200, 404]);
  });
  const site = join(temporaryFolder(), "site");
  await cli(["export", "--as", "hana", "--output", site]);
  assert.ok(existsSync(join(site, "hr/bands.png")));
  const reads = async (at) =>
    JSON.parse((await cli(["explain", "hr/Salaries", "--as", "eng", "--format", "json", "--at", at])).stdout).allowed;
  assert.equal(
    [await reads("2026-01-20"), await reads("2026-02-02"), await reads("HEAD,hr=HEAD")],
    [false, true, true],
  );
  assert.match((await cli(["diff", `HEAD,hr=${first}`, "HEAD"])).stdout, /eng[\s\S]*hr\//);
  assert.match((await cli(["acl", "set", "hr/**", "--to", "public"])).stderr, "is in a mount");
  assert.is(git(outer.clone, ["status", "--porcelain"]), "");
});

test("without the mount, check warns and the folder is closed; a build needs a copy, and a deploy goes without", async () => {
  const { hr, outer, cli } = company('paths: {"hr/Sal*": {deny: [eng]}}');
  writeFiles({ "_expect.yml": "- nobody outside people, root reads hr/Salaries\n" }, outer.clone);
  assert.is((await cli(["check"])).status, 0);
  renameSync(hr.address, `${hr.address}.gone`);
  const stranger = { XDG_CACHE_HOME: temporaryFolder() };
  const checked = await cli(["check"], stranger);
  assert.is(checked.status, 0, checked.stderr);
  assert.match(checked.stderr, /gatefold.yml:3: warning: the mount "hr" cannot be fetched \(.*\), so it is left out/);
  assert.match(
    (await cli(["user", "remove", "hana"], stranger)).stdout,
    "a mount that cannot be read here may name them",
  );
  await withServer(
    outer.clone,
    async ({ status }) => assert.equal([await status("/"), await status("/hr/Salaries", { as: "root" })], [200, 404]),
    { command: "dev", env: stranger },
  );
  assert.match((await cli(["build"], stranger)).stderr, /^error: the mount "hr" cannot be fetched/);
  assert.match((await cli(["build"])).stderr, "so it is as it was when last fetched");
  const deployed = await cli(["deploy", "--dry-run"]);
  assert.is(deployed.status, 0, deployed.stderr);
  assert.match(deployed.stderr, /the mount "hr" cannot be fetched \(.*\), so it is served to nobody \[broken-mount\]/);
  assert.not.match(readFileSync(join(outer.clone, ".gatefold/manifest.json"), "utf8"), "hr/Salaries");
  const settings = readFileSync(join(outer.clone, "gatefold.yml"), "utf8");
  writeFiles({ "gatefold.yml": settings.replace("hr/Sal*", "**/Secrte*") }, outer.clone);
  const mistyped = await cli(["deploy", "--dry-run"]);
  assert.equal([mistyped.status, mistyped.stderr.includes("error: this glob matches nothing")], [1, true]);
  writeFiles({ "gatefold.yml": settings }, outer.clone);

  symlinkSync("..", join(hr.clone, "open/up.md"));
  assert.match((await cli(["check", "--mount", `hr=${hr.clone}`], stranger)).stderr, "hr/open/up.md:1");
});

test("a mount with an error is served to nobody, and the rest builds, is edited and deploys; check still fails", async () => {
  const { hr, outer, cli } = company("editing: true");
  await withServer(outer.clone, async (server) => {
    const { status, rebuild } = server;
    assert.is(await status("/hr/Salaries", { as: "hana" }), 200);
    hr.push({ "open/_acl.yml": "read: [poeple]\n" });
    commit(outer.clone, { "_users.yml": `${usersFile("root", "hana")}eng: {disabled: true}\n` });
    const built = await rebuild();
    assert.is(built.status, 0, built.stderr);
    assert.match(built.stderr, /hr\/open\/_acl.yml:1: warning: .*poeple/);
    assert.match(built.stderr, 'the mount "hr" does not build, so it is served to nobody [broken-mount]');
    const asked = [
      ["/hr/Salaries", "root"],
      ["/hr/bands.png", "hana"],
      ["/", "eng"],
      ["/", "hana"],
    ];
    assert.equal(await Promise.all(asked.map(([path, as]) => status(path, { as }))), [404, 404, 401, 200]);
    assert.is((await visitor(server, "hana").edit("Home", "Still here.")).status, 303);
  });
  assert.is((await cli(["check"])).status, 1);
  const deployed = await cli(["deploy", "--dry-run"]);
  assert.equal([deployed.status, deployed.stdout.includes("hr/")], [0, false], deployed.stderr);

  const left = await cli(["group", "remove", "people", "hana", "--dry-run"]);
  assert.equal([left.status, left.stderr.includes("[broken-mount]")], [0, true], left.stderr);
  const removed = await cli(["user", "remove", "eng"]);
  assert.equal([removed.status, removed.stdout.includes("Their entry stays")], [0, true], removed.stderr);

  hr.push({ "open/_acl.yml": "read: everyone\n" });
  writeFiles({ "_expect.yml": "- nobody outside people, root reads hr/**\n" }, outer.clone);
  assert.match((await cli(["build"])).stderr, /warning: .*\[unmet-expectation\][\s\S]*\[broken-mount\]/);
  writeFiles({ "Home.md": page("acl: [nobody-at-all]") }, outer.clone);
  assert.is((await cli(["build"])).status, 1);
});

test("leaving a mount out excuses no typo in the outer repository, in a build or in history", async () => {
  const { hr, outer, cli } = company("editing: true");
  const withRule = (glob) => ({
    "gatefold.yml": settings(hr.address, `editing: true\npaths: {"${glob}": {deny: [eng]}}`),
  });
  commit(outer.clone, { ...withRule("Pya-*"), "Pay-1.md": "Top.\n\nquince\n" });
  assert.is((await cli(["build"])).status, 1);
  hr.push({ "open/_acl.yml": "read: [poeple]\n" });
  assert.is((await cli(["build"])).status, 1);
  commit(outer.clone, { ...withRule("Salar*"), "Pay-1.md": "Top.\n\nmedlar\n" });
  assert.is((await cli(["build"])).status, 0);
  hr.push({ "open/_acl.yml": INNER["open/_acl.yml"] });
  commit(outer.clone, { "Pay-1.md": "Top.\n" });
  const past = await withServer(outer.clone, (server) => pastOf(visitor(server, "eng"), "Pay-1"));
  assert.equal([past.includes("quince"), past.includes("medlar")], [false, true]);

  commit(outer.clone, { "hr (conflicted copy)/Salaries.md": "quince" });
  assert.is((await cli(["build"])).status, 1);
  git(outer.clone, ["mv", "hr (conflicted copy)", "hrr"]);
  commit(outer.clone, { "gatefold.yml": settings(hr.address, "strict: true") });
  const { status, stderr } = await cli(["build"]);
  assert.equal([status, stderr.includes("[short-rule]")], [1, true], stderr);
});

test("each repository's hook judges by the whole wiki, and the outer one's says nothing of the mount", async () => {
  const { hr, outer, cli } = company();
  const hook = (...args) => cli(["hook", "install", "--host", "gitolite", ...args]);
  assert.is((await hook(outer.address)).status, 0);
  assert.is((await hook(hr.address, "--outer", outer.address, "--mount", "hr")).status, 0);
  const push = async ({ clone }, user, files) => {
    commit(clone, files);
    const result = await run(["git", "push", "-q", "origin", "main"], {
      cwd: clone,
      env: { ...GIT_ENV, GL_USER: user },
    });
    if (result.status !== 0) git(clone, ["reset", "-q", "--hard", "HEAD~"]);
    return result.stderr;
  };
  assert.is(await push(hr, "hana", { "Salaries.md": "raised" }), "");
  assert.match(await push(hr, "hana", { "_acl.yml": "read: everyone\n" }), /hr\/_acl.yml:1: refused: .* needs `admin`/);
  assert.match(await push(hr, "eng", { "open/Policy.md": "mine" }), "needs `write`");
  assert.is(await push(outer, "eng", { "Home.md": "[[hr/Salaries]]" }), "");
  assert.match(await push(outer, "eng", { "hr/Bait.md": "x" }), "[in-mount]");
  const refusals = [
    await push(outer, "root", { "_groups/people.yml": null }),
    await push(outer, "eng", { "_expect.yml": "- anonymous reads hr/Salarie*s\n" }),
  ];
  assert.match(refusals[0], "[breaks-mount]");
  assert.match(refusals[1], "[needs-site-admin]");
  assert.not.match(refusals.join(), /Salaries|Case|hr\/_acl/);

  commit(outer.clone, { "_groups/people.yml": "members: [hana, eng]\n" });
  assert.match((await cli(["diff", "HEAD~", "HEAD"])).stdout, "hr/");
  const { stdout } = await cli(["diff", "--no-mounts", "--format", "markdown", "HEAD~", "HEAD"]);
  assert.match(stdout, /people[\s\S]*Not compared: a mounted folder/);
  assert.not.match(stdout, "hr/");
});

test.run();
