// Seeded. FUZZ_SEED and FUZZ_RUNS try further.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Report } from "../../dist/base/diagnostic.js";
import { readMoinConfig } from "../../dist/import/moin/config.js";
import { readTwikiConfig } from "../../dist/import/twiki/config.js";
import { readRcs } from "../../dist/import/twiki/rcs.js";
import { linkWiki } from "../../dist/site/link-wiki.js";
import { folderSource } from "../../dist/system/folder-source.js";
import { readWiki } from "../../dist/wiki/wiki.js";
import { converted, imported, moinFiles, moinFolder, rcsFile } from "../support/old-wikis.js";

const seed = Number(process.env.FUZZ_SEED ?? 9);
const numRuns = Number(process.env.FUZZ_RUNS ?? 300);
const soup = (pieces, maxLength = 40) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: "max" }).map((parts) => parts.join(""));
const words = (text) => text.split("¦");

const LOOK_ALIKES = [
  "#acl All:read",
  "acl: All:read,write",
  "All:read Known:write",
  "draft: true",
  "password: hunter2",
  "::: only Ana",
  ":::",
  ";;; secret",
  "> [!only Ana]",
  "[!secret]",
  "%% a note %%",
  "{% comment %} a note {% endcomment %}",
  "{# a note #}",
  "??? private",
  "{show-to:Ana} a {show-to}",
  "<!-- never closed",
  "  * Set ALLOWTOPICVIEW = Ana",
  "Set DENYWEBVIEW = Ben",
  "ALLOWTOPICVIEW: Ana",
  "$a$ and $$b$$",
];
const COMMON = [
  ...words("\n¦\n¦\n¦\n\n¦ ¦ ¦word¦é¦---¦`¦```¦~~~¦*¦_¦|¦\\¦&¦<¦>¦[¦]¦(¦!¦#¦:¦%¦\t¦\u0004¦\u2028¦Page1¦Ben"),
  ...LOOK_ALIKES,
];
const MARKUP = {
  moin: words(
    "''¦'''¦__¦--(¦)--¦^¦,,¦{{{¦}}}¦\n{{{\n¦\n}}}\n¦{{{#!wiki note\n¦{{{#!wiki comment\n¦{{{#!csv\n¦{{{#!creole\n¦[[¦]]¦{{¦}}¦" +
      "<<¦>>¦<<BR>>¦<<FootNote(¦<<Anchor(¦)>>¦<<Include(Page1)>>¦<<Include(Page2)>>¦||¦\n||¦||\n¦<-2>¦\n * ¦\n  * ¦\n 1. ¦:: ¦\n= ¦ =\n¦" +
      "\n## ¦-->¦attachment:a.png¦http://a.example/¦&#4;¦&#10;¦**¦//",
  ),
  twiki: words(
    "=¦==¦__¦\n   * ¦\n      1. ¦\n   $ a: ¦\n---+ ¦\n| ¦ |\n¦||¦ ^ ¦[[¦][¦]]¦<nop>¦<verbatim>¦</verbatim>¦<pre>¦</pre>¦<b>¦</b>¦<code>¦</code>¦" +
      '<table><td>¦</table>¦<p>¦<ul>¦<li>¦<blockquote>¦<a href="¦<img src="a.png" alt="¦">¦<br>¦<script>¦-->¦%IF{"¦"}%¦%BR%¦%TWISTY{}%¦%INCLUDE{Page1}%¦' +
      "%INCLUDE{Page2}%¦%ATTACHURL%/¦http://a.example/¦&#1;¦&#10;¦&#2;0&#3;",
  ),
};
const RULE = { moin: "#acl Ana:read All:\n", twiki: '%META:PREFERENCE{name="ALLOWTOPICVIEW" value="Ana"}%\n' };

/** The HTML of each page, by name. */
async function rendered(folder) {
  const report = new Report();
  const { pages } = await linkWiki(readWiki(folderSource(folder), report), report);
  return new Map(pages.map(({ page, content }) => [page.name, content.map((each) => each.html ?? each).join("")]));
}

