import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { eventually } from "../support/cli.js";
import { readFiles, temporaryFolder } from "../support/files.js";
import { git } from "../support/git.js";
import { blockOf, editInBrowser, look, needsGuideTools, withMachine } from "../support/guide.js";
import { everythingIn } from "../support/remotes.js";

const GUIDE = "guides/company.md";

needsGuideTools(test)("HR edit salaries that no engineer can reach, a leaver is out, and the auditor is answered", () =>
  withMachine(GUIDE, "/", async ({ root, home, origin, gitSettings, shell, step, serve, visitor, invited }) => {
    await shell("for name in hr handbook; do git init -q --bare -b main /srv/git/$name.git; done");
    await step("Make the HR repository");
    const links = (await step("Make the handbook")).stdout.match(/^https:\S+/gm);
    await serve(blockOf(GUIDE, "Serve it"), "--poll 1");
    const [eve, hana, hugo] = [
      await invited("eve", links[1]),
      await invited("hana", links[2]),
      await invited("hugo", links[3]),
    ];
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

    await step("When people join");
    await step("When someone leaves");
    await eventually(async () => (await look(hugo, salaries)).status === 404, "hugo to be out");
    assert.equal(await statuses(hugo), [200, 404, 404]);
    for (const clone of [join(root, "srv/git/handbook.git"), join(home, "handbook"), join(laptop, "handbook")]) {
      assert.match(everythingIn(clone), "Welcome, all.");
      assert.not.match(everythingIn(clone), /64,500|61,000|Salaries/);
    }

    const { stdout } = await step("Answer the auditor");
    const [, could, did, review] = stdout.split(/^(?:Could read it|Did read it|Access to Acme)/m);
    assert.match(could, /^\n {2}from \S+: hana, ida\n {2}from \S+ until \S+: hugo\n {2}from \S+: finn\n\n$/);
    assert.equal(
      did
        .match(/^ {2}\w+/gm)
        .map((name) => name.trim())
        .sort(),
      ["hana", "hugo"],
    );
    assert.match(review, /hr\/ +1 +hr +3 .*_groups\/hr.yml +ends \S+ +finn/s);
  }),
);

test.run();
