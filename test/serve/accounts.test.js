// What only `serve` does with accounts, tokens and the trail: addresses, commands on the state, and backups.
import { cpSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { withState } from "../../dist/serve/open-state.js";
import { connect, makeToken, statusWith } from "../support/assistant.js";
import { gatefold } from "../support/cli.js";
import { CREW_WIKI, crewOnly, passwordOf, readFiles, temporaryFolder, usersFile } from "../support/files.js";
import { onWiki, parseLines, republish, trailOf } from "../support/live.js";
import { assertConforms } from "../support/mcp-conformance.js";
import { basic, serve, withServer } from "../support/server.js";
import { cookieOf } from "../support/stand-ins.js";

const WIKI = {
  ...CREW_WIKI,
  "gatefold.yml": "admins: [root]\nmcp: true\naudit: {}\n",
  "_users.yml": usersFile("ana", "ben", "cy", "root"),
  "Pay.md": crewOnly("quince"),
};
const OWN_KEY = { GATEFOLD_SECRET: "" };
const OWN_PASSWORD = "a password of ben's own";

let server;
test.before(async () => {
  server = await serve(WIKI, { args: ["--trust-proxy"], env: OWN_KEY });
});
test.after(() => server.stop());

const audit = async (args, state = server.state) =>
  parseLines((await onWiki(server, ["audit", "--state", state, ...args])).stdout);
const plant = (tables) => withState(server.state, (ask) => ask("load", JSON.stringify({ tables })), console.error);

test("a visitor's address is the last that the proxy names, or else the connection's", async () => {
  const headers = { "x-forwarded-for": "198.51.100.9, 192.0.2.1" };
  await server.request("/-/login", { form: { username: "cy", password: "guess" }, headers });
  await server.signIn("cy");
  await trailOf(server, "user=cy", (events) => events.length === 2);
  assert.equal(
    (await audit(["--user", "cy"])).map(({ event, address }) => `${event} ${address}`),
    ["sign-in-failed 192.0.2.1", "sign-in 127.0.0.1"],
  );
});

test("MCP refuses a page that has rebound its name to loopback", async () =>
  assertConforms(server, await makeToken(server, { as: "root" }), ["dns-rebinding-protection"]));

test("user signout, and a build that disables someone, end sessions and tokens with no restart", async () => {
  const disable = () => onWiki(server, ["user", "disable", "cy"]).then(() => republish(server));
  for (const end of [() => onWiki(server, ["user", "signout", "CY", "--state", server.state]), disable]) {
    const cookie = await server.signIn("cy");
    const { access_token } = await connect(server, { cookie });
    const statuses = async () => [
      await server.status("/-/account", { cookie }),
      await statusWith(server, access_token),
    ];
    assert.equal(await statuses(), [200, 200]);
    await end();
    assert.equal(await statuses(), [302, 401]);
  }
  assert.is((await audit(["--event", "live"])).length, 2);
});

test("a backup of a running server, and a copy of a stopped one, keep passwords, sign-outs, tokens and the trail", async () => {
  const [ana, signedOut] = [await server.signIn("ana"), await server.signIn("ana")];
  await server.request("/-/logout", { form: {}, cookie: signedOut });
  const [granted, own] = [await connect(server, { cookie: ana }), await makeToken(server, { cookie: ana })];
  const form = { current: passwordOf("ben"), password: OWN_PASSWORD };
  const ben = cookieOf(await server.request("/-/password", { as: "ben", form }), "session");
  await trailOf(server, "event=password-set");
  const trail = await audit([]);

  const [backup, copy] = [temporaryFolder(), temporaryFolder()];
  await onWiki(server, ["backup", join(backup, "state"), "--state", server.state]);
  const stored = Buffer.concat(Object.values(readFiles(backup))).toString("latin1");
  assert.ok(stored.includes(/[\da-f]{16}/.exec(own)[0]), "it holds the token's id");
  for (const token of [granted.access_token, granted.refresh_token, own]) assert.not(stored.includes(token.slice(-24)));
  await server.stop();
  cpSync(server.state, join(copy, "state"), { recursive: true });

  const check = async (restored) => {
    const credentials = [
      { cookie: ana },
      { cookie: signedOut },
      { cookie: ben },
      { as: "ben" },
      { headers: { authorization: basic("ben", OWN_PASSWORD) } },
    ];
    const statuses = await Promise.all(credentials.map((each) => restored.status("/-/account", each)));
    assert.equal([...statuses, await statusWith(restored, own)], [200, 302, 200, 401, 200, 200]);
    // The restored server has another port, so the access token is offered to it under the first one's name.
    const headers = { authorization: `Bearer ${granted.access_token}`, host: new URL(server.url).host };
    assert.is(await restored.status("/-/mcp", { headers }), 405);
  };
  // The copy also rotates its key: first by a file, then by the environment.
  const oldKey = join(copy, "state/secret.old");
  renameSync(join(copy, "state/secret"), oldKey);
  for (const scratch of [backup, copy]) {
    assert.equal(await audit([], join(scratch, "state")), trail);
    await withServer(server.input, check, { scratch, env: OWN_KEY });
  }
  const GATEFOLD_SECRET_OLD = readFileSync(oldKey, "utf8").trim();
  rmSync(oldKey);
  await withServer(server.input, check, { scratch: copy, env: { GATEFOLD_SECRET_OLD } });
  const checkEnded = async (restored) =>
    assert.equal([await restored.status("/Pay", { cookie: ana }), await statusWith(restored, own)], [404, 401]);
  await withServer(server.input, checkEnded, { scratch: copy, env: OWN_KEY });
});

test("serve does not start on the state of a newer version", async () => {
  await plant({ meta: [["format", 99]] });
  const { status, stderr } = await gatefold(["serve", "--port", "0", "--input", server.input, "--state", server.state]);
  assert.is(status, 1);
  assert.match(stderr, /cannot be used: the state has format 99, from a newer Gatefold/);
});

test.run();