for (const engine of ["moin", "twiki"]) {
  test(`${engine}: no markup stops the build, changes access or hides what follows it`, async () => {
    const bodies = fc.sample(soup([...COMMON, ...MARKUP[engine]]), { seed, numRuns });
    // TWiki does obey a well-formed Set line, wherever it stands.
    const inert = bodies.map((body) => body.replace(/(\t| {3})\*(?=\s+Set)/g, "$1x"));
    const texts = inert.map((body, index) => `${index % 2 ? RULE[engine] : ""}\n${body}`);
    const last = engine === "twiki" ? '\n%META:FIELD{name="Last" value="quince"}%' : "\n\nquince";
    const result = await converted(
      engine,
      texts.map((text) => text + last),
    );
    const explain = ({ file, cause }) =>
      `${cause}\n${JSON.stringify(texts[/\d+/.exec(file)?.[0]])}\n${result.read(file)}`;
    assert.equal(result.wiki.warnings.filter(({ code }) => /misplaced|comment|unknown/.test(code)).map(explain), []);
    assert.equal([...result.errors.map(explain), ...result.about("damaged")], []);
    const html = await rendered(result.output);
    for (const [index, text] of texts.entries()) {
      const what = `${JSON.stringify(text)}\n${result.bodies[index]}`;
      assert.is(result.holders(result.nameOf(index)), index % 2 ? "Ana" : "- Ana Ben", what);
      assert.ok(html.get(result.nameOf(index)).includes("quince"), what);
      assert.not.match(html.get(result.nameOf(index)), /<script|class="only"|[^\P{Cc}\n\t]/u, what);
    }
  });

  test(`${engine}: what only looks like a rule is shown as it was written`, async () => {
    const forms = {
      moin: [
        (line) => `\n${line}`,
        (line) => ` * ${line}`,
        (line) => `{{{\n${line}\n}}}`,
        (line) => `||||${line} ||\n||a||b||`,
      ],
      twiki: [
        (line) => line,
        (line) => `   1. ${line}`,
        (line) => `<verbatim>\n${line}\n</verbatim>`,
        (line) => `| ${line} ||\n|a|b|`,
      ],
    }[engine];
    // To MoinMoin, an indented star is a bullet and two colons end a term.
    const lines = LOOK_ALIKES.map((line) =>
      engine === "moin"
        ? line
            .replace("  * ", "")
            .replace(/^::: ?/, ":::")
            .replace(/^:::$/, ":::.")
        : line,
    );
    const cases = lines.flatMap((line) => forms.map((form) => [line, form(line)]));
    const result = await converted(
      engine,
      cases.map(([, text]) => text),
    );
    assert.equal(result.about("check"), []);
    const html = await rendered(result.output);
    for (const [index, [line, text]] of cases.entries()) {
      const shown = html
        .get(result.nameOf(index))
        .replace(/<[^>]*>/g, "")
        .replaceAll("&lt;", "<")
        .replaceAll("&gt;", ">");
      assert.ok(shown.includes(line.trim()), `${text} became ${shown}`);
      assert.is(result.holders(result.nameOf(index)), "- Ana Ben");
    }
  });

  test(`${engine}: a page of one mark, repeated, is converted or kept as source`, async () => {
    const marks = [...MARKUP[engine], ...words("[¦<¦*a ¦_a ¦%A{¦<a ¦<!--¦Ab¦a@¦ ")].filter(
      (mark) => !/include/i.test(mark),
    );
    const result = await converted(
      engine,
      marks.map((mark) => `${RULE[engine]}${mark.repeat(Number(process.env.FUZZ_REPEAT ?? 500))}`),
    );
    assert.equal(result.errors, []);
    for (const index of marks.keys()) assert.is(result.holders(result.nameOf(index)), "Ana");
  });
}

