import { Client, StreamableHTTPClientTransport, UnauthorizedError } from "@modelcontextprotocol/client";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { statusWith } from "../support/assistant.js";
import { fillInLogin, needsChromium, violationsIn, withTab } from "../support/browser.js";
import { CREW_WIKI, crewOnly } from "../support/files.js";
import { withLoopback } from "../support/loopback.js";
import { withServer } from "../support/server.js";

const WIKI = {
  ...CREW_WIKI,
  // `dev` answers on loopback whatever the host of `url` is.
  "gatefold.yml": "mcp: true\nurl: https://wiki.example/wiki\n",
  "crew/Pay.md": crewOnly("Ana is paid in quinces."),
};

/** What the SDK's client needs of an application. `kept` is what it has been given to keep. */
function application(redirectUrl) {
  const kept = {};
  const keeps = (name) => ({
    [name]: () => kept[name],
    [`save${name[0].toUpperCase()}${name.slice(1)}`]: (value) => {
      kept[name] = value;
    },
  });
  const client_name = `Scribe <i> ${"Averylongword".repeat(6)}`;
  return {
    kept,
    redirectUrl,
    clientMetadata: { client_name, redirect_uris: [redirectUrl], token_endpoint_auth_method: "none" },
    redirectToAuthorization: (url) => {
      kept.consentUrl = url.href;
    },
    ...Object.assign({}, ...["clientInformation", "tokens", "codeVerifier", "discoveryState"].map(keeps)),
  };
}

async function assertLooksRight(tab) {
  for (const [colorScheme, width] of [
    ["light", 1280],
    ["dark", 360],
  ]) {
    await tab.setViewportSize({ width, height: 800 });
    await tab.emulateMedia({ colorScheme });
    assert.equal(await violationsIn(tab), []);
    assert.ok((await tab.evaluate(() => document.documentElement.scrollWidth)) <= width);
  }
}

async function connectAndRevoke(server, tab, callbackOrigin) {
  const authProvider = application(`${callbackOrigin}/callback`);
  const transport = () => new StreamableHTTPClientTransport(new URL(`${server.url}-/mcp`), { authProvider });
  const clientFor = (mode) => new Client({ name: "test", version: "1" }, { versionNegotiation: { mode } });
  const first = transport();
  assert.instance(
    await clientFor("auto")
      .connect(first)
      .catch((error) => error),
    UnauthorizedError,
  );

  await tab.goto(authProvider.kept.consentUrl);
  await fillInLogin(tab, "ana");
  assert.match(await tab.locator("main").innerText(), new RegExp(`Scribe <i>[^]*${callbackOrigin}[^]*ana`));
  await assertLooksRight(tab);
  await tab.getByRole("button", { name: "Allow" }).click();
  await tab.waitForURL("**/onward?*");
  await first.finishAuth(new URL(tab.url()).searchParams);

  for (const [mode, version] of [
    ["auto", "2026-07-28"],
    ["legacy", "2025-11-25"],
  ]) {
    // The client has to refresh its token.
    authProvider.kept.tokens.access_token += "spoilt";
    const client = clientFor(mode);
    await client.connect(transport());
    assert.is(client.getNegotiatedProtocolVersion(), version);
    assert.equal(
      (await client.listTools()).tools.map(({ name }) => name),
      ["search", "fetch", "list"],
    );
    const use = async (name, input) => (await client.callTool({ name, arguments: input })).structuredContent;
    const [hit] = (await use("search", { query: "quinces" })).results;
    assert.is(hit.url, `${server.url}crew/Pay`);
    // Each of these calls refreshes it by itself.
    authProvider.kept.tokens.access_token += "spoilt";
    for (const { text } of await Promise.all([1, 2, 3].map(() => use("fetch", { id: hit.id })))) {
      assert.match(text, "paid in quinces");
    }
    await client.close();
  }

  await tab.goto(server.url);
  await tab.getByRole("banner").getByRole("link", { name: "ana" }).click();
  await tab.getByLabel("What it is for").fill("Nightly");
  await tab.getByLabel("What it is for").press("Enter");
  const tokens = [authProvider.kept.tokens.access_token, await tab.getByText(/^gatefold_/).innerText()];
  const statuses = () => Promise.all(tokens.map((token) => statusWith(server, token)));
  await assertLooksRight(tab);
  assert.equal(await statuses(), [200, 200]);
  await Promise.all([tab.waitForEvent("load"), tab.getByRole("button", { name: "Revoke" }).first().click()]);
  assert.equal([await statuses(), tab.problems], [[401, 200], []]);
}

/** Like many an application, it sends the browser on to another origin. */
function callback({ url, headers }) {
  const onward = `http://${headers.host.replace("127.0.0.1", "localhost")}${url.replace("/callback", "/onward")}`;
  return url.startsWith("/callback") ? [302, "", { location: onward }] : [200, "Connected."];
}

needsChromium(test)("the SDK's client signs in under a sub-path, searches and fetches, until it is revoked", () =>
  withServer(
    WIKI,
    (server) => withLoopback(callback, (origin) => withTab((tab) => connectAndRevoke(server, tab, origin))),
    { command: "dev" },
  ),
);

test.run();
