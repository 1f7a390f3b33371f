import { createHash } from "node:crypto";
import { test as anywhere } from "uvu";
import * as assert from "uvu/assert";
import { deployAndKeep, withDeployed } from "../support/cloudflare/worker.js";
import { readFiles, usersFile } from "../support/files.js";
import { trailOf } from "../support/live.js";
import { addressOf, forget, pathOf, usersWithMail } from "../support/mailed-wiki.js";
import { mailSettings, needsMailpit, startMailpit } from "../support/mailpit.js";
import { observed } from "../support/server.js";

const test = needsMailpit(anywhere);
const NEW = "a wholly new password";
const ticket = (secret) => `expires: 2999-01-01, hash: ${createHash("sha256").update(secret).digest("hex")}`;
const SHARES = ["ana", "ben"].map((name) => `${name}s: {user: ${name}, ${ticket(`gatefold_${name}`)}}\n`).join("");
const USERS = `${usersWithMail(["root", "ana", "ben", "cy", "dee", "eve", "gone", "last"], { gone: "disabled: true" })}
${usersFile("nomail")}outsider: {emails: [outsider@example.com]}
invited: {emails: [invited@example.com, second@example.com], invite: {${ticket("welcome")}}}
`;
let [mailpit, server] = [];

anywhere.before(async () => {
  if (test !== anywhere) return;
  mailpit = await startMailpit();
  const settings = `title: Crew wiki\nadmins: [root]\nmcp: true\n${mailSettings(mailpit.port)}`;
  server = await deployAndKeep({
    "gatefold.yml": settings,
    "_users.yml": USERS,
    "_shares.yml": SHARES,
    "Home.md": "Hello.\n",
  });
});
anywhere.after(() => Promise.all([server?.stop(), mailpit?.stop()]));

const linkFor = async (name) => {
  await forget(server, name);
  return pathOf(await mailpit.next(addressOf(name)));
};
const choose = (link, password = NEW) => server.request(link, { form: { password, again: password } });

test("the link is built from `url`, survives a scanner, works once, and ends sessions, tokens and other links", async () => {
  const cookie = await server.signIn("ana");
  const made = await server.request("/-/account", { cookie, form: { name: "mine" } });
  const authorization = `Bearer ${/gatefold_[\w.-]+/.exec(made.text)[0]}`;
  const isTokenKnown = async () =>
    (await server.status("/-/mcp", { method: "POST", headers: { authorization } })) !== 401;
  const bySharedToken = (name) => server.status("/Home", { headers: { authorization: `Bearer gatefold_${name}` } });
  assert.equal([await isTokenKnown(), await bySharedToken("ana")], [true, 200]);
  assert.match((await server.request("/-/login")).text, 'href="/-/forgot"');

  const elsewhere = { host: "other.example", "x-forwarded-proto": "https", origin: "https://other.example" };
  await forget(server, " ANA@example.com ", elsewhere);
  const mail = await mailpit.next("ana@example.com");
  assert.is(mail.subject, "Reset your password for Crew wiki");
  assert.match(mail.link, /^https:\/\/wiki\.example\/-\/password\?reset=[\da-f]{40}$/);
  const [link, other] = [pathOf(mail), await linkFor("ana")];
  for (const method of ["GET", "HEAD", "GET"]) assert.is(await server.status(link, { method }), 200);
  assert.is(await server.status("/Home", { cookie }), 200);
  assert.is((await choose(link, "short")).status, 400);
  for (const bytes of Object.values(readFiles(server.storage))) assert.not(bytes.includes(link.slice(-40)));

  const passwords = [NEW, "another new password"];
  const statuses = (await Promise.all(passwords.map((each) => choose(link, each)))).map(({ status }) => status);
  assert.equal([...statuses].sort(), [303, 404]);
  await server.signIn("ana", passwords[statuses.indexOf(303)]);
  for (const each of [link, other]) assert.is(await server.status(each), 404);
  assert.is(await server.status("/Home", { cookie }), 404);
  assert.is(await server.status("/Home", { as: "ana" }), 401);
  assert.equal([await isTokenKnown(), await bySharedToken("ana"), await bySharedToken("ben")], [false, 401, 200]);
  assert.is((await trailOf(server, "event=password-set"))[0].reason, "reset");
});

test("the answer is the same for anyone, and only an account with a password gets mail, three times an hour", async () => {
  const typed = [
    "nobody",
    "nobody@example.com",
    "gone",
    "nomail",
    "outsider",
    "invited",
    "ben@example.com,x@example.com",
  ];
  const answers = [];
  for (const each of [...typed, ...Array(5).fill("ben"), "last"]) answers.push(observed(await forget(server, each)));
  for (const answer of answers) assert.equal(answer, answers[0]);
  assert.is(answers[0].status, 200);
  assert.match(answers[0].text, "cannot tell you whether a link was sent");
  await mailpit.next("last@example.com");
  for (let count = 0; count < 3; count++) await mailpit.next("ben@example.com");
  assert.equal(await mailpit.unread(), []);
});

test("a password that was chosen by invitation can be reset, at the listed address that was typed", async () => {
  assert.is((await choose("/-/password?invite=welcome", "the first password")).status, 303);
  await forget(server, "second@example.com");
  assert.is((await choose(pathOf(await mailpit.next("second@example.com")))).status, 303);
  await server.signIn("invited", NEW);
});

test("a link ends when its user is disabled, or loses the address or the password", async () => {
  const links = [await linkFor("cy"), await linkFor("dee"), await linkFor("eve")];
  const changed = USERS.replace("cy@example.com]", "cy@example.com], disabled: true")
    .replace("dee@", "moved@")
    .replace(/^eve: .*/m, "eve: {emails: [eve@example.com]}");
  await server.redeploy({ "_users.yml": changed });
  for (const link of [...links, "/-/password?reset="]) assert.is((await choose(link)).status, 404);
});

test("one network gets fifty tries an hour, and keeps what it typed", async () => {
  const from = (address) => forget(server, "<nobody>", { "cf-connecting-ip": address });
  for (let count = 0; count < 50; count++) assert.is((await from("192.0.2.1")).status, 200);
  const refused = await from("192.0.2.1");
  assert.is(refused.status, 429);
  assert.match(refused.text, 'value="&lt;nobody&gt;"');
  assert.is((await from("192.0.2.2")).status, 200);
});

anywhere("without mail there is no such form", () =>
  withDeployed({ "_users.yml": usersFile("ana"), "Home.md": "Hello.\n" }, async (plain) => {
    assert.not.match((await plain.request("/-/login")).text, "/-/forgot");
    assert.is((await forget(plain, "ana")).status, 404);
  }),
);

anywhere.run();
