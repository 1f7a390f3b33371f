// The real wrangler, from an empty account to a wiki that is deployed again. Cloudflare is a stand-in on loopback.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { get } from "node:http";
import { hashSync } from "bcryptjs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { eventually, GATEFOLD, gatefold, run, start } from "../support/cli.js";
import { withAccount } from "../support/cloudflare/account.js";
import { ACCOUNT_ID, API_TOKEN } from "../support/cloudflare/api.js";
import { CREW_WIKI, crewOnly, passwordOf, temporaryFolder, writeFiles } from "../support/files.js";
import { commit, git } from "../support/git.js";
import { freePort, withLoopback } from "../support/loopback.js";
import { basic } from "../support/server.js";

const FILM = randomBytes(26 * 1024 * 1024);
const WIKI = { ...CREW_WIKI, "Home.md": "Hello.", "Pay.md": crewOnly("quince [film](film.bin)"), "film.bin": FILM };
const ORIGIN = "https://gatefold.acme.workers.dev";
const PROOF = `  this build is the one that answers
  restricted pages and attachments refuse (2)
  asset keys and manifest.json are not served
  plain HTTP is redirected to HTTPS
  a wrong password is checked and refused
`;
const LOGS = { enabled: true, logs: { enabled: true, invocation_logs: false } };
const NEEDS_SECRETS = `providers: {corp: {type: oidc, issuer: "http://127.0.0.1:9", client_id: wiki, allow: [crew]}}
mail: {smtp: "smtp.example.test:587", user: wiki, from: wiki@example.test}
`;
const IN_CI = { CLOUDFLARE_API_TOKEN: API_TOKEN, CLOUDFLARE_ACCOUNT_ID: ACCOUNT_ID };

/** Does what the browser would, once its user has agreed. */
async function logIn(env) {
  const port = await freePort();
  const args = ["wrangler", "login", "--browser=false", "--callback-host=127.0.0.1", `--callback-port=${port}`];
  const login = start([...GATEFOLD, ...args], { env, cwd: writeFiles({ "wrangler.json": "{ not JSON" }) });
  const state = await eventually(() => /[?&]state=([^&\s]+)/.exec(login.stdout)?.[1], "the address to sign in at");
  const callback = `http://127.0.0.1:${port}/oauth/callback?code=1&state=${state}`;
  // Wrangler may print the address before it listens.
  const callBack = () =>
    once(get(callback, { agent: false }), "response").then(
      ([answer]) => answer.resume(),
      () => false,
    );
  await eventually(callBack, "wrangler to listen");
  assert.is(await login.ended, 0, login.stderr);
}

