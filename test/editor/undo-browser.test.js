// Undo, Deleted pages and putting back in Chromium: once by mouse, and once by keyboard with no script.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fillInLogin, needsChromium, violationsIn, withTab } from "../support/browser.js";
import { EDITED_WIKI, PNG, visitor } from "../support/editor.js";
import { page } from "../support/files.js";
import { git, repository } from "../support/git.js";
import { serve } from "../support/server.js";
import { openEditor } from "../support/writer.js";

const trip = (name) => ({
  [`${name}.md`]: page("owner: ben", `By sea.\n\n![The map](${name}/map.png)`),
  [`${name}/map.png`]: PNG,
});
const folder = repository({ ...EDITED_WIKI, ...trip("Trip"), ...trip("Tour") });
let server;
test.before(async () => {
  server = await serve(folder);
});
test.after(() => server.stop());

const byMouse = (_tab, target) => target.click();
async function byKeyboard(tab, target) {
  const focused = target.and(tab.locator(":focus"));
  for (let presses = 0; (await focused.count()) === 0; presses++) {
    assert.ok(presses < 80, "Tab reaches it");
    await tab.keyboard.press("Tab");
  }
  await tab.keyboard.press("Enter");
}

for (const [how, name, press, javaScriptEnabled] of [
  ["by mouse", "Trip", byMouse, true],
  ["by keyboard, with no script", "Tour", byKeyboard, false],
]) {
  needsChromium(test)(`mistakes are undone ${how}`, () =>
    withTab(
      async (tab) => {
        const go = (role, label) =>
          Promise.all([tab.waitForEvent("load"), press(tab, tab.getByRole(role, { name: label, exact: true }))]);
        const says = async (text) => {
          assert.is(await tab.locator(".outcome p").innerText(), text);
          if (javaScriptEnabled) assert.equal(await violationsIn(tab), []);
        };
        const hasMap = async () => (await tab.request.get(`${server.origin}/${name}/map.png`)).ok();
        await tab.goto(`${server.url}-/login?next=/-/files/${name}`);
        await fillInLogin(tab, "ben");

        await go("button", "Remove map.png");
        assert.ok(await hasMap(), "it asks first");
        await go("button", "Remove this file");
        await says("You removed map.png.");
        await go("button", "Undo");
        await says("Your change is undone.");
        assert.ok(await hasMap());
        await tab.reload();
        assert.is(await tab.locator(".outcome").count(), 0, "it is said once");

        await visitor(server, "cy").edit(name, "Wiped.\n");
        const [, first] = (await visitor(server, "ben").open(`/-/history/${name}`)).revisions;
        await tab.goto(`${server.url}-/history/${name}?revert=${first}`);
        await Promise.all([tab.waitForEvent("load"), press(tab, tab.locator("form .primary"))]);
        await says("The page is back to the earlier version.");
        assert.ok(await hasMap());

        await tab.goto(`${server.url}-/delete/${name}`);
        await go("button", "Delete this page");
        await says(`You deleted ${name}.`);
        await press(tab, tab.locator(".manage summary"));
        await go("link", "Deleted pages");
        if (javaScriptEnabled) assert.equal(await violationsIn(tab), []);
        await go("link", name);
        if (javaScriptEnabled) assert.equal(await violationsIn(tab), []);
        await go("button", "Restore");
        await says(`You restored ${name}.`);
        assert.ok(await hasMap());
        assert.equal(tab.problems, []);
      },
      { javaScriptEnabled },
    ),
  );
}

needsChromium(test)("a save by the editor's script can be undone, and a double click posts one comment", () =>
  withTab(async (tab) => {
    const loaded = (action) => Promise.all([tab.waitForEvent("load"), action]);
    await openEditor(tab, server, "ben", "-/edit/Home");
    await tab.getByRole("textbox", { name: "Text" }).fill("Other words.");
    await loaded(tab.getByRole("button", { name: "Save", exact: true }).click());
    await loaded(tab.getByRole("button", { name: "Undo" }).click());
    assert.is(readFileSync(join(folder, "Home.md"), "utf8"), "Welcome.\n");

    const comments = () => git(folder, ["ls-files", "_comments"]).split("\n").length;
    await tab.getByLabel("Add a comment").fill("Yes.");
    // The first post reaches the server, but is not answered, so the second click still meets the button.
    await tab.route("**/-/comment*/**", (route) => route.fetch({ maxRedirects: 0 }), { times: 1 });
    await loaded(tab.getByRole("button", { name: "Comment" }).dblclick({ delay: 60 }));
    assert.equal([await tab.locator(".outcome p").innerText(), comments()], ["Your comment is added.", 1]);
    await tab.getByLabel("Add a comment").fill("Yes.");
    await loaded(tab.getByRole("button", { name: "Comment" }).click());
    assert.is(comments(), 2, "the same words may be said again");
  }),
);

test.run();
