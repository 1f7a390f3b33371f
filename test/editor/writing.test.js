// The editor in Chromium: what each button, key and paste does to the Markdown.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { fillInLogin, needsChromium, violationsIn, withholdCloseEvents, withTab } from "../support/browser.js";
import { CLIPBOARDS } from "../support/clipboards.js";
import { EDITED_WIKI, PNG, visitor } from "../support/editor.js";
import { crewOnly, page } from "../support/files.js";
import { repository } from "../support/git.js";
import { redactedFor } from "../support/redaction.js";
import { serve } from "../support/server.js";
import { act, button, openEditor, setText, textBox, transfer, typedText } from "../support/writer.js";

const inChromium = needsChromium(test);
const SHOWCASE = `## Leave

Some **bold**, a [link](https://example.com), [[Home]] and ![A dot](dot.png).

- [ ] Ask
  1. Soon

> [!TIP]
> Early.

::: only crew
| Grade | Pay |
| - | -: |
| *A* | 1 |
:::

\`\`\`mermaid
graph TD; A-->B
\`\`\`
`;
const folder = repository({
  ...EDITED_WIKI,
  "_groups/board.yml": "members: [cy]\n",
  "Showcase.md": page("title: Showcase\nowner: ana", SHOWCASE.trimEnd()),
  "img/dot.png": PNG,
  "hr/Time-off.md": "Days.\n",
  "Time-capsule.md": page("acl: {read: [board]}"),
  "Rota.md": crewOnly("Monday."),
  // CodeMirror first draws up to the end of the long line, and the cursor starts just below that.
  "Terms.md": `${"## Part\n\n".repeat(5)}Aim\nMiss\n\n${"Small print. ".repeat(150)}\n`,
});
const stored = (path) => readFileSync(join(folder, path), "utf8");
const DOT = PNG.toString("base64");
let server;
test.before(async () => {
  server = await serve(folder);
});
test.after(() => server.stop());

const inEditor = (name, path, work) =>
  withTab(async (tab) => {
    tab.setDefaultTimeout(20_000);
    await openEditor(tab, server, name, path);
    await work(tab);
    assert.equal(tab.problems, []);
  });

/** Each case is a text, what is done to it, and the text afterwards. All that fail are reported together. */
async function check(tab, cases) {
  const failed = [];
  for (const [before, doing, expected] of cases) {
    await setText(tab, before);
    await (typeof doing === "string" ? act(tab, doing) : doing());
    const actual = await typedText(tab);
    if (actual !== expected) failed.push(JSON.stringify({ before, doing, expected, actual }));
  }
  assert.ok(failed.length === 0, failed.join("\n"));
}

const save = (tab) => Promise.all([tab.waitForEvent("load"), tab.keyboard.press("Control+s")]);
function dragSelectionToEnd(tab) {
  return tab
    .locator(".cm-line")
    .last()
    .evaluate((line) => {
      const { right, y } = line.getBoundingClientRect();
      const dataTransfer = new DataTransfer();
      dataTransfer.setData("text/html", "<b>one</b>");
      for (const type of ["dragstart", "drop"])
        line.dispatchEvent(new DragEvent(type, { bubbles: true, dataTransfer, clientX: right - 5, clientY: y + 5 }));
    });
}

/** CodeMirror's `interactionDelay` from when its list opens, rounded up. */
const COMPLETION_IGNORES_KEYS_MS = 100;
const TABLE = "| a | b |\n| - | - |\n| c | d |";
const CALLOUT = "> [!only ana]\n> One\n>\n> Two\n";