test("an empty account is led to its first deploy, and later ones keep its key, state and log", () =>
  withAccount(async (account) => {
    const { api, edge, env } = account;
    const cwd = writeFiles(WIKI);
    const deploy = (more = {}, args = []) => gatefold(["deploy", "--yes", ...args], { cwd, env: { ...env, ...more } });
    const visit = (url, cookie) => edge.fetch(url, { headers: { cookie }, redirect: "manual" });

    assert.match((await deploy()).stderr, "fix: run `gatefold wrangler login`");
    const badToken = await deploy({ ...IN_CI, CLOUDFLARE_API_TOKEN: "expired" });
    assert.match(badToken.stderr, "fix: see that CLOUDFLARE_API_TOKEN is a current token");
    assert.not.match(badToken.stdout, "counts as new");
    await logIn(env);
    const refused = await deploy();
    assert.is(refused.status, 1);
    assert.match(refused.stderr, /until the account has a workers.dev subdomain.*\n {2}fix: open Workers & Pages/);

    api.subdomain = "acme";
    const first = await deploy();
    assert.is(first.status, 0, first.stderr);
    assert.match(first.stdout, "counts as new");
    assert.match(first.stdout, `Checking ${ORIGIN}/ signed out:\n${PROOF}`);
    const worker = api.workers.get("gatefold");
    const { metadata, secrets } = worker.live;
    assert.equal(metadata.assets.config, { run_worker_first: true, html_handling: "none", not_found_handling: "none" });
    assert.equal([worker.previews_enabled, worker.observability], [false, LOGS]);

    const body = new URLSearchParams({ username: "ana", password: passwordOf("ana") });
    const signedIn = await edge.fetch(`${ORIGIN}/-/login`, { method: "POST", body, redirect: "manual" });
    const [cookie] = signedIn.headers.getSetCookie()[0].split(";");
    assert.match(cookie, /^__Host-/);
    assert.ok(FILM.equals(Buffer.from(await (await visit(`${ORIGIN}/film.bin`, cookie)).arrayBuffer())));

    // This takes Pay from ana, which no signed-out visitor can see. The old version answers a little longer.
    writeFiles({ "_groups/crew.yml": "members: [ben]\n" }, cwd);
    const uploaded = api.uploaded.length;
    account.lag = 1;
    const second = await deploy();
    assert.is(second.status, 0, second.stderr);
    assert.match(second.stdout, PROOF);
    assert.ok(account.lag < 0, "the proof waited");
    assert.is((await visit(`${ORIGIN}/Pay`, cookie)).status, 404);
    assert.match(await (await visit(`${ORIGIN}/`, cookie)).text(), "<bdi>ana</bdi>");
    assert.ok(api.uploaded.length - uploaded < 3, "the film is not sent again");
    assert.equal([worker.live.secrets, worker.observability, worker.versions.length], [secrets, LOGS, 1]);

    writeFiles({ "gatefold.yml": "url: https://gatefold.amce.workers.dev\nacl: {read: everyone}\n" }, cwd);
    const misspelt = await deploy();
    assert.is(misspelt.status, 1);
    assert.match(misspelt.stdout, `Deployed the worker "gatefold" at ${ORIGIN}\n`);
    assert.match(misspelt.stderr, `fix: write \`url: ${ORIGIN}\``);

    // From CI, which has a token and no state, to a domain of the wiki's own.
    const settings = "url: https://wiki.example.test\nacl: {read: everyone}\n";
    const fromCi = (...args) =>
      deploy(IN_CI, ["--keep-going", "--state", temporaryFolder(), "--output", temporaryFolder(), ...args]);
    git(cwd, ["init", "-q", "-b", "main"]);
    const live = commit(cwd, { "gatefold.yml": settings, "film.bin": "Cut." });
    // --since saves the two runs of wrangler that ask which commit is live.
    const third = await fromCi("--since", live);
    assert.is(third.status, 0, third.stderr);
    assert.match(third.stdout, `Checking https://wiki.example.test/ signed out:\n${PROOF}`);
    assert.equal([worker.live.secrets, worker.enabled], [secrets, false]);

    // Neither a failed upload, nor the demo's password, nor a secret that nobody has set, holds back what comes next.
    commit(cwd, { "_groups/crew.yml": "members: [ana]\n" });
    api.refusesDeployments = true;
    assert.is((await fromCi("--since", live)).status, 1);
    api.refusesDeployments = false;
    commit(cwd, {
      "gatefold.yml": `${settings}${NEEDS_SECRETS}`,
      "_users.yml": `${WIKI["_users.yml"]}\neve: {password: "${hashSync("gatefold-demo", 4)}"}\n`,
    });
    const fourth = await fromCi();
    assert.is(fourth.status, 0, fourth.stderr);
    assert.match(fourth.stdout, new RegExp(`Since ${live}:.*ana`, "s"));
    assert.match(
      fourth.stdout,
      /password as "eve", so .*\[left-out]\n.*CORP_SECRET and GATEFOLD_MAIL_SECRET are not set.*\[left-out]/s,
    );
    const pay = (...who) => edge.fetch("https://wiki.example.test/Pay", { headers: { authorization: basic(...who) } });
    assert.equal([(await pay("ben")).status, (await pay("eve", "gatefold-demo")).status], [404, 401]);

    assert.equal([api.unknown, account.strays()], [[], ""]);
    assert.equal(
      [...new Set(edge.requests.map(({ url }) => url.origin.replace("http:", "https:")))],
      [ORIGIN, "https://wiki.example.test"],
    );
  }));

test("a confined process cannot reach even another server on loopback", () =>
  withAccount(({ env, strays }) =>
    withLoopback(
      () => [200],
      async (origin) => {
        const { status } = await run([process.execPath, "-e", `http.get("${origin}")`], { env });
        assert.equal([status, strays()], [1, `${new URL(origin).host}\n`]);
      },
    ),
  ));

test.run();
