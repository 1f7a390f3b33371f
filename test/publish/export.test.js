import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import mime from "mime";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { needsChromium, withTab } from "../support/browser.js";
import { CREW_WIKI, crewOnly, page, readFiles, temporaryFolder, writeFiles } from "../support/files.js";
import { inProcess } from "../support/in-process.js";
import { withLoopback } from "../support/loopback.js";

const input = writeFiles({
  ...CREW_WIKI,
  "Home.md": "Hello. [[Rain Plan]], [[Vault]] and ![a map](img/map.svg)\n\n::: only crew\nquince\n:::\n",
  "計画/Rain Plan.md": page("aliases: [Wet, ../../escape, .git/config]\ntags: [weather]", "Bring an umbrella."),
  "Vault.md": crewOnly("quince ![](img/door.png)"),
  "img/map.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="30" height="30"/>',
  "img/door.png": "quince",
  "img/spare.png": "quince",
  ...Object.fromEntries(Array.from({ length: 105 }, (_, n) => [`rows/Row ${n + 1}.md`, "A turnip."])),
});
const host = temporaryFolder();
const output = join(host, "wiki");
const exportAs = (as, ...more) => inProcess(["export", "--input", input, "--as", as, "--output", output, ...more]);

test("C1: an export replaces the last, and holds no hidden byte", async () => {
  assert.is((await exportAs("ana")).status, 0);
  assert.is(readFileSync(join(output, "img/door.png"), "utf8"), "quince");
  writeFiles({ CNAME: "wiki.example", ".git/HEAD": "kept" }, output);

  const { stdout } = await exportAs("ben", "--url", "https://acme.example/wiki");
  assert.match(stdout, "Exported 107 pages and 1 attachment as ben");
  const files = readFiles(output);
  assert.equal(
    Object.keys(files).filter((path) => /door|spare|Vault|escape|^\.git/.test(path)),
    [".git/HEAD"],
  );
  assert.equal(
    Object.keys(files).filter((path) => /quince|\$2b\$|-\/login/.test(files[path])),
    [],
  );
  assert.ok(files.CNAME && files[".nojekyll"] && files["404.html"] && files["計画/Rain-Plan.md"]);
  assert.match(String(files["sitemap.xml"]), "<loc>https://acme.example/wiki/Home</loc>");
  assert.not(existsSync(join(host, "escape")));
});

test("no spelling of a link writes outside the export", async () => {
  const links = ["/../Out", "/%2e%2e/Out", "/../-/pages", "/-/pages/..%2f..%2f..%2fx", "/../llms.txt", "/../a.txt"];
  for (const start of ["/-", "/-/pages", "/x"]) {
    for (const up of ["/..", "/%2e%2e", "/.%2E", "/%252e%252e"]) links.push(`${start}${up.repeat(4)}/Out`);
  }
  const body = links.map((href) => `[a](${href}) <a href="${href}">a</a>`).join("\n\n");
  const cwd = writeFiles({
    "gatefold.yml": "acl: public",
    "Home.md": `${body} [a](a.txt)`,
    "Out.md": "",
    "a.txt": "a",
  });
  const around = temporaryFolder();
  const { status } = await inProcess(["export", "--as", "anonymous", "--output", join(around, "a/b/c/site")], { cwd });
  assert.is(status, 0);
  assert.equal(
    Object.keys(readFiles(around)).filter((path) => !path.startsWith("a/b/c/site/")),
    [],
  );
});

/** As GitHub Pages and most other static hosts do. */
function staticHost({ url }) {
  const { pathname, search } = new URL(url, "http://host");
  const path = join(host, decodeURIComponent(pathname));
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  if (isFolder && !pathname.endsWith("/")) return [301, "", { location: `${pathname}/${search}` }];
  const file = isFolder ? join(path, "index.html") : path;
  return existsSync(file) ? [200, readFileSync(file), { "content-type": mime.getType(file) }] : [404];
}

needsChromium(test)("on a static host, under a sub-path, links, lists, aliases and search all work", () =>
  withLoopback(staticHost, (origin) =>
    withTab(async (tab) => {
      const heading = (name) => tab.getByRole("heading", { level: 1, name }).waitFor();
      await tab.goto(`${origin}/wiki/`);
      assert.is(await tab.getByAltText("a map").evaluate((image) => image.naturalWidth), 30);
      await tab.locator("article").getByRole("link", { name: "Rain Plan" }).click();
      await tab.getByRole("link", { name: "#weather" }).click();
      await heading("#weather");
      await tab.goto(`${origin}/wiki/Wet`);
      await heading("Rain Plan");

      await tab.getByRole("link", { name: "Pages", exact: true }).click();
      await tab.getByRole("link", { name: "Next" }).click();
      await tab.locator("article").getByRole("link", { name: "Row 105" }).waitFor();

      await tab.locator(".search input").fill("umbr");
      await tab.getByRole("option", { name: /Rain Plan/ }).waitFor();
      await tab.locator(".search input").fill("turnip");
      await tab.keyboard.press("Enter");
      await tab.getByText("105 pages match.").waitFor();
      await tab.getByRole("link", { name: "Next" }).click();
      await tab.getByText("Page 2 of 11").waitFor();

      await tab.goto(`${origin}/wiki/-/search/?q=umbrelas+turnips&tag=weather`);
      await tab.getByText("Searched for “umbrella” in place of “umbrelas”.").waitFor();
      await tab.getByText("1 page matches.").waitFor();
      await tab.getByRole("link", { name: "Remove the filter weather" }).click();
      await tab.getByText("106 pages match.").waitFor();
      assert.equal(tab.problems, []);
    }),
  ),
);

test("an unknown visitor, and a folder that is no export, are refused", async () => {
  const unknown = await exportAs("anna");
  assert.equal([unknown.status, unknown.stderr.includes('did you mean "ana"?')], [1, true]);
  const own = writeFiles({ "notes.txt": "mine" });
  const { status, stderr } = await exportAs("anonymous", "--output", own);
  assert.equal([status, Object.keys(readFiles(own))], [1, ["notes.txt"]]);
  assert.match(stderr, "not an earlier export");
});

test.run();