inChromium("each button and its shortcut format the same text", () =>
  inEditor("ana", "-/new", async (tab) => {
    const tools = [
      ["Bold", "Control+b", "«one »two", "**one** two"],
      ["Bold", "Control+b", "**one «two» three**", "**one** two **three**"],
      ["Bold", "Control+b", "«- one\n- two\n»next", "- **one**\n- **two**\nnext"],
      ["Bold", "Control+b", "> [!only ana]\n«> One\n>\n> Two»", "> [!only ana]\n> **One**\n>\n> **Two**"],
      ["Bold", "Control+b", "«a **b** [[Ho»me]]", "**a b [[Home]]**"],
      ["Italic", "Control+i", "o‸ne two", "*one* two"],
      ["Italic", "Control+i", "**«one»**", "***one***"],
      ["Strikethrough", "Control+Shift+X", "## «one»", "## ~~one~~"],
      ["Heading", "Control+Alt+2", "«one\n»two", "## one\ntwo"],
      ["Heading", "Control+Alt+2", "## o‸ne", "one"],
      ["Subheading", "Control+Alt+3", "## one‸\ntwo", "### one\ntwo"],
      ["List", "Control+Shift+8", "«one\n\ntwo»", "- one\n\n- two"],
      ["List", "Control+Shift+8", "- one\n- tw‸o", "- one\n\ntwo"],
      ["Numbered list", "Control+Shift+7", "> «- one\n> - two»", "> 1. one\n> 2. two"],
      ["Checklist", "Control+Shift+9", "one‸\ntwo", "- [ ] one\n\ntwo"],
      ["Quote", "Control+Shift+Period", "one‸", "> one"],
      ["Quote", "Control+Shift+Period", "> [!only ana]\n> O‸ne", "> [!only ana]\n> > One"],
      ["Code", "Control+e", "run «make»", "run `make`"],
      ["Code", "Control+e", "«a\nb»", "```\na\nb\n```"],
      ["Callout", "Control+Alt+o", "o‸ne\n\ntwo", "> [!NOTE]\n> one\n\ntwo"],
      [
        "Table",
        "Control+Alt+g",
        "## Pa‸y\ntext",
        "## Pay\n\n|  |  |  |\n| --- | --- | --- |\n|  |  |  |\n|  |  |  |\n\ntext",
      ],
    ];
    await check(tab, [
      ...tools.flatMap(([name, key, before, after]) =>
        [`{click ${name}}`, `{${key}}`].map((how) => [before, how, after]),
      ),
      ["", "a {Control+b}b {Control+b}c", "a **b** c"],
      ["", "{Control+b}{Control+i}a{Control+i}{Control+b} b", "***a*** b"],
      ["", "{Control+b}a{Enter}b", "**a**\n\nb"],
      ["", "{click Callout}Mind", "> [!NOTE]\n> Mind\n\n"],
      ["«one»", "{Control+b}{click Undo typing}{click Redo}", "**one**"],
      ["«one»", "{Alt+F10}{Home}{ArrowRight}{ArrowRight}{ArrowRight}{ArrowRight}{Enter}x", "**x**"],
      ["- [ ] one\n\n", () => tab.getByRole("checkbox", { name: "Done" }).click(), "- [x] one\n\n"],
      ["> [!NOTE]\n> a", () => tab.getByLabel("Kind of callout").selectOption("warning"), "> [!WARNING]\n> a"],
    ]);
  }),
);

inChromium("Enter continues a list, and starts a paragraph elsewhere", () =>
  inEditor("ana", "-/new", (tab) =>
    check(tab, [
      ["", "- a{Enter}b{Enter}{Enter}c", "- a\n- b\n\nc"],
      ["1. a‸\n2. c", "{Enter}b", "1. a\n2. b\n3. c"],
      ["- [x] a", "{Enter}b", "- [x] a\n- [ ] b"],
      ["1. a\n2. b", "{Tab}{Enter}c{Shift+Tab}", "1. a\n   1. b\n2. c"],
      ["- a", "{Enter}{Tab}b", "- a\n  - b"],
      ["", "a{Enter}b{Enter}{Enter}c{Shift+Enter}d", "a\n\nb\n\nc  \nd"],
      ["> [!only ana]\n> a", "{Enter}b", "> [!only ana]\n> a\n>\n> b"],
      ["> [!only ana]\n> ```\n> a‸\n> ```", "{Enter}b", "> [!only ana]\n> ```\n> a\n> b\n> ```"],
      ["::: only ana\n‸a\n:::", "{Backspace}{End}{Delete}b", "::: only ana\nab\n:::"],
      ["a ![b](c.png)‸ d", "{Backspace}", "a  d"],
      ["‸![[c.png]]![](film.mp4)d", "{Delete}{Delete}", "d"],
      ["![b](c.png)", "{ArrowLeft}{Backspace}", "![b](c.pn)"],
      ["Look![1]", "{Backspace}", "Look![1"],
      ["- a\n  1. b", "{Home}x{ArrowUp}{End}{Home}{Delete}y", "- y\n  1. xb"],
      ["> - [ ] a b", "{Shift+Home}x", "> - [ ] x"],
      ["> a", "{Home}x{Home}{Home}y", "y> xa"],
      ["> ```\n> - a‸\n> ```", "{Home}x", "> ```\n> x- a\n> ```"],
      ["## a", "{Home}x", "x## a"],
      ["a\n‸\nc", "b", "a\n\nb\n\nc"],
      ["- a\n", "b", "- a\n\nb"],
      ["", "Dear <your name>, <b>x</b> `List<T>`", "Dear \\<your name>, <b>x</b> `List<T>`"],
      ["> a", "{Enter}{Enter}b", "> a\n\nb"],
      ["", "| a | b |{Enter}| - | - |{Enter}| c | d |{Enter}e", `${TABLE}\n\ne`],
    ]),
  ),
);

