import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readFiles, temporaryFolder } from "../support/files.js";
import { git } from "../support/git.js";
import { blockOf, editInBrowser, look, needsGuideTools, press, withMachine } from "../support/guide.js";
import { everythingIn } from "../support/remotes.js";

const GUIDE = "guides/company.md";
const IN_TWO_WEEKS = new Date(Date.now() + 14 * 86_400_000).toISOString().slice(0, 10);

/** Follows links and presses buttons, by their words. The link to the requests also has their number. */
async function go(tab, ...names) {
  for (const name of names) {
    const named = (role) => tab.getByRole(role, { name, exact: name !== "Requests" });
    if (name === "Manage") await tab.locator("header .manage summary").click();
    else await press(tab, named("button").or(named("link")).last());
  }
}

needsGuideTools(test)("HR edit salaries that no engineer can reach, a leaver is out, and the auditor is answered", () =>
  withMachine(GUIDE, "/", async ({ root, home, origin, gitSettings, shell, step, serve, visitor, invited }) => {
    await shell("for name in hr handbook; do git init -q --bare -b main /srv/git/$name.git; done");
    await step("Make the HR repository");
    const [idasLink] = (await step("Make the handbook")).stdout.match(/^https:\S+/m);
    await serve(blockOf(GUIDE, "Serve it"), "--poll 1");
    const ida = await invited("ida", idasLink);
    await go(ida, "Manage", "People", "Invite a list");
    await ida.getByLabel("Paste a list").fill(blockOf(GUIDE, "Invite people"));
    await go(ida, "Preview", "Confirm");
    const links = await ida.locator(".secret").allInnerTexts();
    const tabs = [];
    for (const [index, name] of ["eve", "finn", "hana", "hugo"].entries()) tabs.push(await invited(name, links[index]));
    const [eve, finn, hana, hugo] = tabs;
    const salaries = `${origin}/hr/Salaries`;
    const statuses = async (tab) => {
      const found = [];
      for (const path of ["public/Jobs", "Home", "hr/Salaries"])
        found.push((await look(tab, `${origin}/${path}`)).status);
      return found;
    };
    assert.equal(await statuses(await visitor()), [200, 404, 404]);
    assert.equal(await statuses(eve), [200, 200, 404]);
    assert.equal(await statuses(hugo), [200, 200, 200]);

    await editInBrowser(hana, salaries, "Band A starts at 64,500.");
    assert.match(await hana.locator("main").innerText(), "64,500");
    assert.is(git(join(root, "srv/git/hr.git"), ["log", "-1", "--format=%an"]), "hana");
    assert.match((await look(hana, `${origin}/-/history/hr/Salaries`)).text, /hana[\s\S]*Ida/);
    await editInBrowser(eve, `${origin}/Home`, "Welcome, all.");
    // Cloudflare takes no address on loopback.
    await shell("sed -i /^url:/d handbook/gatefold.yml");
    assert.match((await step("Or deploy it")).stdout, /hr\/Salaries[\s\S]*Nothing was uploaded/);
    await shell("git -C handbook checkout -q .");

    const laptop = temporaryFolder();
    const shutOut = gitSettings(`[url "${laptop}/refused"]\ninsteadOf = git@git.example.com:acme/hr.git\n`);
    const { stderr } = await step("Work on it as an engineer", {
      cwd: laptop,
      env: { ...shutOut, XDG_CACHE_HOME: laptop },
    });
    assert.match(stderr, /warning: the mount "hr" cannot be fetched .* left out/);
    assert.not.match(Buffer.concat(Object.values(readFiles(laptop))).toString(), /64,500|61,000|Salaries/);

    const reads = async (tab) => (await look(tab, salaries)).status === 200;
    await look(hana, salaries);
    await go(hana, "Share");
    await hana.getByLabel("People or groups").fill("eve@example.com");
    await hana.getByLabel("Until").fill(IN_TWO_WEEKS);
    await go(hana, "Share", "Confirm");
    assert.ok(await reads(eve));
    await go(hana, "Remove: eve", "Confirm");
    assert.not.ok(await reads(eve));

    assert.not.ok(await reads(finn));
    await finn.getByLabel("Your reason").fill("For the budget.");
    await go(finn, "Ask for access");
    await go(hana, "Manage", "Requests", "Approve");
    assert.ok(await reads(finn));

    await go(ida, "Manage", "People", "Groups", "hr");
    await ida.getByRole("combobox", { name: "Owners" }).fill("hana");
    await go(ida, "Save");
    await look(hana, `${origin}/Home`);
    await go(hana, "Manage", "People", "hr");
    await hana.getByLabel("People or groups").fill("finn");
    await hana.getByLabel("Until").fill(IN_TWO_WEEKS);
    await go(hana, "Add");

    await look(ida, `${origin}/-/people`);
    await go(ida, "hugo", "Disable", "Confirm");
    assert.equal(await statuses(hugo), [200, 404, 404]);
    await go(ida, "Manage", "Review", "Readers of a page");
    await ida.getByLabel("Page or file").fill("hr/Salaries");
    await Promise.all([ida.waitForEvent("load"), ida.keyboard.press("Enter")]);
    const rows = await ida.locator("tbody tr").allInnerTexts();
    assert.equal(rows.map((row) => row.trim().split(/\s/)[0]).sort(), ["eve", "finn", "hana", "hugo", "ida"]);

    const { stdout } = await step("The same at a terminal");
    assert.match(stdout, /Did read it.*hugo.*Access to Acme.*_groups\/hr.yml +ends \S+ +finn/s);
    for (const clone of [join(root, "srv/git/handbook.git"), join(home, "handbook"), join(laptop, "handbook")]) {
      assert.match(everythingIn(clone), "Welcome, all.");
      assert.not.match(everythingIn(clone), /64,500|61,000|Salaries/);
    }
  }),
);

test.run();
