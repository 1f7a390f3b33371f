import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { pageUrl } from "../../dist/base/url.js";
import { fillInLogin, needsChromium, withTab } from "../support/browser.js";
import { deployAndKeep } from "../support/cloudflare/worker.js";
import { TABLES } from "../support/conformance.js";
import { page, usersFile } from "../support/files.js";
import { onWiki } from "../support/live.js";
import { observed } from "../support/server.js";

const WIKI = {
  "gatefold.yml": "admins: [root]\nacl: {read: staff, write: staff}",
  "_users.yml": usersFile("root", "ana", "ben", "cy"),
  "_groups/crew.yml": "members: [ana]",
  "_groups/staff.yml": "members: [crew, ben]",
  "Plan.md": page("title: <b>Plan</b>\nacl: {admin: [ana]}", "::: only crew\nSeen.\n:::"),
};

let server;
let own = {};

/** One server takes each wiki in turn. */
async function show(files) {
  await server.redeploy({
    ...Object.fromEntries(Object.keys(own).map((path) => [path, null])),
    ...files,
  });
  own = files;
}

const textOf = (html) =>
  /<article.*<\/article>/s
    .exec(html)[0]
    .replace(/<[^>]*>/g, " ")
    .replace(/\s+/g, " ");

test.before(async () => {
  own = WIKI;
  server = await deployAndKeep(WIKI);
});
test.after(() => server.stop());

test("the access page is for the page's admins, and is missing for those who may not read the page", async () => {
  const statuses = await Promise.all(["root", "ana", "ben"].map((as) => server.status("/-/access/plan", { as })));
  assert.equal(statuses, [200, 200, 403]);
  const [hidden, missing] = await Promise.all(
    ["Plan", "Plon"].map((name) => server.request(`/-/access/${name}`, { as: "cy" })),
  );
  assert.is(hidden.status, 404);
  assert.equal(observed(hidden), observed({ ...missing, text: missing.text.replaceAll("Plon", "Plan") }));
});

test("it gives the rule, its place, the chain of groups and the sections", async () => {
  const { text } = await server.request("/-/access/Plan?as=ana&right=write", { as: "root" });
  for (const part of [
    "Allowed by write: staff gatefold.yml:2",
    "Through ana → crew → staff",
    "Passed over admins: root",
    "Shown: only crew Plan.md:5",
  ]) {
    assert.match(textOf(text), part);
  }
  assert.match(textOf(text), /anonymous visitors( No){10} .* ben( Yes){9} No /);
  assert.not.match(text, "<b>Plan");
  const unknown = await server.request("/-/access/Plan?as=%3Cscript%3E&right=__proto__", { as: "ana" });
  assert.match(textOf(unknown.text), "Choose someone and a right");
});

needsChromium(test)("in a browser, an answer in the table leads to its reason", () =>
  withTab(async (tab) => {
    await tab.goto(`${server.url}-/login?next=/-/access/Plan`);
    await fillInLogin(tab, "ana");
    await tab.getByRole("row", { name: /^ben / }).getByRole("link", { name: "No" }).click();
    await tab.getByRole("heading", { name: "Denied: admin, for ben" }).waitFor();
    await tab.getByLabel("Who").selectOption({ label: "the group crew" });
    await tab.getByLabel("Right").selectOption("read");
    await tab.getByRole("button", { name: "Explain" }).click();
    await tab.getByRole("heading", { name: "Allowed: read, for the group crew" }).waitFor();
    assert.equal(tab.problems, []);
  }),
);

test("what is hidden from a page's admin has no effect on its access page", async () => {
  const variant = (secret, padding) => ({
    "gatefold.yml": `dialect: moin\nmoin: {acl_hierarchic: true, acl_rights_before: "${secret}Group:read,write"}`,
    "_users.yml": usersFile("root", "ana", "ben", "cy"),
    [`${secret}Group.md`]: "#acl root:read\n * ben",
    "OpenGroup.md": " * ana",
    // Its name is part of the open group's.
    ...(padding > 0 && { "penGroup.md": "#acl root:read" }),
    "Top.md": `${"## note\n".repeat(padding)}#acl OpenGroup:read,admin\n`,
    "Top/Plan.md": `${"::: only root\nHidden.\n:::\n".repeat(padding)}\n::: only OpenGroup\nSeen.\n:::`,
  });
  const seen = [];
  for (const files of [variant("Merger", 0), variant("Layoff", 2)]) {
    await show(files);
    const queries = ["", "?as=ana", "?as=ben&right=write", "?as=cy", "?as=group:MergerGroup"];
    seen.push(
      await Promise.all(
        queries.map(async (query) => observed(await server.request(`/-/access/Top/Plan${query}`, { as: "ana" }))),
      ),
    );
  }
  assert.match(textOf(seen[0][2].text), "Allowed by an inherited rule Through ben → a group");
  // The parent page is not hidden from ana, so the line of its rule may differ.
  const comparable = (responses) =>
    responses.map(({ status, text }) => [status, text.replace(/Top\.md:\d/g, "Top.md")]);
  assert.equal(comparable(seen[0]), comparable(seen[1]));
});