inChromium("a table is edited by cell, and only the touched lines change", () =>
  inEditor("ana", "-/new", async (tab) => {
    const inCell = (index, script) => async () => {
      await tab.locator(".md-table td").nth(index).click();
      await act(tab, script);
    };
    const text = `${TABLE}\n\nend`;
    const padded = "x   |  y\n----|:--:\n[[t|Home]] | 2\n3   |  4\n\nend";
    await check(tab, [
      [
        "",
        "{click Table}a{Tab}b{Tab}c{Enter}x{Escape}end",
        "| a | b | c |\n| --- | --- | --- |\n|  |  | x |\n|  |  |  |\n\nend\n",
      ],
      [padded, inCell(3, " | two words"), padded.replace("[[t|Home]] | 2", "|[[t|Home]] | 2 \\| two words |")],
      [text, inCell(3, "!{Tab}e{Shift+Enter}f"), "| a | b |\n| - | - |\n| c | d! |\n| e<br>f |  |\n\nend"],
      [text, inCell(2, " <name>!"), text.replace("c", "c \\<name>!")],
      [text, inCell(2, "{Control+a}{click Bold}"), text.replace("c", "**c**")],
      [text, inCell(2, "{click Add row above}x"), text.replace("| c", "| x |  |\n| c")],
      [text, inCell(0, "{click Add row below}x"), text.replace("| c", "| x |  |\n| c")],
      [text, inCell(0, "{click Add column after}x"), "| a | x | b |\n| - | --- | - |\n| c |  | d |\n\nend"],
      [text, inCell(0, "{click Add column before}"), "|  | a | b |\n| --- | - | - |\n|  | c | d |\n\nend"],
      [text, inCell(0, "{click Delete row}"), "| c | d |\n| - | - |\n\nend"],
      [text, inCell(1, "{click Delete column}"), "| a |\n| - |\n| c |\n\nend"],
      [text, inCell(1, "{click Delete table}x"), "x\n\nend"],
      [text, inCell(1, "{click Delete row}xyz{Control+z}{Control+z}"), text],
      [text, "{Tab}{Enter}x", text.replace("a", "ax")],
      [text, "{ArrowUp}{ArrowUp}x{ArrowUp}y", text.replace("c", "cx").replace("a", "ay")],
      [text, "{Home}{Backspace}{Alt+F10}{Tab}{Enter}x", text.replace("d |", "d |\n| x |  |")],
      [
        `top‸\n\n${text}`,
        "{ArrowDown}{ArrowDown}{ArrowDown}x{ArrowDown}y",
        `top\n\n${TABLE.replace("c", "cx")}\n\ny\nend`,
      ],
      ["> | a |\n> | - |\n\nend", inCell(0, "x{Enter}y"), "> | ax |\n> | - |\n> | y |\n\nend"],
      [
        text,
        async () => {
          await inCell(3, "")();
          await transfer(tab, "paste", { "text/plain": "1\t2\n3\t4\n" });
        },
        "| a | b |  |\n| - | - | --- |\n| c | 1 | 2 |\n|  | 3 | 4 |\n\nend",
      ],
    ]);
  }),
);

inChromium("what is pasted becomes clean Markdown", () =>
  inEditor("ana", "-/new", (tab) => {
    const paste = (data, pictures) => () => transfer(tab, "paste", data, pictures);
    return check(tab, [
      ...CLIPBOARDS.map(({ html = "", plain = "plain", hasPicture, markdown }) => [
        "",
        paste({ "text/html": html, "text/plain": plain }, hasPicture ? { "image.png": DOT } : {}),
        /\n[^\t]/.test(markdown) ? `${markdown}\n\n` : markdown,
      ]),
      ["a ‸ c", paste({ "text/html": "<b>b</b>", "text/plain": "b" }), "a **b** c"],
      ["", paste({ "text/plain": "<date>\n\n```\n<T>\n```\n<x>y</x>" }), "\\<date>\n\n```\n<T>\n```\n<x>y</x>"],
      [
        "",
        paste({ "text/html": '<p>10<sup>2</sup> H<span style="vertical-align:sub">2</span></p>' }),
        "10<sup>2</sup> H<sub>2</sub>",
      ],
      ["«**one**» two three", () => dragSelectionToEnd(tab), " two three**one**"],
      ["«rules»", paste({ "text/plain": "https://example.com/a" }), "[rules](https://example.com/a)"],
      ["```\n‸\n```", paste({ "text/html": "<h1>a</h1>", "text/plain": "a\tb\nc\td" }), "```\na\tb\nc\td\n```"],
      ["> [!only ana]\n> ‸", paste({ "text/plain": "a\n\nb" }), "> [!only ana]\n> a\n>\n> b"],
      [
        "> [!only ana]\n> a‸\n\nz",
        paste({ "text/html": "<p>b</p><p>c</p>" }),
        "> [!only ana]\n> a\n>\n> b\n>\n> c\n\nz",
      ],
    ]);
  }),
);

