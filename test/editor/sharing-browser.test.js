import { test } from "uvu";
import * as assert from "uvu/assert";
import { fillInLogin, needsChromium, violationsIn, withTab } from "../support/browser.js";
import { repository } from "../support/git.js";
import { withServer } from "../support/server.js";
import { COMPANY } from "../support/sharing.js";

needsChromium(test)("a manager shares a page with its picture by keyboard, on a phone, and undoes that", () =>
  withServer(repository(COMPANY), (server) =>
    withTab(
      async (tab) => {
        const goOn = async (action) => {
          await Promise.all([tab.waitForEvent("load"), action()]);
          assert.equal(await violationsIn(tab), [], tab.url());
          assert.is(await tab.evaluate(() => document.documentElement.scrollWidth), 360, tab.url());
        };
        const press = (role, name) => goOn(() => tab.getByRole(role, { name, exact: true }).click());
        const picture = async () => {
          const [, url] =
            /<img[^>]* src="(\/eng\/[^"]+)"/.exec((await server.request("/eng/Plan", { as: "sam" })).text) ?? [];
          return url && server.status(url, { as: "sam" });
        };
        await tab.goto(`${server.origin}/-/login?next=/eng/Plan`);
        await fillInLogin(tab, "emma");
        await press("link", "Share");
        await tab.getByLabel("People or groups").fill("hr, Nun");
        await tab.waitForSelector('option[value="hr, sam"]', { state: "attached" });
        await tab.getByLabel("People or groups").fill("sam");
        await tab.getByLabel("Until").fill("2999-01-31");
        await goOn(() => tab.getByLabel("People or groups").press("Enter"));
        assert.match(await tab.locator(".effects").innerText(), /Sam.* will be able to read Plan/);
        await press("button", "Confirm");
        await tab.waitForSelector("main .outcome:focus");
        assert.match(await tab.locator(".holder", { hasText: "Sam" }).innerText(), "until Jan 31, 2999");
        assert.is(await picture(), 200);
        assert.is(await tab.getByLabel("Address to send").inputValue(), `${server.origin}/eng/Plan`);
        await press("button", "Undo");
        assert.is(await server.status("/eng/Plan", { as: "sam" }), 404);
        await press("link", "Change: eng");
        await tab.getByLabel("Role").selectOption("manager");
        await press("button", "Review the change");
        await press("button", "Confirm");
        await goOn(() => tab.goBack());
        assert.is(await tab.getByLabel("Role").count(), 1, "Back leads to the form");
        assert.equal(tab.problems, []);
      },
      { viewport: { width: 360, height: 700 }, colorScheme: "dark" },
    ),
  ),
);

test.run();
