// Asking for access, and answering. test/editor/hidden-requests.test.js shows that asking reveals nothing.
import { createHash } from "node:crypto";
import { test as anywhere } from "uvu";
import * as assert from "uvu/assert";
import { gatefold } from "../support/cli.js";
import { PNG, visitor } from "../support/editor.js";
import { page, temporaryFolder } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { republish } from "../support/live.js";
import { freePort } from "../support/loopback.js";
import { addressOf, usersWithMail } from "../support/mailed-wiki.js";
import { mailSettings, needsMailpit, startMailpit } from "../support/mailpit.js";
import { outcomeAfter } from "../support/outcomes.js";
import { serve, withServer } from "../support/server.js";
import { CLIENT_SECRET, signInThrough, startStandIns } from "../support/stand-ins.js";

const test = needsMailpit(anywhere);
const NAMES = ["root", "emma", "hana", "sam", "tom", "una", "vic", "pest", "quiet"];
const wiki = (port, provider, url) => ({
  "gatefold.yml": `title: Acme\nadmins: [root]\nediting: true\n${mailSettings(port, url)}
providers: {corp: {type: oidc, issuer: "${provider}/corp", client_id: wiki, allow: ["*@example.com"]}}`,
  "_users.yml": `${usersWithMail(NAMES, { sam: "name: Sam Sales" })}other@example.com: {name: Not them}\n`,
  "_shares.yml": `bot: {user: sam, expires: 2999-01-01, hash: ${createHash("sha256").update("gatefold_bot").digest("hex")}}`,
  "Home.md": "Welcome.\n",
  "eng/_acl.yml": "read: [emma]\nwrite: [emma]\nadmin: [emma]\n",
  "eng/Design.md": page("title: The design\naliases: [hr/Pay]", "quince ![](Design/own.png) ![](shared.png)"),
  "eng/Design/own.png": PNG,
  "eng/shared.png": PNG,
  ...Object.fromEntries([1, 2, 3, 4, 5, 6, 7].map((number) => [`eng/Note${number}.md`, `Note ${number}.\n`])),
  "hr/_acl.yml": "read: [hana]\nadmin: [hana]\n",
  "hr/Pay.md": "medlar ![](chart.png)\n",
  "hr/Grades.md": "![](locked/scale.png)\n",
  "hr/locked/_acl.yml": "read: [root]\n",
  "hr/locked/scale.png": PNG,
  "hr/chart.png": PNG,
  "ops/_acl.yml": "read: [root]\n",
  "ops/index.md": page("title: Operations\nacl: {read: [emma], write: [emma], admin: [emma]}"),
  "ops/Rota.md": "The rota.\n",
});
let [mailpit, provider, server] = [];

anywhere.before(async () => {
  if (test !== anywhere) return;
  [mailpit, provider] = await Promise.all([startMailpit(), startStandIns()]);
  const port = await freePort();
  server = await serve(repository(wiki(mailpit.port, provider.origin, `http://127.0.0.1:${port}`)), {
    args: ["--port", String(port)],
    env: { GATEFOLD_CORP_SECRET: CLIENT_SECRET },
  });
});
anywhere.after(() => Promise.all([server?.stop(), mailpit?.stop(), provider?.stop()]));

const as = (name) => visitor(server, name, { isBrowser: true });
const ask = (name, address, reason = "") => as(name).post("/-/requests", { page: address, reason });
/** Each row of someone's list: its text, and where its form posts. */
const listOf = async (name, from = server) =>
  Array.from((await visitor(from, name).open("/-/requests")).text.matchAll(/<li class="box">.*?<\/li>/gs), ([row]) => ({
    text: row.replace(/<[^>]*>/g, "").replace(/\s+/g, " "),
    action: /action="(.*?)"/.exec(row)[1],
  }));
const rowOf = async (name, words) => (await listOf(name)).find(({ text }) => text.includes(words));
const countFor = async (name) => /class="waiting"[^>]*>(\d+)/.exec((await as(name).open("/Home")).text)?.[1];
const lastCommit = () => git(server.input, ["log", "-1", "--format=%an: %s"]);