inChromium("pictures come by paste, drop and button, cut no block in two, and are shown and saved", () =>
  inEditor("ana", "-/new", async (tab) => {
    const link = (name) => `![${name}.png](upload:${name}.png)`;
    const add =
      (name, how = "paste") =>
      () =>
        transfer(tab, how, {}, { [`${name}.png`]: DOT });
    // Listening starts a moment later, which a key press would not wait for.
    tab.on("filechooser", () => {});
    const choose = (name, script) => async () => {
      const [chooser] = await Promise.all([tab.waitForEvent("filechooser"), act(tab, script)]);
      await chooser.setFiles({ name: `${name}.png`, mimeType: "image/png", buffer: PNG });
    };
    const addThen = (name, script) => () => add(name)().then(() => act(tab, script));
    await check(tab, [
      ["one‸\n\ntwo", addThen("x", "{Backspace}!"), "one!\n\ntwo"],
      ["", addThen("y", "a{Backspace}{Backspace}"), `${link("y")}\n`],
      ["## He‸ad\ntext", add("a"), `## Head\n\n${link("a")}\n\ntext`],
      ["one‸\n\ntwo", add("b", "drop"), `one\n\n${link("b")}\n\ntwo`],
      [CALLOUT.replace("Two", "T‸wo"), choose("c", "{click Picture}"), `${CALLOUT}>\n> ${link("c")}\n`],
      [CALLOUT.replace("]", "]‸"), add("d"), CALLOUT.replace("One\n", `One\n>\n> ${link("d")}\n`)],
      ["- o‸ne\n- two", choose("e", "{Control+Alt+p}"), `- one\n\n  ${link("e")}\n  \n- two`],
      [`‸${TABLE}\n`, add("f"), `${TABLE.replace("a", `a${link("f")}`)}\n`],
      [
        "",
        () => transfer(tab, "paste", { "text/html": `<p>Map</p><p><img src="data:image/png;base64,${DOT}"></p>` }),
        `Map\n\n${link("picture")}\n\n`,
      ],
    ]);
    await tab.waitForFunction(() => document.querySelector(".md-picture")?.naturalWidth === 1);
    const text = await typedText(tab);
    await setText(tab, `![](film.mp4) ![Plan](a.pdf) ![Talk](https://youtu.be/abc)\n\n${text}`);
    await tab.locator(".md-embed-player").waitFor();
    assert.equal(await tab.locator(".md-embed").allTextContents(), ["film.mp4", "Plan", "Talk"]);
    await setText(tab, text);
    await transfer(tab, "paste", { "text/html": '<p>From Word<img src="file:///C:/Temp/clip_image001.png"></p>' });
    await tab.getByText("Some pictures did not come").waitFor();
    await tab.getByLabel("Page name").fill("Where? Here");
    await act(tab, "{Enter}!");
    await save(tab);
    assert.is(
      stored("Where Here.md"),
      page('title: "Where? Here"\nowner: ana', "Map\n\n![picture.png](Where%20Here/picture.png)\n\nFrom Word!"),
    );
    assert.is(await tab.locator("article img").evaluate((image) => image.naturalWidth), 1);
  }),
);

inChromium("`[[` and the link dialog offer the pages that this person may read", () =>
  inEditor("ana", "-/new", async (tab) => {
    const options = tab.getByRole("listbox").getByRole("option");
    const complete = (finish) => async () => {
      await act(tab, "[[time");
      // The list for fewer letters stays, disabled, until the answer for all of them has come.
      await tab.waitForFunction(
        () =>
          document.querySelectorAll(".cm-tooltip:not(.cm-tooltip-autocomplete-disabled) [role=option]").length === 1,
      );
      await tab.waitForTimeout(COMPLETION_IGNORES_KEYS_MS);
      assert.equal(await violationsIn(tab), []);
      await finish();
    };
    const inDialog = (open, typed, finish) => async () => {
      await act(tab, open);
      await tab.keyboard.insertText(typed);
      await button(tab, "Time off hr").waitFor();
      await button(tab, "Home").waitFor({ state: "detached" });
      assert.equal(await violationsIn(tab), []);
      await act(tab, finish);
    };
    const chooseBeforeAnswer = async () => {
      await act(tab, "{Control+k}");
      await button(tab, "Home").waitFor();
      const isLate = ({ searchParams }) => searchParams.get("q") === "off";
      const goOn = (route) =>
        button(tab, "Time off hr")
          .focus()
          .then(() => route.continue());
      await tab.route(isLate, goOn, { times: 1 });
      await tab.keyboard.insertText("off");
      await button(tab, "Home").waitFor({ state: "detached" });
      await act(tab, "{Enter}");
    };
    const link = "[[Time off|hr/Time-off]]";
    await withholdCloseEvents(tab);
    await check(tab, [
      ["See ", complete(() => act(tab, "{Enter}.")), `See ${link}.`],
      ["", complete(() => options.click()), link],
      [`‸${TABLE}\n`, complete(() => act(tab, "{Enter}")), `${TABLE.replace("a", `a${link.replace("|", "\\|")}`)}\n`],
      ["«leave»", inDialog("{Control+k}", "time", "{ArrowDown}{Enter}"), "[leave](hr/Time-off.md)"],
      ["", inDialog("{click Link}", "off", "{click Time off hr}"), link],
      ["", chooseBeforeAnswer, link],
      ["«us» ", "{Control+k}www.example.com{Enter}!", "[us](https://www.example.com)! "],
      ["[u‸s](https://example.com)", "{Control+k}{click Remove link}", "us"],
      ["a", "{Control+k}{Escape}b", "ab"],
      ["", "{Control+k}{Escape}{Control+k}Soon{Enter}", "[[Soon]]"],
    ]);
    assert.is(await tab.locator("dialog").count(), 0, "the search dialog stays shut");
  }),
);

