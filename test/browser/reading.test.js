// What a reader does on a wide screen, under `layout: docs`.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { needsChromium, violationsIn, withholdCloseEvents, withTab } from "../support/browser.js";
import { longSite } from "../support/long-site.js";
import { serve, withServer } from "../support/server.js";

const inChromium = needsChromium(test);
const OWN_STYLES = ":root { --brand: #cf222e; } @media (prefers-color-scheme: dark) { h1 { letter-spacing: 3px; } }";
let server;
test.before(async () => {
  server = await serve({ ...longSite("docs"), "_theme/custom.css": OWN_STYLES });
});
test.after(() => server.stop());

const styleOf = (locator, name, pseudo) =>
  locator.evaluate((element, [name, pseudo]) => getComputedStyle(element, pseudo)[name], [name, pseudo]);

inChromium(
  "the menu is on the left and keeps its folders, and the outline is on the right and follows the reader",
  () =>
    withTab(async (tab) => {
      await tab.goto(`${server.url}boats/oars`);
      const [menu, text, outline] = await Promise.all(
        [".menu", "article", ".outline"].map((part) => tab.locator(part).boundingBox()),
      );
      assert.ok(menu.x < text.x && text.x < outline.x && text.width <= 720);
      for (const heading of ["Storing", "Rowing", "Mending"]) {
        await tab.getByRole("heading", { name: heading }).evaluate((element) => element.scrollIntoView());
        await tab.locator(".outline [aria-current]", { hasText: heading }).waitFor();
        assert.ok((await tab.getByRole("heading", { name: heading }).boundingBox()).y >= 60, "below the header");
      }
      const inTabs = () => tab.locator(".outline .depth-1:visible").allInnerTexts();
      assert.equal(await inTabs(), ["Glue"]);
      await tab.getByLabel("Carbon").check();
      await tab.locator(".outline").getByRole("link", { name: "Resin" }).waitFor();
      assert.equal(await inTabs(), ["Resin"]);
      await tab.locator(".menu summary", { hasText: "tents" }).click();
      await tab.locator(".menu").getByRole("link", { name: "Start" }).click();
      await tab.waitForURL((url) => !url.pathname.includes("oars"));
      const shown = await tab.locator(".menu a:visible").allTextContents();
      assert.equal(shown, ["Start", "Boat hire", "Oars", "Route"]);
    }),
);

inChromium("/ and Ctrl-K open search as a dialog, and Escape gives the focus back", () =>
  withTab(async (tab) => {
    await tab.goto(`${server.url}boats/oars`);
    await withholdCloseEvents(tab);
    for (const key of ["/", "Control+k"]) {
      await tab.locator(".brand").focus();
      await tab.keyboard.press(key);
      const dialog = tab.getByRole("dialog", { name: "Search" });
      await dialog.getByRole("combobox").waitFor();
      // In one go, since a pause between two letters would bring the hits for the first.
      await tab.keyboard.insertText("varnish");
      await dialog.getByRole("option").waitFor();
      assert.is(await dialog.getByRole("combobox").inputValue(), "varnish");
      assert.is(await dialog.locator(".unseen[aria-live]").textContent(), "1 page matches.");
      assert.equal(await violationsIn(tab), []);
      await tab.keyboard.press("Escape");
      await tab.locator(".top .search").waitFor();
      await tab.locator(".suggestions").waitFor({ state: "hidden" });
      assert.is(await tab.evaluate(() => document.activeElement.className), "brand");
    }
    await tab.keyboard.press("/");
    await tab.getByRole("option").click();
    await tab.locator(".top .search").waitFor();
    assert.is(await tab.locator(".suggestions").isVisible(), false, "after a hit on the same page");
    assert.equal(tab.problems, []);
  }),
);

