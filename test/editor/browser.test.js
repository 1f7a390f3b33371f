import { readFileSync } from "node:fs";
import { join } from "node:path";
import axe from "axe-core";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fillInLogin, needsChromium, withTab } from "../support/browser.js";
import { EDITED_WIKI, PNG, visitor } from "../support/editor.js";
import { repository } from "../support/git.js";
import { serve } from "../support/server.js";
import { button, textBox } from "../support/writer.js";

const inChromium = needsChromium(test);
const folder = repository({
  ...EDITED_WIKI,
  "Plan.md": "First line.\n\n::: only crew\nquince\n:::\n\nSee [[Rain plan]].\n",
});
const stored = (path) => readFileSync(join(folder, path), "utf8");
let server;
test.before(async () => {
  server = await serve(folder);
});
test.after(() => server.stop());

async function signIn(tab, name, path) {
  await tab.goto(`${server.url}-/login?next=/${path}`);
  await fillInLogin(tab, name);
}

const link = (tab, name) => tab.getByRole("link", { name, exact: true });
const follow = (tab, target) => Promise.all([tab.waitForEvent("load"), target.click()]);
const picture = { name: "my dot.png", mimeType: "image/png", buffer: PNG };

/** In light on a desk and in dark on a phone. With SCREENSHOTS set to a folder, it leaves pictures there. */
async function look(tab, name) {
  await tab.evaluate(axe.source);
  for (const [colorScheme, width] of [
    ["dark", 360],
    ["light", 1280],
  ]) {
    await tab.setViewportSize({ width, height: 800 });
    await tab.emulateMedia({ colorScheme });
    const { violations } = await tab.evaluate(() => globalThis.axe.run());
    assert.equal(
      violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${name} ${id}: ${html}`)),
      [],
    );
    assert.ok((await tab.evaluate(() => document.documentElement.scrollWidth)) <= width, `${name} at ${width}`);
    if (process.env.SCREENSHOTS)
      await tab.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${colorScheme}.png`), fullPage: true });
  }
}

inChromium("edit with a live preview, upload, settle a conflict, comment and revert", () =>
  withTab(async (tab) => {
    await signIn(tab, "ben", "Plan");
    await follow(tab, link(tab, "Edit"));
    await tab
      .locator(".cm-line")
      .first()
      .dblclick({ position: { x: 5, y: 10 } });
    await button(tab, "Bold").click();
    await button(tab, "Preview").click();
    await tab.locator("[data-preview] strong", { hasText: "First" }).waitFor();
    await textBox(tab).press("Control+End");
    await tab.getByLabel("Attach files").setInputFiles(picture);
    await tab.locator("[data-preview] img[src^='data:']").waitFor();
    await look(tab, "edit");

    await visitor(server, "ana").edit("Plan", (text) => text.replace("First line.", "Ana's line."));
    await button(tab, "Save").click();
    await tab.getByText("Someone else changed the same lines").waitFor();
    await look(tab, "conflict");
    await tab.getByLabel("Keep my version").check();
    await follow(tab, button(tab, "Save"));
    assert.is(
      stored("Plan.md"),
      "**First** line.\n\n::: only crew\nquince\n:::\n\nSee [[Rain plan]].\n\n![my dot.png](Plan/my-dot.png)\n",
    );
    assert.is(await tab.locator("article img").evaluate((image) => image.naturalWidth), 1);

    await tab.getByLabel("Add a comment").fill("Looks *good*.");
    await follow(tab, button(tab, "Comment"));
    await tab.locator(".comments em").waitFor();
    await tab.getByText("More", { exact: true }).click();
    await look(tab, "page");

    await follow(tab, link(tab, "History"));
    await look(tab, "history");
    await follow(tab, tab.locator(".rows a").nth(1));
    assert.is(await tab.locator(".diff ins").innerText(), "Ana's");
    await follow(tab, link(tab, "Revert to this revision…"));
    await look(tab, "revert");
    await follow(tab, button(tab, "Revert"));
    assert.is(stored("Plan.md"), "Ana's line.\n\n::: only crew\nquince\n:::\n\nSee [[Rain plan]].\n");
    assert.equal(tab.problems, []);
  }),
);

inChromium("with no script: create from a link, preview, upload and save", () =>
  withTab(
    async (tab) => {
      await signIn(tab, "ben", "Plan");
      await follow(tab, link(tab, "Rain plan"));
      await follow(tab, link(tab, "Create this page"));
      await textBox(tab).fill("\nStay *in*.");
      await follow(tab, button(tab, "Preview"));
      assert.is(await tab.locator("[data-preview] em").innerText(), "in");
      await tab.getByLabel("Attach files").setInputFiles(picture);
      await follow(tab, button(tab, "Create page"));
      assert.is(tab.url(), `${server.url}Rain-plan`);
      assert.is(stored("Rain-plan.md"), "---\nowner: ben\n---\n\nStay *in*.\n\n![my-dot.png](Rain-plan/my-dot.png)\n");
    },
    { javaScriptEnabled: false },
  ),
);

inChromium("the other forms, and a refusal, pass axe too", () =>
  withTab(async (tab) => {
    await signIn(tab, "root", "-/new");
    await tab.locator(".writer").waitFor();
    await tab.getByLabel("Page name").fill("Broken");
    await textBox(tab).fill("::: only nobody-here\nx\n:::\n");
    await button(tab, "Create page").click();
    await tab.getByRole("alert").waitFor();
    await look(tab, "refused");
    await textBox(tab).fill("");
    for (const action of ["files", "rename", "rules", "delete"]) {
      await tab.goto(`${server.url}-/${action}/Rain-plan`);
      await look(tab, action);
    }
  }),
);

test.run();