test("a request is listed, counted and mailed for those who administer the page, and site admins see the rest", async () => {
  assert.is(await countFor("emma"), undefined);
  const refusal = await as("sam").open("/eng/design.html");
  assert.equal([refusal.status, refusal.fields], [404, { page: "eng/design.html", reason: "" }]);
  assert.is((await ask("sam", "eng/design.html", "For <b>a customer</b>.\r\n\r\nBcc: x@example.com")).status, 200);
  await ask("sam", "Nowhere");

  const mail = await mailpit.next("emma@example.com");
  assert.equal([mail.subject, mail.link], ["Sam Sales asks for access to The design", `${server.origin}/-/requests`]);
  assert.match(mail.text, "\n> For <b>a customer</b>.\n> Bcc: x@example.com\n");
  assert.not.match(mail.text, "quince");
  await mailpit.next("root@example.com");
  assert.equal(await Promise.all(["emma", "root", "hana", "sam"].map(countFor)), ["1", "2", undefined, undefined]);
  assert.match((await listOf("emma"))[0].text, /Sam Sales asks to read The design.*For &lt;b&gt;a customer/);
  assert.match((await listOf("root"))[1].text, /\/Nowhere.*There is no page/);
  assert.equal(await listOf("hana"), []);
  assert.is((await as("sam").open("/-/requests")).status, 404);
});

test("nobody else can answer it, and a date that has passed is refused", async () => {
  const [{ action }, before] = [await rowOf("emma", "Sam"), lastCommit()];
  for (const choice of ["approve", "dismiss"]) {
    assert.is((await as("hana").post(action, { do: choice })).status, 409);
    assert.is((await as("sam").post(action, { do: choice })).status, 404);
  }
  const refused = await as("emma").post(action, { do: "approve", until: "2001-01-01" });
  assert.equal([refused.status, refused.fields.until], [422, "2001-01-01"]);
  assert.is((await as("root").post((await rowOf("root", "Nowhere")).action, { do: "approve" })).status, 422);
  assert.is(lastCommit(), before);
});

test("approving is one commit in their name, even if it is sent twice, and the asker is told", async () => {
  const { action } = await rowOf("emma", "Sam");
  const approve = () => as("emma").post(action, { do: "approve", until: "2999-01-31" });
  const [first, second] = [await approve(), await approve()];
  assert.equal([first.status, second.status], [303, 303]);
  assert.match(
    (await outcomeAfter(server, "emma", first)).said,
    "Sam Sales can now read The design, until Jan 31, 2999.",
  );
  assert.is(lastCommit(), "emma: Let sam read eng/Design until 2999-01-31, as they asked");
  assert.is(git(server.input, ["rev-list", "--count", "HEAD"]), "2");
  const statuses = ["eng/Design", "eng/Design/own.png", "eng/Note1"].map((path) =>
    server.status(`/${path}`, { as: "sam" }),
  );
  assert.equal(await Promise.all(statuses), [200, 200, 404]);
  const mail = await mailpit.next("sam@example.com");
  assert.equal([mail.subject, mail.link], ["You can now read The design", `${server.origin}/eng/Design`]);
  assert.match(mail.text, "until January 31, 2999");
  assert.is(await countFor("emma"), undefined);
  assert.is((await ask("sam", "eng/Design")).location, "/eng/Design");
});

test("a site admin's approval brings the pictures that the folder's rules would keep", async () => {
  await ask("tom", "hr/Pay");
  assert.equal(await listOf("emma"), [], "an alias of hers catches no request");
  await as("root").post((await rowOf("root", "tom")).action, { do: "approve", until: "7d" });
  assert.is(await server.status("/hr/chart.png", { as: "tom" }), 200);
  for (const name of ["hana", "root", "tom"]) await mailpit.next(addressOf(name));

  await ask("tom", "hr/Grades");
  for (const name of ["hana", "root"]) await mailpit.next(addressOf(name));
  const approved = await as("root").post((await rowOf("root", "Grades")).action, { do: "approve" });
  assert.match((await outcomeAfter(server, "root", approved)).said, /these files: hr\/locked\/scale.png.*Share tab/);
  await mailpit.next(addressOf("tom"));
});

