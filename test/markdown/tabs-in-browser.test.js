import { test } from "uvu";
import * as assert from "uvu/assert";
import { fillInLogin, needsChromium, violationsIn, withTab } from "../support/browser.js";
import { EDITED_WIKI } from "../support/editor.js";
import { repository } from "../support/git.js";
import { withServer } from "../support/server.js";

const HOME = `=== "Mac"

    apple

    === "Old"
        barn

    === "New"
        cider

=== "Linux"

    ## Ditch

![[Part]]

![[Part]]
`;
const FILES = { ...EDITED_WIKI, "Home.md": HOME, "Part.md": '=== "One"\n    elm\n=== "Two"\n    fence\n' };

const shownIn = async (tab, selector = "article") =>
  (await tab.locator(selector).innerText()).match(/apple|barn|cider|Ditch|elm|fence/g).join(" ");

needsChromium(test)("tabs work by keyboard with no script, print whole, are searched, and work in the preview", () =>
  withServer(repository(FILES), async ({ url }) => {
    await withTab(
      async (tab) => {
        await tab.goto(url);
        assert.is(await shownIn(tab), "apple barn elm elm");
        await tab.getByLabel("Mac").focus();
        for (const key of ["Tab", "ArrowRight", "Enter"]) await tab.keyboard.press(key);
        await tab.getByLabel("Two").last().click();
        assert.is(await shownIn(tab), "apple cider elm fence");
        await tab.emulateMedia({ media: "print" });
        assert.is(await shownIn(tab), "apple barn cider Ditch elm fence elm fence");
        await tab.emulateMedia({ media: "screen" });
        await tab.goto(`${url}-/search?q=cider`);
        assert.match(await tab.locator("main mark").first().innerText(), "cider");
        await tab.goto(`${url}#ditch`);
        assert.match(await shownIn(tab), "Ditch");
      },
      { javaScriptEnabled: false },
    );
    await withTab(async (tab) => {
      await tab.goto(`${url}#ditch`);
      assert.is(await shownIn(tab), "Ditch elm elm");
      assert.equal(await violationsIn(tab), []);
      await tab.goto(`${url}-/login`);
      await fillInLogin(tab, "ben");
      await tab.goto(`${url}-/edit/Home`);
      await tab.locator(".writer").waitFor();
      await tab.getByRole("button", { name: "Preview" }).click();
      await tab.locator("[data-preview]").getByLabel("Two").first().click();
      assert.is(await shownIn(tab, "[data-preview]"), "apple barn fence elm");
      assert.not.ok(
        await tab.locator("form.editor").evaluate((form) => [...new FormData(form).keys()].join().includes("tab")),
      );
      assert.equal(tab.problems, []);
    });
  }),
);

test.run();
