import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { admits } from "../../dist/acl/guard.js";
import { Membership } from "../../dist/acl/membership.js";
import { RIGHTS } from "../../dist/acl/rights.js";
import { Report } from "../../dist/base/diagnostic.js";
import { folderSource } from "../../dist/system/folder-source.js";
import { readWiki } from "../../dist/wiki/wiki.js";
import { deployAndKeep } from "../support/cloudflare/worker.js";
import { CREW_WIKI, page, writeFiles } from "../support/files.js";
import { GIT_ENV } from "../support/git.js";
import { inProcess } from "../support/in-process.js";
import { onWiki, trailOf } from "../support/live.js";
import { observed } from "../support/server.js";
import { cookieOf } from "../support/stand-ins.js";
import { brief, diagnose } from "../support/wiki.js";

const sha256 = (text) => createHash("sha256").update(text).digest("hex");
/** Its secret is its id, or for a token `gatefold_` and its id. */
const entry = (id, what, expires = "2999-01-01") =>
  `${id}: {${what}, expires: ${expires}, hash: ${sha256(what.startsWith("user") ? `gatefold_${id}` : id)}}\n`;

const WIKI = {
  ...CREW_WIKI,
  "gatefold.yml": "admins: [root]\naudit: {reads: true}\n",
  "Inside.md": "For anyone who is signed in.",
  "yard.md": page("acl: [crew]", "sorb"),
  "yard/Plan.md":
    "Open part. ![](map.png) [pay](../board/pay.csv)\n\n::: only crew, ben\nquince ![](door.png)\n:::\n\n![[Other]]",
  "yard/Other.md": "medlar",
  "_comments/yard/Plan/1.md": "---\nauthor: ana\ndate: 2025-01-01\n---\nA remark on damsons.\n",
  "yard/deep/Well.md": "Water.",
  "yard/Draft.md": page("draft: true"),
  "yard/Mine.md": page("acl: [ana]"),
  "yard/map.png": "map",
  "yard/door.png": "door",
  "yardstick.md": page("acl: [crew]"),
  "board/_acl.yml": "read: [root]",
  "board/pay.csv": "pay",
  "_shares.yml": [
    entry("old", "page: yard/Plan", "2001-01-01"),
    entry("oldtoken", "user: ana", "2001-01-01"),
    entry("tree", "page: yard, subtree: true"),
    entry("folder", "folder: yard/deep"),
    entry("anas", "page: yard/Other, by: ana"),
    entry("byana", "user: ben, by: ana"),
  ].join(""),
};
const PATHS = [
  "Inside",
  "yard",
  "yard/Plan",
  "yard/Other",
  "yard/deep/Well",
  "yard/Draft",
  "yard/Mine",
  "yardstick",
  "yard/map.png",
  "yard/door.png",
  "board/pay.csv",
];

let server, link, token;
test.before(async () => {
  server = await deployAndKeep(WIKI);
  const make = async (...args) =>
    JSON.parse((await onWiki(server, ["share", ...args, "--format", "json"], { env: GIT_ENV })).stdout);
  [link, token] = await Promise.all([
    make("Yard/plan.md", "--expires", "7d", "--note", "for: the auditor"),
    make("--token", "ana"),
  ]);
  await server.redeploy();
});
test.after(() => server.stop());

const open = async (secret, cookie) =>
  cookieOf(await server.request(`/-/share/${secret.split("/").at(-1)}`, { cookie }), "shares");
const bearer = (secret) => ({ headers: { authorization: `Bearer ${secret}` } });
async function readable(options) {
  const answers = await Promise.all(PATHS.map((path) => server.request(`/${path}`, options)));
  // To someone who may not read yard.md, /yard lists what they may read in the folder.
  return PATHS.filter(
    (path, at) => answers[at].status === 200 && (path !== "yard" || answers[at].text.includes("sorb")),
  ).join(" ");
}

test("a link opens its page and that page's attachments, and nothing else", async () => {
  const { status, headers } = await server.request(new URL(link.secret).pathname);
  assert.equal([status, headers.location, link.by], [302, "/yard/Plan", "root"]);
  assert.is(await readable({ cookie: await open(link.secret) }), "yard/Plan yard/map.png");
  assert.not.match(readFileSync(join(server.input, "_shares.yml"), "utf8"), link.secret.split("/").at(-1));
});

