// Lays wikis out as MoinMoin and TWiki keep them, and imports them.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { diffLines } from "diff";
import { importWiki } from "../../dist/import/import.js";
import { loadWiki } from "../../dist/index.js";
import { temporaryFolder, writeFiles } from "./files.js";

export const OPEN_MOIN = "class Config(DefaultConfig):\n    acl_rights_default = u'Known:read,write All:read'\n";
export const PLAIN_TWIKI = "$TWiki::cfg{SuperAdminGroup} = 'TWikiAdminGroup';\n1;\n";

export const moinFolder = (name) => `pages/${name.replace(/\W+/g, (run) => `(${Buffer.from(run).toString("hex")})`)}`;
export const revisionNumber = (number) => String(number).padStart(8, "0");
export const moinUserId = (index) => `1200000000.00.${index + 1}`;

/** A page is a text, or a list of revisions in which null is a deletion. */
export function moinFiles(pages, users = ["Ana", "Ben"]) {
  const files = { "wikiconfig.py": OPEN_MOIN };
  for (const [index, name] of users.entries()) files[`user/${moinUserId(index)}`] = `# Data saved\nname=${name}\n`;
  for (const [name, given] of Object.entries(pages)) {
    const revisions = [given].flat();
    files[`${moinFolder(name)}/current`] = `${revisionNumber(revisions.length)}\n`;
    for (const [index, text] of revisions.entries())
      if (text !== null) files[`${moinFolder(name)}/revisions/${revisionNumber(index + 1)}`] = text;
  }
  return files;
}

export function twikiFiles(topics, users = ["Ana", "Ben"]) {
  return {
    "lib/LocalSite.cfg": PLAIN_TWIKI,
    "data/.htpasswd": users.map((name) => `${name}:x:\n`).join(""),
    ...Object.fromEntries(Object.entries(topics).map(([name, text]) => [`data/${name}.txt`, text])),
  };
}

/** `source` is a folder, or `{path: content}`. */
export async function imported(engine, source, options = {}) {
  const output = join(temporaryFolder(), "wiki");
  const folder = typeof source === "string" ? source : writeFiles(source);
  const result = await importWiki({ engine, source: folder, output, ...options });
  for (const { file, line, cause } of result.errors)
    throw new Error(`${file}:${line}: ${cause}\n${readFileSync(join(output, file), "utf8")}`);
  const wiki = await loadWiki(output);
  const has = (path) => existsSync(join(output, path));
  const read = (path) => readFileSync(join(output, path), "utf8");
  /** Who of anonymous (as "-"), Ana and Ben holds a right. */
  const holders = (page, right = "read") =>
    [null, "Ana", "Ben"]
      .filter((name) => wiki.rights(page, name && { name }).includes(right))
      .map((name) => name ?? "-")
      .join(" ");
  const about = (topic) =>
    result.notes
      .filter((note) => note.topic === topic)
      .map(({ file, line, text }) => `${file}${line ? `:${line}` : ""}: ${text}`);
  return { ...result, source: folder, output, wiki, has, read, holders, about };
}

/** Imports many pages at once, as Page0, Page1 and so on, and gives the Markdown of each without its front matter. */
export async function converted(engine, texts, others = {}, files = {}) {
  const nameOf = (index) => `${engine === "twiki" ? "Web/" : ""}Page${index}`;
  const pages = { ...Object.fromEntries(texts.map((text, index) => [nameOf(index), text])), ...others };
  const layOut = engine === "twiki" ? twikiFiles : moinFiles;
  const result = await imported(engine, { ...layOut(pages), ...files }, { history: false });
  const bodies = texts.map((_, index) =>
    result
      .read(`${nameOf(index)}.md`)
      .replace(/^---\n.*?\n---\n\n/s, "")
      .trimEnd(),
  );
  return { ...result, bodies, nameOf };
}

/** An RCS file of `{text, author, date, log}`, oldest first. Texts are bytes, as ISO-8859-1. */
export function rcsFile(revisions) {
  const quoted = (text) => `@${text.replaceAll("@", "@@")}@`;
  const editsBetween = (newer, older) => {
    let line = 0;
    const edits = diffLines(newer, older).map(({ added, removed, count, value }) => {
      const edit = added ? `a${line} ${count}\n${value}` : removed ? `d${line + 1} ${count}\n` : "";
      line += added ? 0 : count;
      return edit;
    });
    return edits.join("");
  };
  const newestFirst = revisions.map((each, index) => ({ ...each, index })).reverse();
  const deltas = newestFirst.map(
    ({ index, author = "www", date = "2005.01.01.00.00.00" }) =>
      `1.${index + 1}\ndate\t${date};\tauthor ${author};\tstate Exp;\nbranches;\nnext\t${index > 0 ? `1.${index}` : ""};\n\n`,
  );
  const texts = newestFirst.map(({ index, text, log = "none" }) => {
    const newer = revisions[index + 1];
    return `\n1.${index + 1}\nlog\n${quoted(log)}\ntext\n${quoted(newer ? editsBetween(newer.text, text) : text)}\n`;
  });
  const head = `head\t1.${revisions.length};\naccess;\nsymbols;\nlocks\n\twww:1.1; strict;\ncomment\t@# @;\n\n`;
  return Buffer.from(`${head}${deltas.join("")}desc\n@@\n${texts.join("")}`, "latin1");
}
