// Wrangler only ever makes a dry run here, or asks a loopback stand-in for a list of secrets.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { hashSync } from "bcryptjs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { experimental_readRawConfig as readRawConfig } from "wrangler";
import { withoutDemoPasswords } from "../../dist/deploy/demo-passwords.js";
import { checkFit } from "../../dist/deploy/fit.js";
import { targetOf } from "../../dist/deploy/target.js";
import { upload } from "../../dist/deploy/upload.js";
import { wrangler } from "../../dist/deploy/wrangler.js";
import { build } from "../../dist/publish/build.js";
import { eventually, GATEFOLD, gatefold, SECRET, start } from "../support/cli.js";
import { CREW_WIKI, crewOnly, ROOT, readFiles, temporaryFolder, writeFiles } from "../support/files.js";
import { trailOf } from "../support/live.js";
import { withLoopback } from "../support/loopback.js";
import { listen } from "../support/server.js";

const home = temporaryFolder();
Object.assign(process.env, {
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_HIDE_BANNER: "true",
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  CLOUDFLARE_API_TOKEN: "made-up",
  CLOUDFLARE_ACCOUNT_ID: "made-up",
  XDG_CONFIG_HOME: home,
});
for (const name of Object.keys(process.env))
  if (/^(https?_proxy|GATEFOLD_SECRET)$/i.test(name)) delete process.env[name];

const WIKI = {
  ...CREW_WIKI,
  "gatefold.yml": "acl: {read: everyone}\nadmins: [root]\n",
  "Home.md": "Hello $& `x`.",
  "Plan.md": crewOnly("Plan."),
};
const dryRun = (cwd, args = [], env = {}) => gatefold(["deploy", "--dry-run", ...args], { cwd, env });
const configIn = (folder) => JSON.parse(readFileSync(join(folder, ".gatefold/deploy/wrangler.json"), "utf8"));
const refusalOf = async (work) => {
  try {
    await work();
  } catch (error) {
    assert.is(error.name, "Refusal", error.stack);
    return error.message;
  }
  assert.unreachable("it was not refused");
};

let plain;
test.before(async () => {
  const [folder, scratch] = [writeFiles(WIKI), temporaryFolder()];
  const env = { TMPDIR: scratch, WRANGLER_LOG: "debug", WRANGLER_LOG_SANITIZE: "false" };
  plain = { folder, scratch, ...(await dryRun(folder, [], env)) };
});

test("wrangler's dry run takes the worker, with its bindings and its secret", () => {
  assert.is(plain.status, 0, plain.stderr);
  for (const text of ["fits Cloudflare's free plan", "env.ACCOUNTS", "env.ASSETS", "env.GATEFOLD_SECRET"]) {
    assert.match(plain.stdout, text);
  }
  assert.match(plain.stdout, 'Nothing was uploaded. Without --dry-run, this deploys the worker "gatefold"');
  assert.not.match(plain.stderr, "Unexpected fields");
});

test("a wiki with mail gets Node's API and the mail server's password, and is warned of port 25", async () => {
  const mail = 'url: https://wiki.example\nmail: {smtp: "smtp.example.com:25", user: wiki, from: wiki@example.com}\n';
  const folder = writeFiles({ ...WIKI, "gatefold.yml": WIKI["gatefold.yml"] + mail });
  const { status, stdout, stderr } = await dryRun(folder, [], { GATEFOLD_MAIL_SECRET: "made-up" });
  assert.is(status, 0, stderr);
  assert.match(stdout, "env.GATEFOLD_MAIL_SECRET");
  assert.match(stdout + stderr, "Cloudflare will send no mail, since it blocks port 25");
  assert.equal(configIn(folder).compatibility_flags, ["nodejs_compat"]);
});

test("the secret is in no log and no file afterwards", () => {
  const files = [plain.folder, plain.scratch, home].flatMap((folder) => Object.values(readFiles(folder)));
  for (const text of [plain.stdout, plain.stderr, ...files]) assert.not.ok(text.includes(SECRET));
});

test("the config is in step with the checkout's wrangler.toml", () => {
  const { rawConfig } = readRawConfig({ config: join(ROOT, "wrangler.toml") });
  const { no_bundle: _, tsconfig: __, workers_dev, routes, ...shared } = configIn(plain.folder);
  const moved = { ...rawConfig, main: "worker.js", assets: { ...rawConfig.assets, directory: "../assets" } };
  assert.equal(shared, JSON.parse(JSON.stringify(moved)));
  assert.equal({ workers_dev, routes }, { workers_dev: true, routes: [] });
});

test("what would be uploaded runs under wrangler, and passes the proof", async () => {
  const program = [process.execPath, join(ROOT, "node_modules/wrangler/bin/wrangler.js")];
  const args = ["dev", "--local", "--ip", "127.0.0.1", "--port", "0", "--inspector-port", "0"];
  const server = await listen([...program, ...args], { cwd: join(plain.folder, ".gatefold/deploy") });
  try {
    assert.match((await server.request("/Plan", { as: "ana" })).text, "Plan.");
    const { status, stderr } = await gatefold(["deploy", "--verify", server.url], { cwd: plain.folder });
    assert.is(status, 0, stderr);
    const events = new Set(
      (await trailOf(server, "", (all) => all.some(({ reason }) => reason))).map(({ event }) => event),
    );
    assert.equal([...events].sort(), ["live", "refused", "sign-in", "sign-in-failed"]);
  } finally {
    await server.stop();
  }
});

