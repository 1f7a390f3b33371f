// Crawls the demo in Chromium as each account, on a phone and a desktop, light and dark.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { fillInLogin, needsChromium, violationsIn, withTab } from "../support/browser.js";
import { ROOT, readFiles } from "../support/files.js";
import { repository } from "../support/git.js";
import { rawSyntaxIn } from "../support/raw-syntax.js";
import { serve } from "../support/server.js";

const DEMO = join(ROOT, "content");
const ACCOUNTS = new Set(["root", ...Object.keys(parse(readFileSync(join(DEMO, "_users.yml"), "utf8"))), null]);
const SCREENS = [360, 1280].flatMap((width) => ["light", "dark"].map((colorScheme) => ({ width, colorScheme })));
const HEIGHT = 640;
/** Each of these routes is the same for every page, so one of them is opened. The other links are only fetched. */
const PER_PAGE =
  /^\/-\/(login|edit|history|access|new|files|rename|rules|delete|backlinks)\b|^\/-\/(people\?(user|group)|review\?topic|review\?view=trail&)/;

let server;
test.before(async () => {
  const files = readFiles(DEMO);
  server = await serve(repository({ ...files, "gatefold.yml": `${files["gatefold.yml"]}\nediting: true\n` }));
});
test.after(() => server.stop());

/** Each distinct page is looked at once for all accounts. axe is slow, so it sees two of the four screens. */
const checked = new Set();

const faultsOfLayout = (tab) =>
  tab.evaluate(() => {
    const { scrollWidth, clientWidth } = document.documentElement;
    const start = document.querySelector("article.markdown")?.getBoundingClientRect().top ?? 0;
    const hidden = [...document.querySelectorAll(".missing, pre.mermaid")].map(({ outerHTML }) => outerHTML);
    const lost = [...document.querySelectorAll("img[src]")]
      .filter(({ naturalWidth }) => naturalWidth === 0)
      .map(({ src }) => src);
    const dead = [...document.querySelectorAll('a[href^="#"]')]
      .map(({ hash }) => decodeURIComponent(hash))
      .filter((hash) => !document.getElementById(hash.slice(1)));
    return [
      ...(scrollWidth > clientWidth ? ["scrolls sideways"] : []),
      ...(start > innerHeight / 3 ? [`the text starts at ${start} px`] : []),
      ...hidden,
      ...lost,
      ...dead,
    ];
  });

async function faultsOnEachScreen(tab, path) {
  // Around a page's text, other accounts get only some of the admin's buttons.
  const shown = await tab.evaluate(
    (isRoute) => ((!isRoute && document.querySelector("article.markdown")) || document.querySelector("main")).innerHTML,
    path.startsWith("/-/"),
  );
  const isNew = !checked.has(shown);
  // The front page stands for each account's own header and menu.
  if (!isNew && path !== "/") return [];
  checked.add(shown);
  const faults = [];
  for (const { width, colorScheme } of SCREENS) {
    await tab.setViewportSize({ width, height: HEIGHT });
    await tab.emulateMedia({ colorScheme });
    const isItsTurn = ((width === 360) === (colorScheme === "dark")) === (checked.size % 2 === 0);
    const violations = path === "/" || isItsTurn ? await violationsIn(tab) : [];
    faults.push(...[...(await faultsOfLayout(tab)), ...violations].map((fault) => `${width} ${colorScheme}: ${fault}`));
  }
  return faults;
}

for (const account of ACCOUNTS) {
  needsChromium(test)(`the demo has no fault for ${account ?? "a stranger"}`, () =>
    withTab(async (tab) => {
      tab.on("console", (message) => message.type() === "error" && tab.problems.push(message.text()));
      if (account) {
        await tab.goto(`${server.url}-/login`);
        await fillInLogin(tab, account, "gatefold-demo");
      }
      const [paths, routes, faults] = [new Set(["/", "/-/search?q=probe"]), new Set(), []];
      let pages = 0;
      for (const path of paths) {
        const route = PER_PAGE.exec(path)?.[0];
        const response = await tab.request.get(server.origin + path, { headers: { accept: "text/html" } });
        if (!response.ok()) faults.push(`${path} answers ${response.status()}`);
        if (!response.ok() || routes.has(route) || !response.headers()["content-type"].startsWith("text/html"))
          continue;
        if (route) routes.add(route);
        await tab.goto(server.origin + path);
        await tab.locator("pre.mermaid:not([title])").waitFor({ state: "detached" });
        const isPage = (await tab.locator("article.markdown").count()) > 0 && !path.startsWith("/-/");
        pages += Number(isPage);
        const raw = isPage ? rawSyntaxIn(await tab.content()).map(({ text }) => text) : [];
        const links = await tab.locator("a[href^='/']").evaluateAll((all) => all.map((a) => a.pathname + a.search));
        for (const link of links) if (!link.startsWith("/-/search")) paths.add(link);
        const found = [...raw, ...(await faultsOnEachScreen(tab, path)), ...tab.problems.splice(0)];
        faults.push(...found.map((fault) => `${path} ${fault}`));
      }
      assert.equal(faults, []);
      assert.ok(pages >= (account === "root" ? 25 : 8), `${pages} pages`);
    }),
  );
}

needsChromium(test)("a page's styles and scripts stay under 40 kB compressed, and nothing moves as it loads", () =>
  withTab(async (tab) => {
    const loaded = new Set();
    tab.on("request", (request) => /\.(css|js)$/.test(request.url()) && loaded.add(new URL(request.url()).pathname));
    // A picture arrives only once the page has been drawn without it.
    await tab.route("**/overview.svg", async (route) => {
      await tab.waitForFunction(() => performance.getEntriesByName("first-contentful-paint").length > 0);
      await route.continue();
    });
    await tab.addInitScript(() => {
      globalThis.shifts = [];
      new PerformanceObserver((list) => shifts.push(...list.getEntries())).observe({ type: "layout-shift" });
    });
    const shiftOn = async (path) => {
      await tab.goto(server.origin + path);
      await tab.locator("pre.mermaid").waitFor({ state: "detached" });
      await tab.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
      return tab.evaluate(() => shifts.reduce((sum, { value }) => sum + value, 0));
    };
    for (const width of [1280, 360]) {
      await tab.setViewportSize({ width, height: 900 });
      for (const path of ["/product", "/product/Readings-API"])
        assert.is(await shiftOn(path), 0, `${path} at ${width}`);
    }
    await tab.keyboard.press("/");
    await tab.getByRole("combobox").waitFor();
    const sizes = await Promise.all(
      [...loaded].map(async (path) => gzipSync((await server.request(path)).bytes).length),
    );
    assert.is(sizes.length, 4);
    assert.ok(sizes.reduce((sum, size) => sum + size) < 40_000, String(sizes));
    assert.is(await shiftOn("/handbook/How-we-work"), 0, "with a diagram");
  }),
);

test.run();