test("a rule on a hidden page does not name it, and the world gets no list of users", async () => {
  await show({
    "gatefold.yml": "dialect: twiki\nrefuse: explain",
    "_users.yml": usersFile("ana", "ben"),
    "W/WebPreferences.md": "   * Set ALLOWTOPICVIEW = ana\n   * Set DENYWEBRENAME = TWikiGuest",
    "W/Open.md": "Text.",
  });
  const { text } = await server.request("/-/access/W/Open?as=anonymous&right=rename");
  assert.match(textOf(text), "Denied by an inherited rule");
  assert.not.match(text, /WebPreferences|\b(ana|ben)\b/);
  assert.is(await server.status("/-/access/W/WebPreferences"), 404);

  const refusal = await server.request("/W/WebPreferences", { as: "ben" });
  assert.is(refusal.status, 403);
  assert.match(refusal.text, "Your account may not read W/WebPreferences.");
});

// The case of each table in which reading is most evenly split between allowed and refused.
for (const { dialect, cases } of TABLES) {
  const decisionsOf = ({ expect, files }) =>
    Object.entries(expect)
      .filter(([name]) => `${name}.md` in files)
      .flatMap(([name, byUser]) =>
        Object.entries(byUser).map(([user, rights]) => ({ name, user, reads: rights.split(" ").includes("read") })),
      );
  const balance = (each) =>
    Math.min(...[true, false].map((answer) => decisionsOf(each).filter(({ reads }) => reads === answer).length));
  for (const sample of cases.toSorted((a, b) => balance(b) - balance(a)).slice(0, 1)) {
    test(`${dialect} over HTTP: ${sample.name}`, async () => {
      const users = Object.keys(parse(sample.files["_users.yml"]));
      // A hidden page's address may show the folder of the same name, so the status alone does not tell.
      const marked = Object.entries(sample.files).map(([path, text]) => [
        path,
        path.endsWith(".md") ? `${text}\n\nThis is ${path}!` : text,
      ]);
      await show({ ...Object.fromEntries(marked), "_users.yml": usersFile(...users) });
      const credentials = new Map([["", {}]]);
      for (const user of users)
        credentials.set(user, sample.trusted?.includes(user) ? { as: user } : { cookie: await server.signIn(user) });
      for (const { name, user, reads } of decisionsOf(sample)) {
        const { text } = await server.request(pageUrl("", name), credentials.get(user));
        assert.is(text.includes(`This is ${name}.md!`), reads, `${name}, as ${user || "anonymous"}`);
      }
      assert.ok(balance(sample) >= 5);
    });
  }
}

test("an answer that a claim would change says so, and a link is shown with its note and maker", async () => {
  await show({
    "gatefold.yml":
      "admins: [root]\nproviders: {corp: {type: oidc, issuer: 'https://id.invalid', client_id: a, allow: [ana]}}",
    "_users.yml": `${usersFile("root", "ben")}ana: {emails: [ana@example.com]}\n`,
    "_groups/hr.yml": "claims: {corp: {groups: [people]}}",
    "_shares.yml": `ab: {page: Pay, hash: ${"a".repeat(64)}, expires: 2999-01-01, by: root, note: <i>auditor}`,
    "Pay.md": page("acl: [hr]"),
    "Party.md": page("acl: {deny: [hr]}"),
  });
  const shown = async (path) => textOf((await server.request(`/-/access/${path}`, { as: "root" })).text);
  assert.match(await shown("Pay?as=ana"), /Denied: read, for ana But it is allowed .* corp:groups=people/);
  assert.match(await shown("Party?as=ana"), /Allowed: read, for ana But it is denied .* corp:groups=people/);
  assert.not.match(await shown("Pay?as=ben"), "But it is");
  assert.match(await shown("Pay"), /the share link ab.* &lt;i&gt;auditor, made by root/);
  const printed = async (...args) => (await onWiki(server, args)).stdout;
  assert.match(await printed("explain", "Pay", "--as", "ana"), /^denied.*\nBut they may if .* corp:groups=people/);
  assert.match(await printed("matrix", "--user", "ana"), "also depend on these claims: corp:groups=people");
  assert.match(await printed("matrix", "--page", "Pay"), 'for "<i>auditor" by root');
});

test.run();