inChromium("a writer who could not save or lift a restriction is told so before choosing", () =>
  inEditor("ana", "-/edit/Home", async (tab) => {
    const isTold = async () => {
      await act(tab, "{click Restrict this passage}");
      return (await tab.locator("dialog").innerText()).includes("Only this page's owner");
    };
    assert.ok(await isTold());
    await tab.goto(`${server.url}-/edit/Showcase`);
    await textBox(tab).waitFor();
    assert.not.ok(await isTold());
    await tab.getByText("owning the page is not enough").waitFor();
  }),
);

inChromium("a passage is restricted to a choice of this person's groups", () =>
  inEditor("ana", "-/new", async (tab) => {
    const crew = "{Control+Alt+r} {Enter}";
    const only = (text, prefix = "") => `${prefix}::: only crew\n${text}\n${prefix}:::`;
    await check(tab, [
      ["a\n\nb‸\n\nc", crew, `a\n\n${only("b")}\n\nc`],
      ["Open. «Secret.» Open.\n", crew, `Open.\n${only("Secret.")}\nOpen.\n`],
      ["a **b «c** d»\n", crew, `${only("a **b c** d")}\n`],
      ["- a\n- «b\n  - c»\n- d", crew, `- a\n${only("- b\n  - c")}\n- d`],
      ["- a\n  - b‸\n- d", crew, `- a\n${only("  - b", "  ")}\n- d`],
      ["> [!NOTE]\n> a\n>\n> b‸\n", crew, `> [!NOTE]\n> a\n>\n${only("> b", "> ")}\n`],
      ["«a\n\n```\nb»\nc\n```\n", crew, `${only("a\n\n```\nb\nc\n```")}\n`],
      ["«a\n\n::: only ana\nb»\n\nc\n:::\n", crew, `${only("a\n\n::: only ana\nb\n\nc\n:::")}\n`],
      [`‸${TABLE}\n`, crew, `${only(TABLE)}\n`],
      ["", `${crew}new`, `${only("new")}\n\n`],
      [`${only("a")}\n\n`, "{click Only for crew}{Tab} {Enter}", "::: only crew, ana\na\n:::\n\n"],
      [`${only("a‸")}\nb`, "{click Restrict this passage}{click Remove the restriction}", "a\nb"],
    ]);
    await setText(tab, "Open.\n\n«quince»\n");
    await act(tab, "{click Restrict this passage}");
    assert.equal(await tab.locator("dialog .check").allInnerTexts(), ["crew", "Me (ana)"]);
    await tab.getByLabel("Other people or groups").fill("cy");
    await tab.getByText("You are not among them").waitFor();
    await tab.getByText("Not among the names offered above: cy.").waitFor();
    assert.equal(await violationsIn(tab), []);
    await tab.getByLabel("crew").check();
    await act(tab, "{click Restrict}");
    await tab.getByText("Anyone can read this page").waitFor();
    await tab.getByLabel("Draft").check();
    await tab.getByText("This page is a draft").waitFor();
    await tab.getByLabel("Draft").uncheck();
    await tab.getByLabel("Page name").fill("24/7");
    await tab.getByLabel("The / is part of the title").check();
    await save(tab);
    assert.is(stored("24 7.md"), page('title: "24/7"\nowner: ana', "Open.\n\n::: only crew, cy\nquince\n:::"));
    assert.not.match((await visitor(server, "ben").open("/24-7")).text, "quince");
  }),
);

const MIXED = `## W

W **W W** [W](https://example.com) W
W W

- W
  - W W

    W
- W

> W
> - W
>
> W

> [!NOTE]
> W
>
> > W W


> [!only ben]
> W
>
> W


::: only ben
W W

| W | W |
| - | - |
| W | W |
:::

:::tip
W
:::

\`\`\`
W

W
\`\`\`

<details>
<summary>W</summary>

W

</details>

!!! note
    W

    W

W
`;