test("a dismissal looks like waiting, and access from elsewhere grants a request too", async () => {
  await ask("una", "hr/Pay");
  const waiting = await ask("una", "hr/pay");
  assert.match(waiting.text, "already");
  for (const name of ["hana", "root"]) await mailpit.next(addressOf(name));
  assert.is((await as("hana").post((await rowOf("hana", "una")).action, { do: "dismiss" })).status, 303);
  assert.is((await ask("una", "hr/pay")).text, waiting.text);
  assert.equal(await listOf("hana"), []);

  await ask("vic", "hr");
  for (const name of ["hana", "root"]) {
    const { subject, text } = await mailpit.next(addressOf(name));
    assert.is(subject, "vic asks for access to hr (whole folder)");
    assert.match(text, "for the whole folder hr");
  }
  assert.match((await rowOf("hana", "vic")).text, "the whole folder");
  await ask("vic", "hr/Pay");
  for (const name of ["hana", "root"]) await mailpit.next(addressOf(name));
  await as("root").post((await rowOf("root", "vic asks to read Pay")).action, { do: "approve" });
  assert.is((await mailpit.next("vic@example.com")).subject, "You can now read Pay");
  assert.ok(await rowOf("hana", "the whole folder"), "one page does not grant its folder");
  commit(server.input, { "hr/_acl.yml": "read: [hana, {name: vic, until: 2999-02-01}]\nadmin: [hana]\n" });
  await republish(server);
  const granted = await mailpit.next("vic@example.com");
  assert.is(granted.subject, "You can now read hr (whole folder)");
  assert.match(granted.text, "until February 1, 2999");
  assert.is(await rowOf("root", "vic"), undefined);
});

test("a request that leads to a folder's front page says that it covers no more, and offers the folder", async () => {
  const only = "only the front page of the folder ops";
  await ask("tom", "ops");
  for (const name of ["emma", "root"]) {
    const { subject, text } = await mailpit.next(addressOf(name));
    assert.equal([subject, text.includes(only)], ["tom asks for access to Operations (front page only)", true]);
    assert.match((await rowOf(name, "Operations")).text, only);
    assert.is((await as(name).open("/-/requests")).text.includes('href="/-/rules/ops?folder"'), name === "root");
  }
  const approved = await as("root").post((await rowOf("root", "Operations")).action, { do: "approve" });
  assert.match((await outcomeAfter(server, "root", approved)).said, only);
  assert.match((await mailpit.next("tom@example.com")).text, only);
  assert.is(await server.status("/ops/Rota", { as: "tom" }), 404);

  await ask("vic", "ops");
  for (const name of ["emma", "root"]) await mailpit.next(addressOf(name));
  commit(server.input, { "ops/_acl.yml": "read: [vic]\n", "ops/index.md": page("title: Operations") });
  await republish(server);
  const mail = await mailpit.next("vic@example.com");
  assert.not.match(mail.subject + mail.text, "front page");
});

test("someone whom only a provider knows is named by their address, and listed when a site admin approves", async () => {
  provider.next = { claims: { sub: "1", email: "new@example.com", email_verified: true, name: "The boss" } };
  const { cookie } = await signInThrough(server, "corp");
  await server.request("/-/requests", { cookie, form: { page: "eng/Note1" } });
  assert.is((await mailpit.next("emma@example.com")).subject, "new@example.com asks for access to Note1");
  const { text, action } = await rowOf("emma", "new@example.com");
  assert.match(text, "only a site admin");
  assert.is((await as("emma").post(action, { do: "approve" })).status, 422);
  assert.is((await as("root").post(action, { do: "approve" })).status, 303);
  assert.equal(
    [await server.status("/eng/Note1", { cookie }), await server.status("/eng/Note2", { cookie })],
    [200, 404],
  );
  for (const name of ["root", "new"]) await mailpit.next(addressOf(name));
});

