import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { needsChromium, violationsIn, withTab } from "../support/browser.js";
import { CREW_WIKI, crewOnly, page, ROOT } from "../support/files.js";
import { repository } from "../support/git.js";
import { serve } from "../support/server.js";
import { brief, diagnose } from "../support/wiki.js";

const inChromium = needsChromium(test);
const LOGO = '<svg xmlns="http://www.w3.org/2000/svg" width="60" height="20"/>';
const EVERYTHING = `## Text

A [[Shed]], a [[Missing page]], \`code\`, a note[^1], $x^2$, and ${"Averylongword".repeat(9)}.

### Boxes

${["NOTE", "TIP", "IMPORTANT", "WARNING", "CAUTION"].map((kind) => `> [!${kind}]\n> Mind this.`).join("\n\n")}

- [x] Done
- [ ] Not yet

::: only everyone
For some.
:::

![[Shed]]

| ${"Wide column | ".repeat(12)}
| ${"--- | ".repeat(12)}
| ${"cell | ".repeat(12)}

\`\`\`js
const answer = (text) => console.log("${"long ".repeat(40)}", 42); // Why.
\`\`\`

$$
${"x + ".repeat(60)}y
$$

مرحبا بالعالم

[^1]: Below.
`;
const WIKI = {
  ...CREW_WIKI,
  "yard/Everything.md": page("tags: [tools]", EVERYTHING),
  "Shed.md": "Spades. [[Everything]]",
  "Vault.md": crewOnly("quince"),
  "Flow.md": "```mermaid\nflowchart LR\n  A[Sow] --> B[Reap]\n```\n\n```mermaid\nnot a diagram\n```",
  "_Footer.md": "Below all.",
  "own/_Sidebar.md": "For all here.",
  "own/inner/_Sidebar.md": crewOnly("For the crew."),
  "own/inner/Page.md": "Text.",
};
let server;
test.before(async () => {
  server = await serve(repository(WIKI));
});
test.after(() => server.stop());

async function violationsOn(tab, path) {
  await tab.goto(server.url + path);
  return (await violationsIn(tab)).map((violation) => `${path}: ${violation}`);
}

inChromium("axe finds nothing, light or dark, and nothing scrolls sideways on a phone", () =>
  withTab(async (tab) => {
    const found = [];
    for (const [colorScheme, width] of [
      ["light", 1280],
      ["dark", 360],
    ]) {
      await tab.setViewportSize({ width, height: 800 });
      await tab.emulateMedia({ colorScheme });
      for (const path of ["yard/Everything", "-/login", "Nowhere", "-/search?q=spades", "-/recent"]) {
        found.push(...(await violationsOn(tab, path)));
        assert.ok((await tab.evaluate(() => document.documentElement.scrollWidth)) <= width, `${path} at ${width}`);
      }
    }
    assert.equal([found, tab.problems], [[], []]);
  }),
);

inChromium("code can be copied, Mermaid loads only where it is used, and nothing comes from another host", () =>
  withTab(
    async (tab) => {
      const asked = [];
      tab.on("request", (request) => asked.push(request.url()));
      await tab.goto(`${server.url}yard/Everything`);
      await tab.getByRole("button", { name: "Copy" }).click();
      await tab.getByRole("button", { name: "Copied" }).waitFor();
      assert.match(await tab.evaluate(() => navigator.clipboard.readText()), /^const answer/);
      assert.not.match(asked.join(), "mermaid");
      assert.equal(await tab.getByRole("navigation", { name: "On this page" }).getByRole("link").allInnerTexts(), [
        "Text",
        "Boxes",
      ]);

      await tab.goto(`${server.url}Flow`);
      assert.ok(
        (await tab.getByRole("img", { name: /Diagram: flowchart/ }).evaluate((image) => image.naturalHeight)) > 20,
      );
      assert.is(await tab.locator("pre.mermaid[title]").innerText(), "not a diagram\n");
      assert.equal(
        [asked.filter((url) => !url.startsWith(server.url) && !url.startsWith("data:")), tab.problems],
        [[], []],
      );

      await tab.emulateMedia({ media: "print" });
      assert.equal([await tab.locator(".top").isVisible(), await tab.locator("article").isVisible()], [false, true]);
    },
    { permissions: ["clipboard-read", "clipboard-write"] },
  ),
);

test("the nearest sidebar that the visitor may read is shown", async () => {
  const html = async (path, as) => (await server.request(path, { as })).text;
  assert.match(await html("/own/inner/Page", "ana"), /For the crew\..*Below all\./s);
  assert.match(await html("/own/inner/Page", "ben"), /For all here\..*Below all\./s);
});

inChromium("a wiki sets its logo, colour, CSS, language and wording, and a pale colour can still be read", async () => {
  await server.publish({
    ...WIKI,
    "gatefold.yml": 'acl: public\nlanguage: es\nlogo: img/Logo.svg\ncolour: "#ffcc00"',
    "img/logo.svg": LOGO,
    "_theme/Custom.css": Buffer.from("\ufeffh1 { letter-spacing: 3px; }", "utf16le"),
    "_theme/strings.yml": "pages: Hojas <b>",
  });
  await withTab(async (tab) => {
    assert.equal(await violationsOn(tab, "Shed"), []);
    assert.is(await tab.locator("h1").evaluate((heading) => getComputedStyle(heading).letterSpacing), "3px");
    assert.is(await tab.locator(".brand img").evaluate((image) => image.naturalWidth), 60);
    assert.match(
      await tab.locator("article a").evaluate((link) => getComputedStyle(link).color),
      /^oklch\(0\.5 \S+ 9\d/,
    );
    assert.equal(await tab.locator(".places a").allInnerTexts(), ["Hojas <b>", "Cambios recientes", "Etiquetas"]);
  });
});

test("a right-to-left language turns the page round", async () => {
  await server.publish({ ...WIKI, "gatefold.yml": "acl: public\nlanguage: ar", "_theme/strings.yml": "search: بحث" });
  assert.match((await server.request("/Shed")).text, '<html lang="ar" dir="rtl">');
});

for (const [name, files, expected] of [
  ["a logo that is not there", { "gatefold.yml": "logo: lgo.svg", "logo.svg": LOGO }, "gatefold.yml:1 error bad-logo"],
  [
    "a logo in a restricted folder",
    { "gatefold.yml": "logo: hr/a.svg", "hr/a.svg": LOGO, "hr/_acl.yml": "read: [crew]" },
    "gatefold.yml:1 error bad-logo",
  ],
  ["a misspelt string", { "_theme/strings.yml": "\nserach: Find" }, "_theme/strings.yml:2 error unknown-string"],
  ["a language with no wording", { "gatefold.yml": "language: de" }, "gatefold.yml:1 warning no-translation"],
]) {
  test(`${name} is reported`, async () => assert.equal((await diagnose(files)).map(brief), [expected]));
}

test("each translation has every string, with the same placeholders", () => {
  const folder = join(ROOT, "templates/strings");
  const shapeOf = (name) =>
    Object.entries(JSON.parse(readFileSync(join(folder, name)))).map(([key, text]) => [
      key,
      (text.match(/\{\w+\}/g) ?? []).sort(),
    ]);
  assert.equal(readdirSync(folder), ["en.json", "es.json", "ja.json"]);
  for (const name of ["es.json", "ja.json"]) assert.equal(shapeOf(name), shapeOf("en.json"), name);
});

test.run();
