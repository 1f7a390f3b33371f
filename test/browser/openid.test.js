import { once } from "node:events";
import { createServer } from "node:http";
import Provider from "oidc-provider";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { needsChromium, withTab } from "../support/browser.js";
import { page } from "../support/files.js";
import { withServer } from "../support/server.js";

const SECRET = "the secret of the client called wiki";

/** A real OpenID provider with its own sign-in pages, where any name gets in and `hana` is in people-ops. */
function openIdProvider(issuer, callback) {
  return new Provider(issuer, {
    clients: [{ client_id: "wiki", client_secret: SECRET, redirect_uris: [callback] }],
    claims: { email: ["email", "email_verified"], profile: ["name"], groups: ["groups"] },
    pkce: { required: () => true },
    findAccount: (_context, id) => ({
      accountId: id,
      claims: () => ({
        sub: id,
        name: `${id} <b>`,
        email: `${id}@example.com`,
        email_verified: true,
        groups: id === "hana" ? ["people-ops"] : [],
      }),
    }),
  });
}

async function signIn(tab, name) {
  await tab.getByRole("link", { name: "Sign in with Acme" }).click();
  await tab.locator("[name=login]").fill(name);
  await tab.locator("[name=password]").fill("anything");
  await tab.getByRole("button").click();
  await tab.getByRole("button", { name: "Continue" }).click();
}

needsChromium(test)(
  "C19, C20: Chromium signs in at a real provider, and lands on a page that only a claim opens",
  async () => {
    const idp = createServer();
    await once(idp.listen(0, "127.0.0.1"), "listening");
    // Another site than the wiki's, as far as cookies go.
    const issuer = `http://localhost:${idp.address().port}`;
    const wiki = {
      "gatefold.yml": `sign_in: {passwords: false}
providers:
  corp: {type: oidc, label: Acme, issuer: "${issuer}", client_id: wiki, scopes: [groups], allow: ["*@example.com"]}`,
      "_groups/hr.yml": "claims: {corp: {groups: [people-ops]}}",
      "計画/Übersicht.md": page("acl: [hr]", "## Costs\n\nquince"),
    };
    const visit = ({ origin }) =>
      withTab(async (tab) => {
        idp.on("request", openIdProvider(issuer, `${origin}/-/callback/corp`).callback());
        const address = new URL("/計画/Übersicht?a=b%26c#costs", origin).href;
        await tab.goto(address);
        assert.is(await tab.getByLabel("Password").count(), 0);
        await signIn(tab, "hana");
        await tab.waitForURL(address);
        assert.match(await tab.locator("body").innerText(), /hana <b>[\s\S]*quince/);

        await tab.context().clearCookies();
        await tab.reload();
        await signIn(tab, "ivan");
        await tab.waitForURL(address);
        assert.match(await tab.locator("main").innerText(), "Page not found");
      });
    try {
      await withServer(wiki, visit, { env: { GATEFOLD_CORP_SECRET: SECRET } });
    } finally {
      idp.close();
      idp.closeAllConnections();
    }
  },
);

test.run();