inChromium(
  "the switch outlasts the page, rules a wiki's own styles and its diagrams, and can follow the system again",
  () =>
    withTab(async (tab) => {
      const look = async () => [
        await styleOf(tab.locator("body"), "backgroundColor"),
        await styleOf(tab.locator("h1"), "letterSpacing"),
      ];
      const [light, dark] = [
        ["rgb(255, 255, 255)", "normal"],
        ["rgb(13, 17, 23)", "3px"],
      ];
      const button = tab.getByRole("button", { name: "Dark mode" });
      await tab.goto(`${server.url}boats/oars`);
      assert.equal(await look(), light);
      await button.click();
      assert.is.not(await styleOf(tab.getByRole("img", { name: "Chart" }), "backgroundColor"), "rgba(0, 0, 0, 0)");
      await tab.goto(`${server.url}boats/route`);
      assert.equal([await look(), await button.getAttribute("aria-pressed")], [dark, "true"]);
      const diagram = tab.getByRole("img", { name: /^Diagram/ });
      assert.match(await diagram.getAttribute("class"), "in-dark");
      await tab.emulateMedia({ media: "print" });
      assert.match(await diagram.getAttribute("class"), "in-light");
      await tab.emulateMedia({ media: "screen" });
      await button.click();
      assert.equal(await look(), light);
      await tab.emulateMedia({ colorScheme: "dark" });
      assert.equal(await look(), dark);
      await button.click();
      assert.equal([await look(), tab.problems], [light, []]);
    }),
);

inChromium("search outlasts a network that was gone when it first opened, and a long formula fits the paper", () =>
  withTab(async (tab) => {
    await tab.goto(`${server.url}boats/oars`, { waitUntil: "networkidle" });
    await tab.context().setOffline(true);
    await tab.keyboard.press("/");
    await tab.keyboard.type("peg");
    await tab.getByText("The search could not be reached.").waitFor();
    await tab.context().setOffline(false);
    await tab.keyboard.type("s");
    await tab.getByRole("option").waitFor();

    await tab.pdf();
    await tab.emulateMedia({ media: "print" });
    const { width } = await tab.locator("math").boundingBox();
    assert.ok(width > 400 && width < 660, `${width} px`);
  }),
);

inChromium("a hit opens the fold that holds its words, from the page of results too", () =>
  withTab(async (tab) => {
    await tab.goto(`${server.url}-/search?q=coats`);
    await tab.locator(".results a").first().click();
    await tab.getByText("Two coats.").waitFor();
    await tab.reload();
    assert.is(await tab.getByText("Two coats.").isVisible(), false);
  }),
);

inChromium("each kind of callout has its own icon and colour, and print loses no column, code or fold", () =>
  withTab(
    async (tab) => {
      await tab.goto(`${server.url}boats/oars`);
      const callouts = await tab.locator("div.callout").all();
      for (const look of [
        (callout) => styleOf(callout, "backgroundColor"),
        (callout) => styleOf(callout.locator(".callout-title"), "maskImage", "::before"),
      ])
        assert.is(new Set(await Promise.all(callouts.map(look))).size, 5);

      const paper = 680;
      await tab.setViewportSize({ width: paper, height: 900 });
      await tab.emulateMedia({ media: "print" });
      const { x, width } = await tab.locator("td").last().boundingBox();
      assert.ok(x + width <= paper + 1, `the last column ends at ${x + width}`);
      assert.ok(await tab.locator("pre").evaluate((code) => code.scrollWidth <= code.clientWidth));
      assert.match(await tab.locator("article").innerText(), "Two coats.");
      assert.equal(await tab.locator(":is(.top, .phone-bar, .drawer, .outline):visible").count(), 0);
    },
    { javaScriptEnabled: false },
  ),
);

test("a picture with no size of its author's gets its own, so that its room is kept", async () => {
  await server.rebuild({
    "index.md": "![](boats/chart.png) ![](boats/chart.png =300x) [a](boats/chart.png) ![](fluid.svg) ![](bad.png)",
    "fluid.svg": '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"/>',
    "bad.png": "no picture",
  });
  const [article] = /<article.*<\/article>/s.exec((await server.request("/")).text);
  assert.equal(article.match(/(width|height)="\d+"/g), ['width="1600"', 'height="400"', 'width="300"']);
});

inChromium("the toolbar of `dev` can be read, light and dark", () =>
  withServer(
    longSite("docs"),
    ({ url }) =>
      withTab(async (tab) => {
        await tab.goto(url);
        for (const colorScheme of ["light", "dark"]) {
          await tab.emulateMedia({ colorScheme });
          const chooser = tab.getByLabel("View as");
          assert.is.not(await styleOf(chooser, "color"), await styleOf(chooser, "backgroundColor"));
          assert.equal(await violationsIn(tab), []);
        }
      }),
    { command: "dev" },
  ),
);

test.run();