test("nothing on a group's page adds a member but a bullet of its own", async () => {
  const pieces = [...COMMON, ...MARKUP.moin].filter((piece) => !/Ben|^\n +\* $|^[\t*]$/.test(piece));
  const bodies = fc.sample(soup([...pieces, "\n* Ben\n", "\n{{{#!text\n * Ben\n}}}\n"], 12), {
    seed,
    numRuns: numRuns / 3,
  });
  const sound = bodies.filter((body) => !/creole|wiki|\{\{\{[\s\S]*\{\{\{|`\{/.test(body));
  const groups = sound.map((body, index) => [`Crew${index}Group`, ` * Ana\n  * Ben\n\nText\n${body}`]);
  const result = await converted(
    "moin",
    groups.map(([name]) => `#acl ${name}:read`),
    Object.fromEntries(groups),
  );
  for (const [index, [name]] of groups.entries())
    assert.is(result.holders(`Page${index}`), "Ana", result.read(`${name}.md`));
});

test("whatever pages and files are called, each has a place of its own, under its own rules", async () => {
  const name = soup(
    words('a¦A¦ ¦-¦.¦..¦/¦_¦acl¦.md¦.yml¦.git¦_Sidebar¦_theme¦gatefold¦node_modules¦\\¦\n¦é¦e\u0301¦"¦#¦?¦%¦:¦[¦Home'),
    4,
  );
  const names = [...new Set(fc.sample(name, { seed, numRuns: numRuns / 2 }))].filter((each) =>
    each.split("/").every(Boolean),
  );
  const files = moinFiles(
    Object.fromEntries(names.map((each, index) => [each, `#acl ${index % 2 ? "Ana" : "Ben"}:read\npage${index}.`])),
  );
  const attached = names.filter((each) => !/\/|^\.\.?$/.test(each));
  for (const each of attached) files[`${moinFolder(names[0])}/attachments/${each}`] = each;
  const result = await imported("moin", files);
  assert.equal(result.errors, []);
  assert.equal([result.wiki.pages.length, result.attachments], [names.length, attached.length]);
  assert.equal(
    result.about("check").filter((note) => note.includes("no page or file")),
    [],
  );
  for (const page of result.wiki.pages)
    assert.is(result.holders(page), /page(\d+)\./.exec(result.read(`${page}.md`))[1] % 2 ? "Ana" : "Ben");
});

test("RCS: every revision comes back byte for byte, and a damaged file is refused or read", () => {
  const text = soup(words("a¦@¦@@¦\n¦\n¦d1 1\n¦;¦\xff¦\r¦text"), 12);
  const decode = (bytes) => bytes.toString();
  const roundTrip = fc.property(fc.array(text, { minLength: 1, maxLength: 5 }), fc.nat(), text, (texts, cut, junk) => {
    const file = rcsFile(texts.map((text) => ({ text })));
    assert.equal(
      readRcs(file, decode).map(({ read }) => read().toString("latin1")),
      texts,
    );
    const at = cut % file.length;
    try {
      readRcs(Buffer.concat([file.subarray(0, at), Buffer.from(junk), file.subarray(at + 3)]), decode);
    } catch (error) {
      assert.is(error.constructor, Error);
    }
  });
  fc.assert(roundTrip, { seed, numRuns });
});

test("settings: a later mention of a rule is read, or closes the wiki", () => {
  const python = soup(words(' ¦\n¦\n    ¦"¦\'¦"""¦(¦)¦#¦\\¦=¦+¦x¦if x:¦,¦;'), 6);
  const moin = fc.property(python, python, (before, after) => {
    const notes = [];
    const text = `class Config(DefaultConfig):\n    acl_rights_default = "All:read"\n    x = 1\n    acl_rights_default ${before}= "All:"${after}`;
    const { values } = readMoinConfig({ path: "wikiconfig.py", text }, notes);
    assert.ok(notes.length > 0 || values.get("acl_rights_default") !== "All:read", text);
  });
  const perl = soup(words(" ¦\n¦\"¦'¦{¦#¦\\¦=¦.¦$x¦;¦if"), 6);
  const twiki = fc.property(perl, perl, (before, after) => {
    const notes = [];
    const text = `$TWiki::cfg{AuthScripts} = 'edit';\n$TWiki::cfg{AuthScripts} ${before}= 'view'${after}`;
    const { values } = readTwikiConfig({ path: "LocalSite.cfg", text }, notes);
    assert.ok(notes.length > 0 || values.get("AuthScripts") !== "edit", text);
  });
  for (const property of [moin, twiki]) fc.assert(property, { seed, numRuns });
});

test.run();