test("a link opens no section and no included page, even for someone whom the section names", async () => {
  const held = await open(link.secret);
  for (const cookie of [held, `${held}; ${await server.signIn("ben")}`]) {
    assert.match((await server.request("/yard/Plan", { cookie })).text, "Open part.");
    for (const path of ["/yard/Plan", "/yard/Plan.md", "/-/pages", "/llms.txt", "/feed.xml", "/-/search?q=part"]) {
      assert.not.match((await server.request(path, { cookie })).text, /quince|medlar|Well/);
    }
  }
  assert.match((await server.request("/yard/Plan", { as: "ana" })).text, /quince[\s\S]*medlar/);
});

test("a link shows no comments, nor that there are any, and the page's own readers keep them", async () => {
  const held = await open(link.secret);
  for (const cookie of [held, `${held}; ${await server.signIn("ben")}`]) {
    assert.not.match((await server.request("/yard/Plan", { cookie })).text, /damsons|-comment|<bdi>ana/);
  }
  assert.match((await server.request("/yard/Plan", { as: "ana", cookie: held })).text, /<bdi>ana.*damsons/s);
});

test("a link does not open a file beside its page because some public page refers to it", async () => {
  await server.redeploy({ "Notice.md": page("acl: public", "[rota](yard/rota.csv)"), "yard/rota.csv": "rota" });
  const cookie = await open("anas");
  const seen = async () => [
    observed(await server.request("/yard/rota.csv", { cookie })),
    observed(await server.request("/Notice", { cookie })),
  ];
  const withFile = await seen();
  const byCrew = await server.status("/yard/rota.csv", { as: "ana" });
  await server.redeploy({ "yard/rota.csv": null });
  const without = await seen();
  await server.redeploy({ "Notice.md": null });
  assert.equal([withFile[0].status, byCrew], [404, 200]);
  assert.equal(withFile, without);
});

test("a subtree leaves out drafts, narrower pages and namesakes", async () => {
  assert.is(await readable({ cookie: await open("tree") }), "yard yard/Plan yard/Other yard/deep/Well yard/map.png");
  const { stdout, stderr } = await inProcess(["share", "yard", "--subtree"], { cwd: writeFiles(WIKI), env: GIT_ENV });
  assert.match(stdout, /^http:\/\/127.0.0.1:8787\/-\/share\/[0-9a-f]{40}\n$/);
  assert.match(stderr, /opens 4 pages.*\n.*other readers: yard\/Draft, yard\/Mine\./);
});

test("a browser holds several links at once", async () => {
  assert.is(await readable({ cookie: await open("anas", await open("folder")) }), "yard/Other yard/deep/Well");
});

test("an expired link, a made-up one, a hash and a token open nothing, and answer alike", async () => {
  const secrets = ["old", "made-up", sha256("tree"), "gatefold_byana"];
  const answers = await Promise.all(
    secrets.map(async (secret) => observed(await server.request(`/-/share/${secret}`))),
  );
  assert.is(answers[0].status, 404);
  for (const answer of answers) assert.equal(answer, answers[0]);
  assert.is(await readable({ cookie: `gatefold-shares=${secrets.join(".")}` }), "");
});

test("a token acts as its user, but cannot change their password", async () => {
  assert.is(await readable(bearer(token.secret)), await readable({ as: "ana" }));
  assert.is(await server.status("/yard/Mine", bearer(token.secret)), 200);
  assert.is(await server.status("/-/password", bearer(token.secret)), 403);
  for (const secret of ["gatefold_oldtoken", "gatefold_tree", `${token.secret}0`])
    assert.is(await server.status("/Inside", bearer(secret)), 401);
});

test("the trail has links and tokens by id, and never their secrets", async () => {
  assert.ok(
    await trailOf(server, "event=read&page=yard/map.png", (events) =>
      events.some(({ shares }) => shares?.[0] === link.id),
    ),
  );
  assert.ok(
    await trailOf(server, "event=token", (events) =>
      events.some((event) => event.token === token.id && event.user === "ana"),
    ),
  );
  const text = JSON.stringify(await trailOf(server));
  for (const secret of [link.secret.split("/").at(-1), token.secret, "made-up"]) assert.not.match(text, secret);
});

test("revoking ends one link, and disabling a user ends their tokens and all that they made", async () => {
  const cookies = await Promise.all([link.secret, "anas", "folder"].map((secret) => open(secret)));
  await onWiki(server, ["share", "--revoke", link.id]);
  // By hand, which leaves the entries in the file.
  await server.redeploy({ "_users.yml": CREW_WIKI["_users.yml"].replace("}", ", disabled: true}") });
  assert.equal(await Promise.all(cookies.map((cookie) => readable({ cookie }))), ["", "", "yard/deep/Well"]);
  for (const secret of [token.secret, "gatefold_byana"]) assert.is(await server.status("/Inside", bearer(secret)), 401);

  await onWiki(server, ["user", "disable", "ana"]);
  const { shares } = JSON.parse((await onWiki(server, ["share", "--list", "--format", "json"])).stdout);
  assert.equal(
    shares.map(({ id, expired }) => `${id} ${expired}`),
    ["old true", "tree false", "folder false"],
  );
});

