// Random pairs of wikis that differ only in what ben and the anonymous visitor may not read.
import { createHash } from "node:crypto";
import { CREW_WIKI } from "./files.js";
import { commit, repository } from "./git.js";
import { addDeletedPages, addRestrictedPasts } from "./twin-pasts.js";
import { hiddenFromSearch, OPEN_TO_SEARCH, SEARCHES } from "./twin-search.js";

const WORDS = ["apple", "barn", "cider", "ditch", "elm", "fence", "gate", "hedge", "café", "計画", "quick", "orchard"];
const HIDDEN_WORDS = ["quince", "medlar", "merger", "秘密"];
const FOLDERS = ["", "", "yard/", "yard/shed/", "Notes/"];
const NAMES = ["Home", "Plan", "Map", "Tools", "Log", "README", "Rain Plan", "Übersicht", "Budget"];
/** Ana alone may read under each of these. */
const CLOSED = [
  "acl: [crew]",
  "acl: {read: everyone, deny: {read: [ben, anonymous]}}",
  "owner: ana\ndraft: true",
  "owner: ana\npublish_at: 2999-01-01T09:00",
  "owner: ana\nunpublish_at: 2001-01-01",
  "acl: [crew, {name: everyone, from: 2999-01-01}, {name: ben, until: 2001-01-01}]",
  "acl: {read: everyone, deny: [{name: ben, from: 2001-01-01}, {name: anonymous, until: 2999-01-01}]}",
];

/** Opens `Lent` and the pages below it, in both wikis. */
export const SHARE_COOKIE = "gatefold-shares=lent";
const SHARE = `lent: {page: Lent, subtree: true, expires: 2999-01-01, hash: ${createHash("sha256").update("lent").digest("hex")}}`;
const LENT = "---\nacl: [crew]\n---\nA lent apple. [[Plan]] [[Mine]] ![](/img/a.png)\n\n![[Closed leaf]]\n";

/** A small seeded generator, so that a failure can be repeated. */
export function dice(seed) {
  let state = seed;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const pick = (list) => list[below(list.length)];
  const some = (most, make) => Array.from({ length: below(most + 1) }, (_, index) => make(index));
  return { below, pick, some };
}

const indented = (text) => text.replace(/^(?=.)/gm, "    ");

/** Boxes and tabs that hold a section. `hidden` gives the section's lines, or nothing. */
const AROUND_SECTION = [
  (hidden) => `::: warning\nbarn\n${hidden(`::: only crew\n:::note[medlar]\nquince\n:::\nmerger\n:::\n`)}:::`,
  (hidden) => `??? note "elm"\n\n    ditch\n${hidden(indented("::: only crew\nquince\n\n## Gate\n:::\n"))}`,
  (hidden) =>
    `=== "cider"\n\n    fence\n${hidden('::: only crew\n=== "quince"\n\n    medlar\n:::\n')}=== "hedge"\n\n    ![[Open leaf]]`,
];

const boxes = (hidden) => `${AROUND_SECTION.map((write) => write(hidden)).join("\n\n")}\n`;