test("no config, .env or build step of the wiki's is picked up", async () => {
  const marker = join(temporaryFolder(), "ran");
  const config = JSON.stringify({ name: "theirs", main: "x.js", build: { command: `touch ${marker}` } });
  const dotEnv = "CLOUDFLARE_ENV=theirs\nWRANGLER_CI_OVERRIDE_NAME=theirs\n";
  const folder = writeFiles({
    ...WIKI,
    "gatefold.yml": "url: https://example.com/wiki\n",
    "wrangler.json": config,
    ".wrangler/deploy/config.json": '{"configPath": "../../wrangler.json"}',
    "tsconfig.json": "{ not JSON",
    "package.json": JSON.stringify({ scripts: { build: `touch ${marker}` }, dependencies: { next: "*" } }),
    ".env": dotEnv,
    ".gatefold/.gatefold-generated": "",
    ".gatefold/.env": dotEnv,
    ".gatefold/deploy/.env": dotEnv,
  });
  const { status, stdout, stderr } = await dryRun(folder, ["--name", "ours"], { CLOUDFLARE_ENV: "theirs" });
  assert.is(status, 0, stderr);
  assert.not.match(stdout + stderr, "theirs");
  assert.not.ok(existsSync(marker));
  const { name, workers_dev, routes } = configIn(folder);
  assert.equal([name, workers_dev, routes], ["ours", false, ["example.com/wiki", "example.com/wiki/*"]]);
});

test("a domain of its own turns workers.dev off", async () => {
  const folder = writeFiles({ ...WIKI, "gatefold.yml": "url: https://wiki.example.com\n" });
  assert.is((await dryRun(folder)).status, 0);
  const { workers_dev, routes } = configIn(folder);
  assert.equal([workers_dev, routes], [false, [{ pattern: "wiki.example.com", custom_domain: true }]]);
});

test("a workers.dev address names the worker, and an address that Cloudflare cannot serve is refused", async () => {
  const target = (origin, name) => targetOf({ site: { origin, basePath: "" }, auth: {} }, name);
  assert.equal(target("https://docs.acme.workers.dev"), { name: "docs", routes: [] });
  assert.match(await refusalOf(() => target("https://docs.acme.workers.dev", "other")), "would not be served at");
  for (const origin of ["http://example.com", "https://example.com:8443", "https://127.0.0.1", "https://*.a.com"]) {
    assert.match(await refusalOf(() => target(origin)), "Cloudflare cannot serve");
  }
  assert.is((await dryRun(temporaryFolder(), ["--name", "My Wiki"])).status, 2);
});

const MIB = 1024 * 1024;
const fit = ({ indexBytes = 0, ...more }, scriptBytes = 1) => {
  const catalogue = { index: { shards: [[0, 0, indexBytes]] } };
  return checkFit({ assets: [], pages: [], files: [], users: [], catalogue, ...more }, scriptBytes);
};
const sized = (name, bytes) => [name, 0, 0, 0, bytes];

test("what no plan takes is refused", async () => {
  assert.match(await refusalOf(() => fit({ assets: Array(100_001) })), "no plan takes over 100,000");
  assert.match(await refusalOf(() => fit({}, 64 * MIB + 1)), "the limit is 64 MiB");
});

for (const [what, atLimitPlus, reason] of [
  ["asset files", (extra) => ({ assets: Array(20_000 + extra) }), "the free one takes 20,000 files"],
  ["pages", (extra) => ({ pages: Array(10_000 + extra).fill(sized("", 1)) }), "with this much text, a search can"],
  ["users", (extra) => ({ users: Array(500 + extra) }), "with this many users"],
  ["text", (extra) => ({ indexBytes: 4 * MIB + extra }), "with this much text, a search can"],
  [
    "bytes in a file",
    (extra) => ({ files: [sized("a.mp4", 250 * MIB + extra)] }),
    'a seek in "a.mp4", which is over 250 MiB',
  ],
]) {
  test(`the plan depends on the ${what}`, () => {
    assert.match(fit(atLimitPlus(0)), "this fits Cloudflare's free plan");
    assert.match(fit(atLimitPlus(1)), `this needs Cloudflare's paid plan, since ${reason}`);
  });
}

test("the demo wiki is refused", async () => {
  const { status, stderr } = await dryRun(temporaryFolder(), ["--input", join(ROOT, "content")]);
  assert.is(status, 1);
  assert.match(stderr, 'with the demo\'s password as "root", "alice", "bob", "carol", "dana"');
});