for (const [args, status, message] of [
  [["yard/Draft"], 1, '"yard/Draft" is a draft'],
  [["yard/Plna"], 1, 'did you mean "yard/Plan"?'],
  [["yard/deep"], 1, "add --subtree"],
  [["yard", "--expires", "2001-01-01"], 2, "within the next ten years"],
  [["yard", "--token", "ana"], 2, "give exactly one"],
  [["--revoke", "tree", "nonesuch"], 1, 'there is no share called "nonesuch"'],
]) {
  test(`share ${args.join(" ")} is refused, and changes nothing`, async () => {
    const cwd = writeFiles(WIKI);
    const result = await inProcess(["share", ...args], { cwd });
    assert.equal([result.status, readFileSync(join(cwd, "_shares.yml"), "utf8")], [status, WIKI["_shares.yml"]]);
    assert.match(result.stderr, message);
  });
}

test("no link is made that would break an assertion, on the page or on its attachment", async () => {
  for (const [assertion, status] of [
    ["crew reads yard/Plan", 1],
    ["crew reads yard/*.png", 1],
    ["crew, share-links reads yard/**", 0],
  ]) {
    const cwd = writeFiles({ ...WIKI, "_shares.yml": null, "_expect.yml": `- nobody outside ${assertion}` });
    const result = await inProcess(["share", "yard/Plan", "--as", "root"], { cwd });
    assert.equal([result.status, existsSync(join(cwd, "_shares.yml"))], [status, status === 0]);
    if (status === 1) assert.match(result.stderr, "it would break the assertion at _expect.yml:1");
  }
});

for (const [name, text, expected] of [
  ["a page that is gone only warns", entry("a", "page: Gone"), ["warning idle-share"]],
  ["a maker who is gone only warns", entry("a", "page: Home, by: gone"), ["warning idle-share"]],
  ["no expiry is an error", `a: {page: Home, hash: ${sha256("a")}}`, ["error bad-share"]],
  ["a day that never comes is an error", entry("a", "page: Home", "2999-02-30"), ["error bad-date"]],
  ["a moment may have a space and an offset", entry("a", "page: Home", "2999-01-01 09:00 +0100"), []],
  ["a time with no zone is an error", entry("a", "page: Home", "2999-01-01 09:00"), ["error bad-date"]],
  ["a misspelt key is an error", entry("a", "page: Home, bye: ana"), ["error unknown-key"]],
  ["a page and a user at once are an error", entry("a", "page: Home, user: ana"), ["error bad-share"]],
]) {
  test(name, async () => {
    const found = await diagnose({ "Home.md": "Hello", "_shares.yml": text });
    assert.equal(
      found.map(brief),
      expected.map((each) => `_shares.yml:1 ${each}`),
    );
  });
}

test("however its entry is damaged, a link gives no right but to read its own page", () => {
  const whole = entry("a", "page: yard/Plan, by: ana");
  const folder = folderSource(writeFiles(WIKI));
  const holder = new Membership([]).principalsOf(null, ["a"]);
  const edit = fc.tuple(
    fc.nat(whole.length),
    fc.nat(4),
    fc.constantFrom("", "*", "..", "/", "\n", ": ", "[", "&a ", "#", ", ", "\0", "{"),
  );
  const property = fc.property(fc.array(edit, { maxLength: 3 }), (edits) => {
    const text = edits.reduce((sofar, [at, cut, put]) => sofar.slice(0, at) + put + sofar.slice(at + cut), whole);
    const { rules, pages } = readWiki(
      { ...folder, read: (path) => (path === "_shares.yml" ? Buffer.from(text) : folder.read(path)) },
      new Report(),
    );
    const held = pages.flatMap(({ name }) =>
      RIGHTS.filter((right) => admits(rules.guard(name, right), holder)).map((right) => `${right} ${name}`),
    );
    assert.ok(
      edits.length === 0 ? held.join() === "read yard/Plan" : ["", "read yard/Plan"].includes(held.join()),
      held.join(),
    );
  });
  fc.assert(property, { seed: 6, numRuns: 150 });
});

test.run();