inChromium("whatever is selected and restricted, the page builds and others are shown none of it", () =>
  inEditor("ana", "-/new", async (tab) => {
    let count = 0;
    const text = MIXED.replaceAll("W", () => `w${count++}w`);
    const words = [...text.matchAll(/w\d+w/g)];
    const runs = words.flatMap((_, first) => [1, 2, 3, 7].map((length) => words.slice(first, first + length)));
    const spans = runs.map((run) => ({ anchor: run[0].index, head: run.at(-1).index + run.at(-1)[0].length }));
    const results = await tab.evaluate(
      ([insert, spans]) =>
        spans.map((selection) => {
          const { view } = document.querySelector(".cm-content").cmTile;
          view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert }, selection });
          document.querySelector("[data-tool=restrict]").click();
          for (const target of ["input[value=crew]", ".primary"]) document.querySelector(`dialog ${target}`).click();
          return view.state.doc.toString();
        }),
      [text, spans],
    );
    for (const [index, result] of results.entries()) {
      const selected = runs[index].map(([word]) => word);
      const shown = redactedFor("ben", result)?.shown;
      assert.ok(shown !== undefined && !selected.some((word) => shown.includes(word)), `${selected} in:\n${result}`);
      assert.is(result.match(/w\d+w/g).length, words.length);
    }
  }),
);