/** `bare` and `full` are repositories. `paths` and `toolCalls` are all that is worth asking of them. */
export function twinWikis(seed, settings = "acl: public") {
  const { below, pick, some } = dice(seed * 7919);
  const layout = dice(seed * 1299709);
  const placing = () => layout.pick([[], [], [`order: ${layout.below(3)}`], ["nav: false"]]);
  const anyName = () => pick(FOLDERS) + pick(NAMES);
  const unique = (names, taken = []) =>
    [...new Map([...taken, ...names].map((name) => [name.toLowerCase(), name])).values()].filter(
      (name) => !taken.includes(name),
    );
  const visibleNames = unique([...some(5, anyName), anyName(), anyName(), "yard/Map"]);
  const shadows = [
    ...visibleNames.map((name) => name.replace(/.*\//, "")),
    ...visibleNames.map((name) => `Aa/${name.replace(/.*\//, "")}`),
  ];
  const hiddenNames = unique(
    [...some(3, anyName), pick(shadows), pick(shadows), "merger/deep/Plan", "YARD/Aa", "yard/shed/Aa"],
    visibleNames,
  );
  const allNames = [...visibleNames, ...hiddenNames];
  const pictures = ["img/a.png", "img/b.png", "yard/c.png"];

  const sentence = (words) => `${[pick(words), ...some(12, () => pick(words))].join(" ")}.`;
  const block = (words, mayInclude) =>
    pick([
      () => sentence(words),
      () => sentence(words),
      () => `## ${pick(words)}`,
      () => `[[${pick(allNames).replace(/.*\//, "")}]] and [text](${encodeURI(pick(allNames))}#${pick(WORDS)})`,
      () => `[[${pick(["Old name", "Secret name"])}]] #${pick(words)}`,
      () => `![a picture](/${pick([...pictures, "vault/door.png", "only.png"].slice(0, words === WORDS ? 4 : 5))})`,
      () => `- ${sentence(words)}\n- ${sentence(words)}`,
      () => `${pick(words)}[^${words.length}]\n\n[^${words.length}]: ${sentence(words)}`,
      () => `::: tip ${pick(words)}\n${sentence(words)}\n:::`,
      () => `## ${pick(words)} {#${pick(["fees", "gate"])}}\n\n[[_TOC_]]`,
      () => `=== "${pick(words)}"\n\n${indented(`${sentence(words)}\n\n![[${pick(mayInclude)}]]`)}`,
      () => `![[${pick(mayInclude)}${pick(["", `#${pick(WORDS)}`])}]]`,
    ])();
  const secretWords = [...HIDDEN_WORDS, ...WORDS];
  // Only these two are included, and they include nothing, so that no cycle can arise.
  const leaves = ["Open leaf", "Closed leaf"];
  const section = () => {
    const inner = [sentence(HIDDEN_WORDS), ...some(3, () => block(secretWords, leaves))].join("\n\n");
    // A callout that ends in a heading seems cut short, and does not build.
    return below(2) ? `::: only crew\n${inner}\n:::` : `> [!only crew]\n${inner.replace(/^/gm, "> ")}\n>\n> quince.`;
  };
  const frontMatter = (lines) => (lines.length > 0 ? `---\n${lines.join("\n")}\n---\n` : "");

  const pages = visibleNames.map((name) => ({
    file: `${name}.md`,
    head: frontMatter([
      ...some(1, () => `tags: [${pick(WORDS)}, tools]`),
      ...some(1, () => "aliases: [Old name]"),
      ...some(1, () => "acl: signed-in-only"),
      ...placing(),
    ]),
    blocks: [sentence(WORDS), ...some(6, () => block(WORDS, leaves))],
    sections: new Map(),
  }));
  const textOf = ({ head, blocks, sections }, withHidden) =>
    `${head}${blocks.flatMap((text, index) => (withHidden && sections.has(index) ? [text, sections.get(index)] : [text])).join("\n\n")}\n`;
  const filesOf = (list, withHidden) => Object.fromEntries(list.map((page) => [page.file, textOf(page, withHidden)]));
  const hiddenPage = () => {
    const head = [
      pick(CLOSED),
      `title: ${pick(secretWords)}`,
      ...placing(),
      `tags: [${pick(secretWords)}, TOOLS]`,
      `aliases: [${pick(["Secret name", "Old name", "Map"])}]`,
    ];
    return (
      frontMatter(head) +
      [sentence(HIDDEN_WORDS), `[[${pick(visibleNames)}]]`, ...some(4, () => block(secretWords, leaves))].join("\n\n")
    );
  };

  const start = {
    ...CREW_WIKI,
    "gatefold.yml": `${settings}\nmcp: true\nacls: {signed-in-only: internal}\nlinks: ${pick(["github", "obsidian"])}\nurl: http://localhost\n${seed % 3 === 0 ? "" : `layout: ${seed % 3 === 1 ? "docs" : "wiki"}\ntitles: heading\n`}`,
    "Open leaf.md": `## ${pick(WORDS)}\n\n${sentence(WORDS)}\n`,
    ...Object.fromEntries(pictures.map((path) => [path, `bytes of ${path}`])),
    ...filesOf(pages, false),
    ...OPEN_TO_SEARCH,
    "_shares.yml": SHARE,
    "Lent.md": LENT,
    "Notice.md": "![](/vault/door.png)",
    // Its label names ben's group, and tells him nothing of the other.
    "Rota.md": `${frontMatter(["acl: [diggers, weeders]"])}hedge`,
    "_groups/diggers.yml": "members: [ben]\nowners: [ben]",
    "_groups/weeders.yml": "members: []",
    "Boxes.md": boxes(() => ""),
  };
  let day = 0;
  const when = (by) => ({ by, date: `2026-03-${String(++day).padStart(2, "0")}T12:00:00Z` });
  const first = when("root");
  const [bare, full] = [repository(start, first), repository(start, first)];
  const changeSections = (page) => {
    const place = below(page.blocks.length);
    if (page.sections.has(place) && below(2)) page.sections.delete(place);
    else page.sections.set(place, section());
    commit(full, filesOf([page], true), when("ana"));
  };

  commit(
    full,
    {
      ...Object.fromEntries(hiddenNames.map((name) => [`${name}.md`, hiddenPage()])),
      "Closed leaf.md": `${frontMatter([pick(CLOSED)])}## ${pick(WORDS)}\n\nquince medlar\n\n![](/vault/door.png)`,
      [`${pick(["", "yard/"])}_Sidebar.md`]: `${frontMatter(["acl: [crew]"])}quince`,
      "Lent.md": `${LENT}\n::: only everyone\nquince ![](/only.png)\n:::\n`,
      "Boxes.md": boxes((lines) => lines),
      "Lent/Mine.md": `${frontMatter(["acl: [ana]"])}quince [[Lent]]`,
      "Lent/Soon.md": `${frontMatter(["owner: ana\npublish_at: 2998-01-01"])}quince [[Lent]]`,
      "_groups/weeders.yml": "members: [ana, root]",
      "Deeds.md": `${frontMatter(["acl: {read: [diggers], deny: {read: [ben]}}"])}quince`,
      "vault/_acl.yml": "read: [crew]",
      "vault/door.png": "quince",
      "only.png": "medlar",
      ...hiddenFromSearch(seed),
    },
    when("ana"),
  );
  for (let step = 0; step < 5; step++) {
    const page = pick(pages);
    if (below(2)) changeSections(page);
    page.blocks.push(block(WORDS, leaves));
    const made = when(pick(["ben", "root"]));
    commit(bare, filesOf([page], false), made);
    commit(full, filesOf([page], true), made);
    for (const other of some(2, () => pick(pages))) changeSections(other);
  }

  addRestrictedPasts([bare, full], [["sorb", "damson", "bullace"], HIDDEN_WORDS], dice(seed * 104729));
  addDeletedPages(bare, full);

  const folders = ["yard", "YARD/", "yard/shed", "Notes", "merger", "merger/deep", "Aa", "vault"];
  const named = [...allNames, ...leaves, "Lent", "Lent/Mine", "Lent/Soon", "Notice", "Rota", "Boxes", "Diary"];
  const queries = [
    ...WORDS.slice(0, 10),
    ...HIDDEN_WORDS,
    "qui",
    "quin*",
    "plan",
    "old name",
    "secret",
    '"apple barn"',
    "tools",
    "画",
    ...SEARCHES,
  ];
  const paths = [
    ...[
      "",
      "-/pages",
      "-/recent",
      "-/tags",
      "-/login",
      "-/deleted",
      "-/undo",
      "-/people",
      "-/review",
      "-/rules",
      "-/mcp",
      "sitemap.xml",
      "feed.xml",
      "robots.txt",
      "llms.txt",
      "index.html",
    ],
    ...["Old-name", "Secret-name", "Nowhere", "vault/door.png", "only.png", ...pictures, ...NAMES],
    ...["vault/payroll ledger.pdf", "vault/payroll ledger.csv", "notes/a-bids.txt", "notes/c.txt"],
    ...named.flatMap((name) => [name.replaceAll(" ", "-"), `${name.replaceAll(" ", "-")}.md`]),
    ...named.flatMap((name) => [
      `${name.toLowerCase()}.html`,
      ...["backlinks", "access", "history", "edit"].map((route) => `-/${route}/${name}`),
    ]),
    ...folders.flatMap((folder) => [folder, `-/pages/${folder}`]),
    ...["tools", ...secretWords].map((tag) => `-/tags/${tag}`),
  ].map((path) => encodeURI(`/${path}`));
  const asked = [...new Set([...paths, ...queries.map((q) => `/-/search?${new URLSearchParams({ q })}`)])];
  const toolCalls = [
    ...queries.map((query) => ["search", { query }]),
    ...[...named, ...paths.filter((path) => !/^\/-\/|\.(md|html)$/.test(path))].map((id) => ["fetch", { id }]),
    ...["", ...folders].map((folder) => ["list", { folder }]),
  ];
  return { bare, full, paths: asked, toolCalls };
}
