import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { needsChromium, violationsIn, withTab } from "../support/browser.js";
import { ROOT } from "../support/files.js";
import { longSite } from "../support/long-site.js";
import { serve } from "../support/server.js";

const inChromium = needsChromium(test);
const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };
const STORED = join(ROOT, "test/release/a69e550/stored.tar.gz");
const released = (name) => execFileSync("tar", ["-xzOf", STORED, `wiki/_theme/${name}`]);
let server;
test.before(async () => {
  server = await serve(longSite("docs"));
});
test.after(() => server.stop());

/** Taps where the control is now. A locator's own tap would first scroll to it. */
async function tapInPlace(tab, control) {
  const { x, y, width, height } = await control.boundingBox();
  assert.ok(y >= 0 && y + height <= PHONE.viewport.height && height >= 36, `a control at ${y}, ${height} px high`);
  await tab.touchscreen.tap(x + width / 2, y + height / 2);
}

for (const layout of ["docs", "wiki"]) {
  inChromium(`layout: ${layout}: menu, outline and search are one tap away in the middle of a page`, async () => {
    if (layout !== "docs") await server.publish(longSite(layout));
    for (const javaScriptEnabled of [false, true]) {
      await withTab(
        async (tab) => {
          await tab.goto(`${server.url}boats/oars`);
          assert.ok((await tab.getByText("First words.").boundingBox()).y < PHONE.viewport.height / 3);
          assert.is((await tab.locator(".phone-bar").boundingBox()).width, PHONE.viewport.width);
          await tab.goto(`${server.url}boats/oars#mending`);
          const bar = tab.locator(".phone-bar");
          // A tap's click comes a moment after the touch.
          const popover = tab.locator(":popover-open");
          const shown = () => tab.locator(".sidebar a:visible").allTextContents();
          assert.equal(await shown(), []);
          await tapInPlace(tab, bar.getByRole("button", { name: "Menu" }));
          await popover.waitFor();
          assert.equal((await shown()).filter((title) => /Start|Oars/.test(title)).sort(), ["Oars", "Start"]);
          if (javaScriptEnabled) assert.equal(await violationsIn(tab), []);
          // Beside the menu, over the bar's link to search.
          await tab.touchscreen.tap(345, 620);
          await popover.waitFor({ state: "detached" });
          assert.equal([await shown(), await tab.locator(".search input").isVisible()], [[], false]);

          await tapInPlace(tab, bar.getByRole("button", { name: "On this page" }));
          await popover.waitFor();
          if (javaScriptEnabled) assert.equal(await violationsIn(tab), []);
          await tapInPlace(tab, tab.getByRole("link", { name: "Storing" }));
          await tab.waitForURL("**#storing");
          if (!javaScriptEnabled) await tapInPlace(tab, tab.getByRole("button", { name: "Close" }));
          await popover.waitFor({ state: "detached" });

          await tapInPlace(tab, bar.getByRole("link", { name: "Search" }));
          await tab.locator(".search input:visible").fill("pegs");
          await tab.keyboard.press("Enter");
          await tab.locator(".results").getByRole("link", { name: "Pegs" }).waitFor();
          assert.equal(tab.problems, []);
        },
        { ...PHONE, javaScriptEnabled },
      );
    }
  });
}

inChromium("Copy covers no code, a wide diagram scrolls at a size that can be read, and a picture enlarges", () =>
  withTab(async (tab) => {
    await tab.goto(`${server.url}boats/oars`);
    const [code, button] = [tab.locator("pre"), tab.getByRole("button", { name: "Copy" })];
    const { x, width } = await code.boundingBox();
    assert.ok((await button.boundingBox()).x >= x + width);

    const picture = await tab.getByRole("img", { name: "Chart" }).boundingBox();
    assert.is(Math.round(picture.width / picture.height), 4);
    await tab.getByRole("img", { name: "Chart" }).tap();
    await tab.locator("dialog img").evaluate((image) => image.decode());
    assert.ok((await tab.locator("dialog img").boundingBox()).width > picture.width * 2);
    await tab.getByRole("button", { name: "Close" }).tap();
    await tab.locator("dialog").waitFor({ state: "hidden" });

    await tab.goto(`${server.url}boats/route`);
    const diagram = tab.getByRole("img", { name: /^Diagram/ });
    assert.ok(await diagram.evaluate((image) => image.clientWidth >= 0.69 * image.getAttribute("width")));
    assert.is(await tab.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width);
  }, PHONE),
);

inChromium(
  "the last release's layout.liquid or page.liquid, beside today's other templates, still leads everywhere",
  () =>
    withTab(async (tab) => {
      for (const name of ["layout.liquid", "page.liquid"]) {
        await server.publish({ ...longSite("wiki"), [`_theme/${name}`]: released(name) });
        await tab.goto(`${server.url}boats/oars`);
        if (name === "layout.liquid") await tab.getByRole("button", { name: "Menu" }).tap();
        await tab.locator(".sidebar").getByRole("link", { name: "Start" }).waitFor();
        await tab.keyboard.press("Escape");
        assert.ok(await tab.getByRole("link", { name: "Recent changes" }).isVisible(), name);
        await tab.locator(".search input").tap();
        await tab.locator(".search input:focus").waitFor();
        await tab.keyboard.insertText("pegs");
        await tab.getByRole("option").click();
        await tab.waitForURL("**/tents/pegs");
        assert.equal([await tab.evaluate(() => document.documentElement.scrollWidth), tab.problems], [360, []]);
      }
    }, PHONE),
);

inChromium(
  "under a style.css of the wiki's own, the sidebar, the outline, Copy and search need none of our styles",
  async () => {
    await server.publish({ ...longSite("wiki"), "_theme/style.css": "body { color: teal; }" });
    await withTab(async (tab) => {
      await tab.goto(`${server.url}boats/oars`);
      for (const name of ["Start", "Mending"]) assert.ok(await tab.getByRole("link", { name }).isVisible(), name);
      assert.equal(await tab.getByRole("button").allInnerTexts(), ["Copy"]);
      await tab.keyboard.press("/");
      await tab.keyboard.insertText("pegs");
      await tab.locator(".top").getByRole("option").waitFor();
      await tab.goto(`${server.url}boats/route`);
      await tab.locator("pre.mermaid").waitFor({ state: "detached" });
      assert.equal([await tab.locator("article img").count(), tab.problems], [1, []]);
    });
  },
);

test.run();