inChromium("a page shows formatted, passes axe, and never traps the keyboard", () =>
  inEditor("ana", "-/edit/Showcase", async (tab) => {
    await tab.waitForFunction(() => document.querySelector(".md-picture")?.naturalWidth === 1);
    assert.not.match(await textBox(tab).innerText(), /\*|##|\[\[|:::|\||owner|example\.com/);
    await tab.locator(".md-table td").first().click();
    for (const [colorScheme, width] of [
      ["dark", 360],
      ["light", 1280],
    ]) {
      await tab.setViewportSize({ width, height: 800 });
      await tab.emulateMedia({ colorScheme });
      assert.equal(await violationsIn(tab), []);
      assert.ok((await tab.evaluate(() => document.documentElement.scrollWidth)) <= width);
      await tab.evaluate(() => scrollTo(0, 0));
      const { y, height } = await button(tab, "Save").boundingBox();
      assert.ok(y + height <= 800, "Save is in sight");
    }
    await act(tab, "{click Preview}");
    await tab.locator("[data-preview] img.diagram").first().waitFor({ state: "attached" });
    await act(tab, "{click Preview}{click Show the Markdown}");
    assert.match(await textBox(tab).innerText(), "| Grade | Pay |");
    await act(tab, "{click Show the Markdown}");

    const isInText = () => tab.evaluate(() => document.activeElement.closest(".cm-editor") !== null);
    for (const text of [`‸${TABLE}\n\n${TABLE}\n`, "- a\n- b\n  - c‸", `‸${SHOWCASE}`]) {
      for (const key of ["Tab", "Shift+Tab"]) {
        await setText(tab, text);
        for (let presses = 0; await isInText(); presses++) {
          assert.ok(presses < 20, `${key} leaves ${text}`);
          await tab.keyboard.press(key);
        }
      }
    }
  }),
);

inChromium("replacing all the text keeps the front matter, a fault is found by its line, and leaving asks first", () =>
  inEditor("ana", "-/edit/Showcase", async (tab) => {
    await textBox(tab).focus();
    await act(tab, "{Control+a}New.{Enter}::: only crwe{Enter}x{Enter}:::{Control+s}");
    await act(tab, "{click Line 3:}{Shift+End}::: only crew");
    const asked = tab.waitForEvent("dialog").then((dialog) => dialog.dismiss().then(() => dialog.type()));
    await tab.getByRole("link", { name: "Cancel" }).click({ noWaitAfter: true });
    assert.is(await asked, "beforeunload");
    await tab.getByText("Page settings", { exact: true }).click();
    await tab.getByLabel("Page settings").fill("---\ntitle: Showcase\nowner: ana\nacl: {read: [crew]}\n---\n");
    await tab.getByText("Who can read this page: crew").waitFor();
    await save(tab);
    assert.is(
      stored("Showcase.md"),
      page("title: Showcase\nowner: ana\nacl: {read: [crew]}", "New.\n\n::: only crew\nx\n\n:::"),
    );
  }),
);

inChromium("a selection across the edge of a section leaves both parts restricted", () =>
  inEditor("ana", "-/new", (tab) =>
    check(tab, [
      ["O«ne\n\n::: only crew\nA b»c\n:::", "{Backspace}", "O\n::: only crew\nc\n:::"],
      ["::: only crew\nA«b\n:::\n\nTw»o", "x", "::: only crew\nAx\n:::\no"],
      ["::: only crew\nA«b\n:::\n::: only ana\nC»d\n:::", "{Delete}", "::: only crew\nA\n:::\n::: only ana\nd\n:::"],
      ["«::: only crew\nA»b\n:::", "xy", "::: only crew\nxyb\n:::"],
      ["O«ne\n\n> [!only ana]\n> A»b", "{Backspace}", "O\n> [!only ana]\n> b"],
      ["O«ne\n::: only crew\nA\n:::\nTw»o", "{Backspace}", "Oo"],
      // As code, the section would be text for everyone.
      ["O«ne\n\n::: only crew\nA\n:::\n\nTw»o", "{Control+e}", "One\n\n::: only crew\nA\n:::\n\nTwo"],
      ["O«ne\n\n::: only crew\nA»b\n:::", "{Control+e}", "One\n\n::: only crew\nAb\n:::"],
      ["O«ne\n\n> [!only ana]\n> A\n\nTw»o", "{Control+e}", "One\n\n> [!only ana]\n> A\n\nTwo"],
      ["::: only crew\n«A\nB»\n:::", "{Control+e}", "::: only crew\n```\nA\nB\n```\n:::"],
      [
        "O«ne\n::: only crew\nA»b\n:::\nTwo",
        "{Control+x}{Control+End}{Control+v}",
        "O\n::: only crew\nb\n:::\nTwone\n::: only crew\nA\n:::\n",
      ],
      ...[
        ["O«ne\n::: only crew\nA»b\n:::\nTwo", "O\n::: only crew\nb\n:::\nTwone\n::: only crew\nA\n:::\n"],
        [
          "::: only crew\nA«b\n:::\n::: only ana\nC»d\n:::\nTwo",
          "::: only crew\nA\n:::\n::: only ana\nd\n:::\nTwo\n::: only crew\nb\n:::\n::: only ana\nC\n:::\n",
        ],
        ["«::: only crew\nA»b\n:::\nTwo", "::: only crew\nb\n:::\nTwo\n::: only crew\nA\n:::\n"],
        ["«::: only crew\nA\n:::»\nTwo", "\nTwo\n::: only crew\nA\n:::\n"],
      ].map(([before, after]) => [before, () => dragSelectionToEnd(tab), after]),
    ]),
  ),
);

inChromium("a selection, a paste or Enter at the left edge of a heading leaves its marks with its words", () =>
  inEditor("ana", "-/new", (tab) => {
    const EDGE = { position: { x: 1, y: 12 } };
    const line = (hasText) => tab.locator(".cm-line", { hasText });
    const drag = (from, to, script) => async () => {
      await line(from).hover(EDGE);
      await tab.mouse.down();
      await line(to).hover(EDGE);
      await tab.mouse.up();
      await act(tab, script);
    };
    const text = "## One\n\nA\n\n## Two\n\nB\n\nEnd\n\n";
    const moved = "## Two\n\nB\n\nEnd\n\n## One\n\nA\n\n";
    const MOVE = "{Control+x}{Control+End}{Control+v}";
    const paste = (plain) => () => transfer(tab, "paste", { "text/plain": plain });
    return check(tab, [
      [text.replace("One", "‸One"), `${"{Shift+ArrowDown}".repeat(4)}${MOVE}`, moved],
      ["## ‸One\n\nA", paste("## Two\n\nB\n\n"), "## Two\n\nB\n\n## One\n\nA"],
      ["## ‸One", paste("## Two\n\nB"), "## Two\n\nB\n\n## One"],
      ["‸## One", paste("A\nB"), "A\nB\n\n## One"],
      ["> [!only ana]\n> ## ‸One", paste("A\nB"), "> [!only ana]\n> A\n> B\n>\n> ## One"],
      ["A‸", paste("## Two\n\nB"), "A\n\n## Two\n\nB"],
      ["## ‸One", paste("Part "), "## Part One"],
      ["```\n# ‸a\n```", paste("# b\nc"), "```\n# # b\nca\n```"],
      ["## ‸One", "{Enter}{ArrowUp}A", "A\n## One"],
      [text, drag("One", "Two", MOVE), moved],
      [text, drag("Two", "One", MOVE), moved],
      ["A\n\n## ‸One\n\nB", "{Control+Shift+End}{Backspace}", "A\n\n"],
      ["## ‸One\n\nB", "{Shift+End}Two", "## Two\n\nB"],
      ["## O‸ne\n\nB", "{Control+Shift+End}{Backspace}", "## O"],
      ["A‸\n## One", `${"{Shift+ArrowRight}".repeat(5)}{Backspace}`, "Ane"],
      ["```\n# ‸a\nb\n```", "{Control+Shift+End}{Backspace}", "```\n# "],
    ]);
  }),
);

const kept = (tab) => tab.evaluate(() => JSON.stringify(localStorage));
async function typeAndReload(tab, script) {
  await textBox(tab).focus();
  // So that what was kept during a pause in the typing does not pass for the whole.
  await tab
    .locator("textarea[name=text]")
    .evaluate((text) => text.addEventListener("input", () => localStorage.clear()));
  await act(tab, script);
  await tab.waitForFunction(() => JSON.stringify(localStorage).includes("unsaved"));
  await tab.reload();
  await tab.getByText("What you typed here earlier is back").waitFor();
}

inChromium("unsaved text comes back for its author alone, and is merged with what others saved", () =>
  inEditor("ana", "-/edit/hr/Time-off", async (tab) => {
    tab.on("dialog", (dialog) => dialog.accept());
    await typeAndReload(tab, "{Enter}Quince.");
    assert.not.match(await kept(tab), /Quince|Time-off/);
    await visitor(server, "cy").edit("hr/Time-off", (text) => `First.\n\n${text}`);
    for (const [name, isBack] of [
      ["ben", false],
      ["ana", true],
    ]) {
      await tab.context().clearCookies();
      await openEditor(tab, server, name, "-/edit/hr/Time-off");
      assert.is((await typedText(tab)).includes("Quince"), isBack);
    }
    await textBox(tab).focus();
    await save(tab);
    assert.match(stored("hr/Time-off.md"), /^First\.\s+Days\.\s+Quince\./);
    assert.not.match(await kept(tab), "unsaved");

    await tab.goto(`${server.url}-/new`);
    await tab.getByLabel("Page name").fill("Soon");
    await tab.getByLabel("Draft").check();
    await typeAndReload(tab, "Medlar.");
    assert.equal(
      [await tab.getByLabel("Page name").inputValue(), await tab.getByLabel("Draft").isChecked()],
      ["Soon", true],
    );
    await Promise.all([tab.waitForEvent("load"), button(tab, "Discard it").click()]);
    assert.not.match(await kept(tab), "unsaved");
  }),
);

inChromium("a picture that a reload lost stops the save, and no other of its name takes its place", () =>
  inEditor("ana", "-/new", async (tab) => {
    tab.on("dialog", (dialog) => dialog.accept());
    const paste = () => transfer(tab, "paste", {}, { "image.png": DOT });
    await tab.getByLabel("Page name").fill("Shots");
    await setText(tab, "Open.");
    await paste();
    await typeAndReload(tab, "More.");
    const lost = "![image.png](upload:image.png)";
    const rest = "`[Example](upload:example.png)`\n\n::: only crew\nPay.";
    await setText(tab, `${lost}\n\n${rest}‸\n:::\n`);
    await paste();
    await act(tab, "{Control+s}");
    await tab.getByText("the file for “image.png” was not kept").waitFor();
    await setText(tab, (await typedText(tab)).replace(lost, "Open."));
    await save(tab);
    assert.match(stored("Shots.md"), `Open.\n\n${rest}\n\n![image-2.png](Shots/image-2.png)\n`);
  }),
);

inChromium("a folder is chosen from a list, and a misspelt one is not made unasked", () =>
  inEditor("ana", "-/new", async (tab) => {
    await tab.getByLabel("Page name").fill("hrr/Rises");
    await act(tab, "{Enter}More.{Control+s}");
    await tab.getByText("Nothing was saved. Choose a folder").waitFor();
    await tab.getByLabel("Folder", { exact: true }).selectOption("hr/");
    await save(tab);
    assert.match(stored("hr/Rises.md"), "More.");
  }),
);

inChromium("a title that is typed at once, or over the whole name, stays in its folder", () =>
  inEditor("ana", "-/new/hr", async (tab) => {
    await tab.locator("[name=name]:focus").waitFor();
    await act(tab, "Bonuses");
    assert.is(await tab.getByLabel("Page name").inputValue(), "hr/Bonuses");

    const list = tab.getByLabel("Folder", { exact: true });
    await list.selectOption("hr/");
    await list.focus();
    for (const [script, name] of [
      ["{Tab}Pay", "hr/Pay"],
      ["{Control+a}{Delete}A", "hr/A"],
      ["{Backspace}{Backspace}{Backspace}{Backspace}Top", "Top"],
    ]) {
      await act(tab, script);
      assert.is(await tab.getByLabel("Page name").inputValue(), name);
    }
  }),
);

inChromium("a wiki's own copy of the first release's editor.js formats, previews and saves", async () => {
  const script = readFileSync(new URL("../release/a69e550/editor.js", import.meta.url), "utf8");
  const themed = await serve(repository({ ...EDITED_WIKI, "_theme/editor.js": script }));
  await withTab(async (tab) => {
    await tab.goto(`${themed.url}-/login?next=/-/edit/Home`);
    await fillInLogin(tab, "ana");
    await button(tab, "Bold").click();
    await act(tab, "Loud");
    await tab.locator("[data-preview] strong").waitFor();
    await save(tab);
    assert.is(await tab.locator("article strong").innerText(), "Loud");
    assert.equal(tab.problems, []);
  }).finally(() => themed.stop());
});

inChromium("the first click in a page lands on the line that it points at", () =>
  inEditor("ana", "-/edit/Terms", async (tab) => {
    await tab.locator(".cm-line", { hasText: "Aim" }).click();
    await tab.keyboard.type("!");
    assert.match(await typedText(tab), "Aim!\nMiss\n");
  }),
);

test.run();
