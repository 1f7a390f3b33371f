// Measures an import against its source. It shares no code with the importer: a few patterns say what a source holds.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "parse5";

const WORD = /\p{L}{2,}/gu;

/** `notProse` is what the engine shows no reader: headers, comments, calls, tags and the targets of labelled links. */
export const ENGINES = {
  moin: {
    pages: (folder) =>
      readdirSync(join(folder, "pages")).map((quoted) => {
        const current = readFileSync(join(folder, "pages", quoted, "current"), "utf8").trim();
        const name = quoted.replace(/\((\w+)\)/g, (_, hex) => Buffer.from(hex, "hex").toString());
        return { name, text: readFileSync(join(folder, "pages", quoted, "revisions", current), "utf8") };
      }),
    notProse: [
      /^(#.*\n)+/g,
      /^##.*/gm,
      /<<.*?>>/g,
      /\{\{\{#!.*/g,
      /(?<!\{)\{\{[^{].*?\}\}/g,
      /\|\|<.*?>/g,
      /\[\[[^\]|]*\|/g,
      /&\w+;/g,
      /``|''''''/g,
    ],
    notLinks: [
      /^(#.*\n)+/g,
      /^##.*/gm,
      /\{\{\{\{[\s\S]*?\}\}\}\}/g,
      /\{\{\{(?!#!wiki)[\s\S]*?\}\}\}/g,
      /`.*?`/g,
      /<<.*?>>/g,
      /^\s*=.*=\s*$/gm,
    ],
    links(text, from) {
      const found = text.matchAll(
        /\[\[([^\]|#]*).*?\]\]|(?<![\w/!:.=-])((?:\.\.)?(?:\/?(?:[A-Z][a-z\d]+){2,})+)(?![\w/]|:\w)/g,
      );
      const place = (typed) => (/^(\.\.)?\//.test(typed) ? join(from, typed) : typed);
      return Array.from(found, ([, bracketed, word]) => place((bracketed ?? word).trim()));
    },
  },
  twiki: {
    pages: (folder) =>
      readdirSync(join(folder, "data"), { recursive: true })
        .filter((path) => path.endsWith(".txt"))
        .map((path) => {
          const bytes = readFileSync(join(folder, "data", path));
          return {
            name: path.slice(0, -4),
            text: bytes.toString(bytes.toString().includes("\ufffd") ? "latin1" : "utf8"),
          };
        }),
    notProse: [
      /^%META:.*/gm,
      /<!--[\s\S]*?-->/g,
      /%\w+\{.*?\}%/g,
      /%\w+%\.?/g,
      /<nop>/g,
      /<[^<>]*>/g,
      /\[\[[^\]]*\](?=\[)/g,
      /^#\w+/gm,
      /&\w+;/g,
    ],
    notLinks: [
      /^%META:.*/gm,
      /<verbatim[\s\S]*?<\/verbatim>/g,
      /<!--[\s\S]*?-->/g,
      /<noautolink>[\s\S]*?<\/noautolink>/g,
      /%\w+\{[\s\S]*?\}%/g,
      /<a [\s\S]*?<\/a>/g,
      /(?<=<)[^<>]*(?=>)/g,
    ],
    links(text, from) {
      const plain = text.replace(/%(SYSTEM|TWIKI)WEB%/g, "TWiki").replace(/%(USERS|MAIN)WEB%/g, "Main");
      const found = plain.matchAll(
        /(?<!!)\[\[([^\]#]*)[^\]]*\](?:\[[^\]]*\])?\]|(?<=^|[\s(])((?:[A-Z]\w*\.)?[A-Z]+[a-z\d]+[A-Z][A-Za-z\d]*)/gm,
      );
      const place = (typed) => (typed.includes(".") ? typed.replaceAll(".", "/") : join(from, "..", typed));
      return Array.from(found, ([, bracketed, word]) =>
        place((bracketed ?? word).replace(/(^| )(\w)/g, (_, __, first) => first.toUpperCase())),
      );
    },
  },
};

/** The words and the links in a served page's own text, without what it includes or the theme adds. */
function contentOf(html) {
  const content = { text: "", hrefs: new Set() };
  const visit = (node, inside) => {
    const attribute = (name) => node.attrs?.find((each) => each.name === name)?.value ?? "";
    const classes = attribute("class").split(" ");
    if (classes.includes("include")) return;
    if (inside && node.nodeName === "#text") content.text += node.value;
    if (inside && node.tagName === "a" && !classes.includes("missing"))
      content.hrefs.add(attribute("href").split("#")[0]);
    for (const child of node.childNodes ?? []) visit(child, inside || node.tagName === "article");
    if (/^(br|td|th|li|p|pre|summary|h\d)$/.test(node.tagName)) content.text += " ";
  };
  visit(parse(html), false);
  return content;
}

export const urlOfPage = (name) => `/${name.replaceAll(" ", "-").split("/").map(encodeURIComponent).join("/")}`;

/** A word counts as often as it occurs; a link, once for each pair of pages. `htmlOf` fetches a page by name. */
export async function measure(engine, folder, htmlOf) {
  const { pages: readPages, notProse, notLinks, links } = ENGINES[engine];
  const pages = readPages(folder).map(({ name, text }) => ({ name, text: text.replaceAll("\r", "") }));
  const names = new Set(pages.map(({ name }) => name));
  const without = (text, patterns) =>
    patterns.reduce(
      (rest, pattern) => rest.replace(pattern, (cut) => (/^(<nop>|``|'''''')$/.test(cut) ? "" : " ")),
      text,
    );
  const result = { pages: pages.length, words: 0, links: 0, lostWords: [], lostLinks: [] };
  for (const { name, text } of pages) {
    const shown = contentOf(await htmlOf(name));
    const left = new Map();
    for (const word of shown.text.match(WORD) ?? []) left.set(word, (left.get(word) ?? 0) + 1);
    for (const word of without(text, notProse).match(WORD) ?? []) {
      result.words++;
      if (left.get(word) > 0) left.set(word, left.get(word) - 1);
      else result.lostWords.push(`${name}: ${word}`);
    }
    for (const target of new Set(links(without(text, notLinks), name))) {
      if (target === name || !names.has(target)) continue;
      result.links++;
      if (!shown.hrefs.has(urlOfPage(target))) result.lostLinks.push(`${name}: ${target}`);
    }
  }
  return result;
}
