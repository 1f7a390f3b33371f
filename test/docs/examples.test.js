// Each page builds up one wiki: `file=` fences are its files, `console` fences are run on it, and its tables are checked.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import MarkdownIt from "markdown-it";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { loadWiki } from "../../dist/index.js";
import { GATEFOLD, run } from "../support/cli.js";
import { ROOT, temporaryFolder, writeFiles } from "../support/files.js";

const PAGES = [
  "rules",
  "time",
  "access",
  "granting",
  "moving",
  "dialects/moin",
  "dialects/twiki",
  "dialects/wacko",
  "dialects/yakibiki",
];

function* examples(markdown) {
  const tokens = new MarkdownIt().parse(markdown, {});
  for (const [index, { type, info, content }] of tokens.entries()) {
    const file = /\bfile=(\S+)/.exec(info)?.[1];
    if (type === "fence" && file) yield { file, content };
    if (type === "fence" && info === "console") {
      for (const [, command, output] of content.matchAll(/^\$ gatefold (.*)\n((?:(?!\$ ).*\n)*)/gm))
        yield { command, output };
    }
    if (type !== "table_open") continue;
    const table = tokens.slice(
      index,
      tokens.findIndex((token, at) => at > index && token.type === "table_close"),
    );
    const cells = table.filter((token) => token.type === "inline").map((token) => token.content.replaceAll("`", ""));
    if (cells.slice(0, 3).join() !== "Page,Right,Who holds it") continue;
    for (let at = 3; at < cells.length; at += 3)
      yield { page: cells[at], right: cells[at + 1], holders: cells[at + 2] };
  }
}

for (const name of PAGES) {
  test(`the examples of docs/${name}.md do what it says`, async () => {
    const folder = temporaryFolder();
    let checked = 0;
    for (const example of examples(readFileSync(join(ROOT, "docs", `${name}.md`), "utf8"))) {
      if (example.file) writeFiles({ [example.file]: example.content }, folder);
      else if (example.command) {
        const { stdout } = await run(["sh", "-c", `"$0" "$1" ${example.command} 2>&1`, ...GATEFOLD], { cwd: folder });
        assert.fixture(stdout.replaceAll("\r\n", "\n"), example.output, example.command);
      } else {
        const wiki = await loadWiki(folder);
        const users = Object.keys(parse(readFileSync(join(folder, "_users.yml"), "utf8")));
        const holders = [null, ...users].filter((name) =>
          wiki.rights(example.page, name && { name }).includes(example.right),
        );
        assert.is(
          holders.map((user) => user ?? "anonymous").join(", "),
          example.holders,
          `${example.right} on ${example.page}`,
        );
      }
      if (!example.file) checked++;
    }
    assert.ok(checked >= (name === "moving" ? 1 : 5), "the page has lost its examples");
  });
}

test.run();
