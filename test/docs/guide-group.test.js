import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fillInLogin } from "../support/browser.js";
import { eventually } from "../support/cli.js";
import { git } from "../support/git.js";
import { blockOf, editInBrowser, longPasswordOf, look, needsGuideTools, press, withMachine } from "../support/guide.js";
import { parseLines } from "../support/live.js";

const GUIDE = "guides/group.md";

test("the systemd unit runs the guide's command", () =>
  assert.match(blockOf("operations.md", "systemd"), `ExecStart=/usr/bin/env ${blockOf(GUIDE, "Serve it")}`));

needsGuideTools(test)("a group publishes by push and by browser, and restores its backup on an empty machine", () =>
  withMachine(GUIDE, "/wiki", async ({ root, origin, shell, step, serve, visitor, invited }) => {
    const wiki = `${origin}/wiki`;
    const links = (await step("Make the wiki")).stdout.match(/^https:\S+/gm);
    const first = await serve(blockOf(GUIDE, "Serve it"), "--poll 60");
    assert.is((await step("Check it")).stdout, "ok\n");
    const [ana, ben] = [await invited("ana", links[0]), await invited("ben", links[1])];

    await editInBrowser(ben, `${wiki}/Home`, "Ben was here.");
    assert.is(git(join(root, "srv/git/wiki.git"), ["show", "main:Home.md"]), "Ben was here.");
    await step("Publish a change");
    await step("Publish at once");
    await eventually(async () => (await look(ben, `${wiki}/Meetings`)).text.includes("Tuesdays"), "the push", 30);

    await shell(
      "cd wiki; printf -- '---\\nalc: [ana]\\n---\\nquince' > Meetings.md; git commit -qam Typo; git push -q origin HEAD:main",
    );
    await step("Publish at once");
    await eventually(async () => /Meetings.md:2: error/.test((await look(ana, `${wiki}/Home`)).text), "the notice", 30);
    if (process.env.SCREENSHOT) await ana.screenshot({ path: process.env.SCREENSHOT });
    const { text } = await look(ben, `${wiki}/Meetings`);
    assert.match(text, "Tuesdays");
    assert.not.match(text, /quince|error/);
    await shell("cd wiki; git revert --no-edit HEAD; git push -q origin HEAD:main");

    const signedOut = await ben.context().cookies();
    await ben.goto(`${wiki}/-/logout`);
    await press(ben, ben.locator("main").getByRole("button", { name: "Sign out", exact: true }));
    const trail = async () => parseLines((await shell("gatefold audit --state /var/lib/gatefold")).stdout);
    const before = await eventually(async () => {
      const events = await trail();
      return events.some(({ event }) => event === "sign-out") && events;
    });
    await step("Back up");
    await first.stop();
    await shell("rm -r /srv/git/wiki.git /var/lib/gatefold /var/cache/gatefold");
    await step("Restore");
    await serve(blockOf(GUIDE, "Serve it"));

    assert.match((await look(ana, `${wiki}/Home`)).text, "Ben was here.");
    const again = await visitor();
    await again.context().addCookies(signedOut);
    assert.not.match((await look(again, `${wiki}/Home`)).text, "Ben was here.");
    await fillInLogin(again, "ben", longPasswordOf("ben"));
    assert.match(await again.locator("main").innerText(), "Ben was here.");
    assert.equal((await trail()).slice(0, before.length), before);
  }),
);

test.run();
