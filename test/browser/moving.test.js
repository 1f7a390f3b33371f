// Renaming and settling a conflict in Chromium, by mouse and by keyboard.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fillInLogin, needsChromium, violationsIn, withTab } from "../support/browser.js";
import { EDITED_WIKI, visitor } from "../support/editor.js";
import { repository } from "../support/git.js";
import { serve } from "../support/server.js";
import { button, setText } from "../support/writer.js";

const SECTION = "::: only crew\nquince\n:::\n";
const filesFor = (way) => ({
  [`${way}/Trip.md`]: "A trip.\n",
  [`${way}/Links.md`]: "[The trip](Trip.md)\n",
  [`${way}-guides/Boat.md`]: "A boat.\n",
  [`${way}/Plan.md`]: `## When\n\nWe sail on Monday at ten.\n\n${SECTION}\n## Where\n\nFrom the quay.\n\nBy the crane.\n`,
});
const folder = repository({
  ...EDITED_WIKI,
  ...filesFor("mouse"),
  ...filesFor("keyboard"),
  "vault/_acl.yml": "read: [crew]\n",
  "vault/In.md": "In.\n",
});
const stored = (path) => readFileSync(join(folder, path), "utf8");
let server;
test.before(async () => {
  server = await serve(folder);
});
test.after(() => server.stop());

/** Each works a control: `key` is the one that does so from the keyboard, once Tab has reached it. */
const WAYS = {
  mouse: (_, control) => control.click(),
  async keyboard(tab, control, key = "Enter") {
    const isReached = () => control.evaluate((it) => it === document.activeElement);
    await control.waitFor();
    for (let presses = 0; presses < 150 && !(await isReached()); presses++) await tab.keyboard.press("Tab");
    assert.ok(await isReached(), `Tab reaches ${control}`);
    await tab.keyboard.press(key);
  },
};

/** With SCREENSHOTS set to a folder, it leaves pictures there. */
async function look(tab, name) {
  for (const [colorScheme, width] of [
    ["dark", 360],
    ["light", 1280],
  ]) {
    await tab.setViewportSize({ width, height: 800 });
    await tab.emulateMedia({ colorScheme });
    assert.equal(await violationsIn(tab), [], name);
    assert.ok((await tab.evaluate(() => document.documentElement.scrollWidth)) <= width, `${name} at ${width}`);
    if (process.env.SCREENSHOTS)
      await tab.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${colorScheme}.png`), fullPage: true });
  }
}

for (const [way, work] of Object.entries(WAYS)) {
  needsChromium(test)(`by ${way}: move a page and undo that, rename a folder, and settle a conflict`, () =>
    withTab(async (tab) => {
      const follow = async (control) => {
        const loaded = tab.waitForEvent("load", { timeout: 90_000 });
        await work(tab, control);
        await loaded;
      };
      const signIn = async (name, path) => {
        await tab.context().clearCookies();
        await tab.goto(`${server.url}-/login?next=/${path}`);
        await fillInLogin(tab, name);
      };
      const check = (name) => way === "mouse" && look(tab, name);

      await signIn("root", `-/rename/${way}/Trip`);
      const [name, folders] = [tab.getByLabel("New name"), tab.getByLabel("Folder", { exact: true })];
      await folders.waitFor();
      await name.fill("Journey");
      assert.is(await name.inputValue(), `${way}/Journey`);
      await follow(button(tab, "See what changes"));
      await tab.getByText(`Links are updated in ${way}/Links`).waitFor();
      await check("rename-check");
      await folders.waitFor();
      await name.fill(`valut/${way}`);
      await follow(button(tab, "Rename"));
      await tab.getByLabel("Make a new folder", { exact: true }).waitFor();
      await check("rename-folder");
      await folders.selectOption("vault/");
      await follow(button(tab, "Rename"));
      await check("rename-confirm");
      await work(tab, tab.getByLabel("Do it anyway"), "Space");
      await follow(button(tab, "Rename"));
      assert.is(stored(`${way}/Links.md`), "[The trip](Trip.md)\n");
      assert.match(stored(`vault/${way}.md`), "A trip.");
      await follow(button(tab, "Undo"));
      // Going back makes the page public again, so Undo asks.
      await work(tab, tab.getByLabel("Do it anyway"), "Space");
      await follow(button(tab, "Undo"));
      assert.is(stored(`${way}/Trip.md`), "A trip.\n");

      await signIn("ben", `${way}-guides`);
      await check("folder");
      await follow(tab.getByRole("link", { name: "Rename this folder" }));
      await tab.getByLabel("New name").fill(`${way}-manuals`);
      await follow(button(tab, "Rename"));
      assert.is(stored(`${way}-manuals/Boat.md`), "A boat.\n");

      await tab.goto(`${server.url}-/edit/${way}/Plan`);
      await tab.locator(".writer").waitFor();
      await visitor(server, "ana").edit(`${way}/Plan`, (text) => text.replace("Monday", "Friday"));
      const where = "## Where\n\nFrom the quay.\n\nBy the crane.\n";
      await setText(tab, `## When\n\nWe sail on Sunday at nine.\n\n${where}`);
      await work(tab, button(tab, "Save"));
      await tab.getByRole("alert").getByText("ana").waitFor();
      assert.equal(await tab.locator(".conflict ins").allTextContents(), ["Sunday", "Friday"]);
      await check("conflict");
      await work(tab, tab.getByLabel(way === "mouse" ? "Keep their version, by ana" : "Keep my version"), "ArrowDown");
      await setText(tab, `## When\n\nWe sail on Sunday at nine. Bring oars.\n\n${where}`);
      await follow(button(tab, "Save"));
      const when = `## When\n\nWe sail on Friday at nine. Bring oars.\n`;
      assert.is(stored(`${way}/Plan.md`), `${when}\n${SECTION}\n${where}`);

      await tab.goto(`${server.url}-/edit/${way}/Plan`);
      await tab.locator(".writer").waitFor();
      await setText(tab, `${where}\n${when}`);
      await follow(button(tab, "Save"));
      assert.is(stored(`${way}/Plan.md`).trimEnd(), `${where}\n${when}\n${SECTION}`.trimEnd());
      assert.equal(tab.problems, []);
    }),
  );
}

test.run();
