import { test } from "uvu";
import * as assert from "uvu/assert";
import { fillInLogin, needsChromium, withTab } from "../support/browser.js";
import { CREW_WIKI, crewOnly, page, writeFiles } from "../support/files.js";
import { serve, withServer } from "../support/server.js";

const inChromium = needsChromium(test);
const heading = (tab) => tab.locator("h1").first().innerText();
const target = `${encodeURI("計画/Übersicht")}#costs`;

let server;
test.before(async () => {
  server = await serve(CREW_WIKI);
});
test.after(() => server.stop());

/** Runs `work` once the one server has switched to a wiki. */
const withWiki = (wiki, work) => server.publish(wiki).then(() => work(server));

inChromium("C19, C20: from a 404, sign in with one slip, arrive at the page and its fragment, and sign out", () =>
  withWiki({ ...CREW_WIKI, "Home.md": "Hello.", "計画/Übersicht.md": crewOnly("## Costs") }, ({ url }) =>
    withTab(async (tab) => {
      await tab.goto(url + target);
      assert.is(await heading(tab), "Page not found");
      await tab.locator("main").getByRole("link", { name: "Sign in" }).click();
      await fillInLogin(tab, "ana", "wrong");
      assert.is(await tab.getByRole("alert").innerText(), "That user name or password is not right.");
      await fillInLogin(tab, "ana");
      assert.equal([tab.url(), await heading(tab)], [url + target, "Übersicht"]);

      await tab.getByRole("button", { name: "Sign out" }).click();
      await tab.getByRole("link", { name: "Sign in" }).waitFor();
      assert.is((await tab.goto(url + target)).status(), 404);
      assert.equal(tab.problems, []);
    }),
  ),
);

inChromium("a private wiki signs in without JavaScript", () =>
  withWiki({ ...CREW_WIKI, "gatefold.yml": "", "計画/Übersicht.md": "## Costs" }, ({ url }) =>
    withTab(
      async (tab) => {
        await tab.goto(url + target);
        await fillInLogin(tab, "ben");
        assert.is(tab.url(), url + target);
      },
      { javaScriptEnabled: false },
    ),
  ),
);

inChromium("an uploaded SVG is shown, but its script does not run", () => {
  const svg =
    '<svg xmlns="http://www.w3.org/2000/svg" width="30" height="30"><script>document.documentElement.id = "ran"</script></svg>';
  return withWiki({ ...CREW_WIKI, "Home.md": "![pic](a.svg)", "a.svg": svg }, ({ url }) =>
    withTab(async (tab) => {
      await tab.goto(url);
      assert.is(await tab.getByAltText("pic").evaluate((image) => image.naturalWidth), 30);
      await tab.goto(`${url}a.svg`);
      assert.equal(await tab.evaluate(() => [document.documentElement.id, window.origin]), ["", "null"]);
    }),
  );
});

inChromium("dev views as any user, reloads on save, and shows a failed build", () =>
  withServer(
    { ...CREW_WIKI, "Home.md": "Hello.", "Vault.md": crewOnly("quince") },
    ({ url, input }) =>
      withTab(async (tab) => {
        assert.is((await tab.goto(`${url}Vault`)).status(), 404);
        await tab.getByLabel("View as").selectOption("ana");
        await tab.getByText("quince").waitFor();
        writeFiles({ "Vault.md": crewOnly("medlar") }, input);
        await tab.getByText("medlar").waitFor();
        writeFiles({ "Vault.md": page("alc: [crew]", "damson") }, input);
        await tab.getByText('Vault.md:2: error: "alc"').waitFor();
        assert.is(await tab.locator("article").innerText(), "medlar");
        assert.equal(tab.problems, []);
      }),
    { command: "dev" },
  ),
);

inChromium("dev starts on a wiki that has errors, shows them, and shows the wiki once it builds", () =>
  withServer(
    { ...CREW_WIKI, "Home.md": page("alc: [crew]", "damson") },
    ({ url, input }) =>
      withTab(async (tab) => {
        await tab.goto(url);
        await tab.getByText('Home.md:2: error: "alc"').waitFor();
        assert.not.match(await tab.content(), "damson");
        writeFiles({ "Home.md": "medlar" }, input);
        await tab.getByText("medlar").waitFor();
      }),
    { command: "dev" },
  ),
);

test.run();
