import axe from "axe-core";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { needsChromium, withTab } from "../support/browser.js";
import { CREW_WIKI } from "../support/files.js";
import { serve } from "../support/server.js";

const inChromium = needsChromium(test);
let server;
test.before(async () => {
  server = await serve({
    ...CREW_WIKI,
    "gatefold.yml": "acl: public\nlayout: docs\ntitles: heading\n",
    "index.md": "# Start\n\n## One\n\n## Two\n",
    "boats/index.md": "# Boat hire",
    "boats/oars.md": "# Oars",
    "tents/pegs.md": "# Pegs",
  });
});
test.after(() => server.stop());

inChromium("on a phone with no JavaScript, one tap opens the menu, and its folders fold", () =>
  withTab(
    async (tab) => {
      await tab.goto(server.url);
      const shown = () => tab.locator(".menu a:visible").allTextContents();
      assert.equal(await shown(), []);
      await tab.getByRole("button", { name: "Menu" }).click();
      assert.equal(await shown(), ["Start", "Boat hire"]);
      for (const summary of await tab.locator(".menu summary").all()) await summary.click();
      assert.equal(await shown(), ["Start", "Boat hire", "Oars", "Pegs"]);
    },
    { javaScriptEnabled: false, viewport: { width: 360, height: 640 } },
  ),
);

inChromium("on a wide screen the menu is on the left and the outline on the right, and axe finds nothing", () =>
  withTab(async (tab) => {
    await tab.goto(server.url);
    const lefts = [];
    for (const part of [".menu", "article", ".outline"]) lefts.push((await tab.locator(part).boundingBox()).x);
    assert.ok(lefts[0] < lefts[1] && lefts[1] < lefts[2], String(lefts));
    await tab.evaluate(axe.source);
    const { violations } = await tab.evaluate(() => globalThis.axe.run());
    assert.equal([...violations.map(({ id }) => id), ...tab.problems], []);
  }),
);

test.run();
