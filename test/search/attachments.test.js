import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { TextReader } from "../../dist/publish/attachments/text-reader.js";
import { deployAndKeep } from "../support/cloudflare/worker.js";
import { docxOf, pdfOf } from "../support/documents.js";
import { CREW_WIKI, crewOnly } from "../support/files.js";
import { inProcess } from "../support/in-process.js";

const FILES = {
  "Tide tables.pdf": pdfOf("Contents", "The spring equi-\nnox floods the saltings."),
  "minutes.docx": await docxOf("Present: all</w:t><w:br/><w:t>Absent: R&amp;D", "The gazebo was approved."),
  "utf8.txt": "\ufeffA crêpe\r\nstall",
  "utf16.txt": Buffer.from("\ufeffA piñata", "utf16le"),
  "excel.csv": Buffer.from("item;cost\r\nsoufflé;3\r\nb\x9cuf;9", "latin1"),
  "kingfisher.png": "not searched: heron",
  "empty.pdf": "",
  "torn.pdf": "%PDF-1.4 and no more",
  "torn.docx": "no zip",
  "binary.txt": "abc\0\0\0def",
  "long.txt": `${"opening ".repeat(125_001)} closing`,
  "huge.txt": Buffer.alloc(26 * 2 ** 20, "mammoth "),
};
const WIKI = {
  ...CREW_WIKI,
  ...Object.fromEntries(Object.entries(FILES).map(([name, content]) => [`files/${name}`, content])),
  "Home.md": `${Object.keys(FILES)
    .map((name) => `[a file](<files/${name}>)`)
    .join("\n")} [more](vault/ledger.txt)`,
  "vault/_acl.yml": "read: [crew]",
  "vault/ledger.txt": "quince",
  "Pay.md": crewOnly("[a file](bands.pdf)"),
  "bands.pdf": pdfOf("medlar"),
  "unlinked.txt": "damson",
};
let server;
test.before(async () => {
  server = await deployAndKeep(WIKI);
});
test.after(() => server.stop());

async function find(q, as = "ben") {
  const { text } = await server.request(`/-/search?${new URLSearchParams({ q })}`, {
    as,
    headers: { accept: "application/json" },
  });
  return JSON.parse(text).results;
}

for (const [name, query, expected, as] of [
  ["a word in a PDF", "saltings", ["Tide tables.pdf"]],
  ["one that a line's end divides", '"equinox"', ["Tide tables.pdf"]],
  ["a PDF's name", "tide table", ["Tide tables.pdf"]],
  ["a whole name", "minutes.docx", ["minutes.docx"]],
  ["DOCX, misspelt", "gazeebo", ["minutes.docx"]],
  ["DOCX, after a line break", '"absent: R&D"', ["minutes.docx"]],
  ["UTF-8", '"crepe stall"', ["utf8.txt"]],
  ["UTF-16", "piñata", ["utf16.txt"]],
  ["Windows-1252", '"soufflé"', ["excel.csv"]],
  ["its letters that Latin-1 lacks", '"bœuf"', ["excel.csv"]],
  ["a picture's name", "kingfisher", ["kingfisher.png"]],
  ["but not its bytes", "heron", []],
  ["the name of a file that cannot be read", "torn", ["torn.docx", "torn.pdf"]],
  ["the start of a long file", "opening", ["long.txt"]],
  ["but not its end", "closing", []],
  ["nor a file that is too large", "mammoth", []],
  ["a file that no page links to", "damson unlinked", [], "root"],
  ["one that its folder restricts", "quince ledger", []],
  ["one that only a hidden page links to", "medlar bands", []],
  ["their reader finds both", "quince medlar", ["bands.pdf", "ledger.txt"], "ana"],
  ["a file's folder", "folder:vault", ["ledger.txt"], "ana"],
]) {
  test(`${name}: ${query}`, async () =>
    assert.equal(
      (await find(query, as)).map(({ title }) => title),
      expected,
    ));
}

test("a hit in a PDF opens at its page", async () => {
  const [{ kind, url, section, snippetHtml }] = await find("saltings");
  assert.equal(
    [kind, section.url, snippetHtml],
    ["attachment", "/files/Tide%20tables.pdf#page=2", "The spring equinox floods the <mark>saltings</mark>."],
  );
  assert.is(await server.status(url, { as: "ben" }), 200);
});

test("a file that cannot be read is a warning, also when the cache has it", async () => {
  const cache = join(server.output, "cache");
  // The largest file there is the attachments' batch.
  const written = () =>
    readdirSync(cache)
      .map((name) => statSync(join(cache, name)))
      .sort((a, b) => b.size - a.size)[0].mtimeMs;
  const before = written();
  await server.redeploy({ "Pay.md": crewOnly("[the file](bands.pdf)") });
  const folders = ["--input", server.input, "--output", server.output, "--state", server.state];
  const { status, stderr } = await inProcess(["build", ...folders]);
  const only = "warning: search finds this file by its name only, since";
  assert.equal(
    [status, stderr.match(/^.*(?= \[unsearchable-file\])/gm)],
    [
      0,
      [
        `files/binary.txt:1: ${only} it is not text`,
        `files/huge.txt:1: ${only} it is over 25 MiB`,
        "files/long.txt:1: warning: search reads only the first 1,000,000 characters of this file",
        `files/torn.docx:1: ${only} it cannot be read as DOCX`,
        `files/torn.pdf:1: ${only} it cannot be read as PDF`,
      ],
    ],
  );
  assert.is(written(), before);
});

test("a changed file is read again, and a changed rule needs no reading", async () => {
  await server.redeploy({ "bands.pdf": pdfOf("bullace"), "vault/_acl.yml": "read: everyone" });
  assert.equal(
    (await find("bullace medlar", "ana")).map(({ snippetHtml }) => snippetHtml),
    ["<mark>bullace</mark>"],
  );
  assert.is((await find("quince")).length, 1);
});

test("text that is not Unicode is read in the code page of the site's language", async () => {
  await server.redeploy({ "files/excel.csv": Buffer.from("f1f7b8f2", "hex") });
  await server.redeploy({ "gatefold.yml": `${CREW_WIKI["gatefold.yml"]}\nlanguage: ru\n` });
  assert.is((await find("счета"))[0].snippetHtml, "<mark>счёт</mark>");
});

test("a file that takes too long or unpacks to too much is given up, and the next is read", async () => {
  const endless = await docxOf("word</w:t><w:t>".repeat(1_000_000));
  for (const [limits, cause] of [
    [{ seconds: 0.01, memory: 2 ** 30 }, "takes over 0.01 seconds"],
    [{ seconds: 600, memory: 2 ** 26 }, "takes too much memory"],
  ]) {
    const reader = new TextReader(limits);
    assert.match((await reader.read("DOCX", endless)).fault.cause, cause);
    Object.assign(limits, { seconds: 600, memory: 2 ** 30 });
    assert.equal(await reader.read("DOCX", await docxOf("next")), { texts: ["next"] });
    await reader.close();
  }
});

test.run();