test("they are not taken for a user whose name only looks like their address", async () => {
  provider.next = { claims: { sub: "2", email: "other@example.com", email_verified: true } };
  const { cookie } = await signInThrough(server, "corp");
  await server.request("/-/requests", { cookie, form: { page: "eng/Note2" } });
  for (const name of ["emma", "root"]) assert.match((await mailpit.next(addressOf(name))).subject, /^other@/);
  const { text, action } = await rowOf("root", "other@example.com");
  assert.not.match(text, "Not them");
  assert.is((await as("root").post(action, { do: "approve" })).status, 422);
  await as("root").post(action, { do: "dismiss" });
});

test("one person's requests are limited, and reach an admin's mailbox five times a day, once for each page", async () => {
  const spellings = ["eng/Design", "eng/Design.md", "ENG/design.html", "eng/Design/index.html"];
  const notes = Array.from({ length: 17 }, (_, index) => `eng/Note${index + 1}`);
  const statuses = [];
  for (const address of [...spellings, ...notes]) statuses.push((await ask("pest", address, "Please")).status);
  assert.equal(statuses, [...Array(20).fill(200), 429]);
  assert.is((await ask("pest", "More", "My reason")).fields.reason, "My reason");
  await ask("quiet", "hr/Pay");
  await mailpit.next("hana@example.com");
  const subjects = (await mailpit.unread()).flatMap(({ to, subject }) => (to === "emma@example.com" ? subject : []));
  assert.equal(subjects.map((each) => each.split(" ").at(-1)).sort(), ["Note1", "Note2", "Note3", "Note4", "design"]);
});

test("someone who is locked out is mailed no request", async () => {
  const mailedToHana = async () => (await mailpit.unread()).filter(({ to }) => to === addressOf("hana")).length;
  commit(server.input, { "Typo.md": page("acl: [crw]") });
  await as("root").post("/-/people?user=hana", { do: "disable", sure: "1" });
  const before = await mailedToHana();
  await ask("una", "hr", "The merger.");
  // The page's own admins are mailed first.
  while (!(await mailpit.next(addressOf("root"))).text.includes("The merger."));
  assert.is(await mailedToHana(), before);
  await as("root").post((await rowOf("root", "The merger.")).action, { do: "dismiss" });
  commit(server.input, { "Typo.md": null });
  await as("root").post("/-/people?user=hana", { do: "letin" });
});

test("bad forms are refused, and keep the reason", async () => {
  for (const address of ["", "../x", "x".repeat(501)]) assert.is((await ask("tom", address)).status, 400);
  for (const [name, reason, status] of [
    ["tom", "x".repeat(1001), 400],
    [undefined, "Why", 401],
  ]) {
    const refused = await ask(name, "eng/Note1", reason);
    assert.equal([refused.status, refused.fields.reason], [status, reason]);
  }
  const headers = { authorization: "Bearer gatefold_bot" };
  assert.is(await server.status("/-/requests", { headers, form: { page: "hr/Pay" } }), 403);
  for (const options of [{ headers }, {}])
    assert.not.match((await server.request("/hr/Pay", options)).text, "/-/requests");
});

test("a backup holds the requests, and those of someone who is disabled are not listed", async () => {
  const scratch = temporaryFolder();
  assert.is((await gatefold(["backup", `${scratch}/state`, "--state", server.state])).status, 0);
  const files = {
    ...wiki(mailpit.port, provider.origin),
    "_users.yml": usersWithMail(NAMES, { sam: "name: Sam Sales", pest: "disabled: true" }),
  };
  const work = async (restored) => {
    const rows = await listOf("root", restored);
    assert.equal(
      rows.map(({ text }) => text.split(" asks")[0]),
      ["quiet", "Sam Sales"],
    );
  };
  await withServer(repository(files), work, { scratch, env: { GATEFOLD_CORP_SECRET: CLIENT_SECRET } });
});

anywhere.run();