test("the demo's password is caught under a new salt among many users, and a hash that passed is checked once", async () => {
  const state = temporaryFolder();
  const users = Array.from({ length: 40 }, (_, at) => {
    const hash = hashSync(at === 37 ? "gatefold-demo" : "other", 4).replace("$2b$", "$2y$");
    return [`u${at}`, hash, `stamp of ${at}`];
  });
  for (const expected of [40, 1]) {
    let checked = 0;
    assert.match(
      await refusalOf(() => withoutDemoPasswords({ users }, { state }, () => checked++)),
      'password as "u37"\n',
    );
    assert.is(checked, expected);
  }
});

test("the secrets file is private while it exists, and Ctrl-C removes it and the lock", async () => {
  const [cwd, scratch] = [writeFiles(WIKI), temporaryFolder()];
  const running = start([...GATEFOLD, "deploy", "--dry-run"], { cwd, env: { TMPDIR: scratch } });
  const find = () => readdirSync(scratch, { recursive: true }).find((path) => path.endsWith("secrets.json"));
  const file = join(scratch, await eventually(find));
  await eventually(() => readFileSync(file, "utf8").includes(SECRET));
  assert.is(statSync(file).mode & 0o777, 0o600);
  assert.ok(existsSync(join(cwd, ".gatefold/.lock")));
  running.child.kill("SIGINT");
  assert.is(await running.ended, 1);
  assert.match(running.stderr, "the deploy was interrupted");
  assert.equal([find(), existsSync(join(cwd, ".gatefold/.lock"))], [undefined, false]);
});

test("wrangler tells a worker's secrets from a missing worker and from a failure", async () => {
  const ask = (status, body) =>
    withLoopback(
      ({ url }) => (url.endsWith("/workers/scripts/gatefold/secrets") ? [status, JSON.stringify(body)] : [404, "{}"]),
      (origin) => {
        process.env.CLOUDFLARE_API_BASE_URL = origin;
        return wrangler.secretNames(join(plain.folder, ".gatefold/deploy"));
      },
    );
  const failure = (code, message) => ({ success: false, result: null, errors: [{ code, message }] });
  assert.equal(await ask(200, { success: true, result: [{ name: "A", type: "secret_text" }] }), ["A"]);
  assert.equal(await ask(200, { success: true, result: [] }), []);
  assert.is(await ask(404, failure(10007, "no such worker")), null);
  assert.match(
    await refusalOf(() => ask(400, failure(7003, "no such account"))),
    /worker: A request .*no such account/,
  );
});

/** Builds with a new state folder, as CI does, and uploads to a stand-in whose worker has `present` secrets. */
async function uploadTo(present, beforeUpload = () => {}, wiki = WIKI) {
  const folders = { input: writeFiles(wiki), output: temporaryFolder(), state: temporaryFolder() };
  const { manifest } = await build(folders);
  await beforeUpload(folders);
  const sent = {};
  const host = {
    secretNames: async () => present,
    upload: async (_, { secrets }) => {
      Object.assign(sent, { secrets, locked: existsSync(join(folders.output, ".lock")) });
      return ["https://gatefold.acme.workers.dev"];
    },
  };
  const target = targetOf(manifest, undefined);
  const origin = await upload(manifest, host, { ...folders, target, dryRun: false, log: () => {} });
  return { ...sent, origin, state: folders.state };
}

test("a provider's secret is uploaded from the environment, kept by the worker, or named as missing", async () => {
  const provider = '{type: oidc, issuer: "http://127.0.0.1:9", client_id: wiki, allow: [crew]}';
  const wiki = { ...WIKI, "gatefold.yml": `providers: {my-corp: ${provider}}` };
  const name = "GATEFOLD_MY_CORP_SECRET";
  assert.match(await refusalOf(() => uploadTo(["GATEFOLD_SECRET"], undefined, wiki)), `${name} is not set, here or`);
  assert.equal((await uploadTo(["GATEFOLD_SECRET", name], undefined, wiki)).secrets, {});
  process.env[name] = "quince";
  const { secrets } = await uploadTo(["GATEFOLD_SECRET"], undefined, wiki).finally(() => delete process.env[name]);
  assert.equal(secrets, { [name]: "quince" });
});

test("a new worker gets a key, under the output lock, and its address comes back", async () => {
  const { secrets, locked, origin, state } = await uploadTo(null);
  assert.equal(secrets, { GATEFOLD_SECRET: readFileSync(join(state, "secret"), "utf8").trim() });
  assert.equal([locked, origin], [true, "https://gatefold.acme.workers.dev"]);
});

test("a worker keeps its key, unless GATEFOLD_SECRET gives another", async () => {
  assert.equal((await uploadTo(["GATEFOLD_SECRET"])).secrets, {});
  process.env.GATEFOLD_SECRET = SECRET;
  try {
    assert.equal((await uploadTo(["GATEFOLD_SECRET"])).secrets, { GATEFOLD_SECRET: SECRET });
  } finally {
    delete process.env.GATEFOLD_SECRET;
  }
});

test("someone else's worker is not replaced, and a build that was not checked is not uploaded", async () => {
  assert.match(await refusalOf(() => uploadTo([])), "that is not a Gatefold wiki");
  const rival = (folders) => build({ ...folders, input: writeFiles({ "Other.md": "Text." }) });
  assert.match(await refusalOf(() => uploadTo(null, rival)), "another build has replaced this one");
});

test.run();
