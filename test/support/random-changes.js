// Small random wikis in each dialect, and random changes to them.
import { page } from "./files.js";

export const USERS = ["Ann", "Bob", "Cy"];
const PAGES = ["A", "B", "A/C", "A/D", "E/F", "E/G", "A/C/H"];
const FILES = ["x.png", "A/y.png", "E/z.png"];

/** A seeded source of choices, so that a failure can be run again. */
export function chooser(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) >>> 0;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const pick = (items) => items[Math.floor(next() * items.length)];
  return { pick, chance: (odds) => next() < odds, some: (items, odds) => items.filter(() => next() < odds) };
}

const nativeAcl = ({ pick, some }) => {
  const who = () => `[${pick(["everyone", "signed-in", "Team", "owner", "inherit, Cy", "Ann, Bob", ...USERS])}]`;
  const rights = some(["read", "read", "write", "admin"], 0.4);
  return `{${
    [...new Set(rights)]
      .map((right) => `${right}: ${who()}`)
      .concat(some([`deny: {read: ${pick(USERS)}}`], 0.1))
      .join(", ") || "read: inherit"
  }}`;
};
const twikiLists = (level) => (c) =>
  `{${c.pick(["ALLOW", "ALLOW", "DENY"])}${level}${c.pick(["VIEW", "VIEW", "CHANGE", "RENAME"])}: "${c.pick(["TeamGroup", "Ann, Bob", ...USERS])}"}`;
const TEAM = { "_groups/Team.yml": "members: [Ann, Cy]" };

const DIALECTS = {
  native: {
    acl: nativeAcl,
    folder: nativeAcl,
    site: (c) => [`acl: {read: ${c.pick(["everyone", "signed-in"])}, write: signed-in}`, TEAM],
  },
  moin: {
    acl: (c) =>
      `"${c.pick(["TeamGroup", ...USERS])}:read,write,delete${c.pick(["", ",admin"])} ${c.pick(["All:", "All:read", "Default"])}"`,
    site: (c) => [
      `moin: {acl_hierarchic: ${c.chance(0.6)}, acl_rights_default: "Known:read,write,delete All:read"}`,
      { "TeamGroup.md": " * Ann\n * Cy\n" },
    ],
  },
  twiki: {
    acl: twikiLists("TOPIC"),
    folder: twikiLists("WEB"),
    site: () => ["", { "Main/TeamGroup.md": "   * Set GROUP = Ann, Cy\n" }],
  },
  wacko: {
    acl: (c) => `{${c.pick(["read", "read", "write", "create"])}: "${c.pick(["*", "$", "Team", ...USERS])}"}`,
    site: () => ["wacko: {default_upload_acl: $}", TEAM],
  },
  yakibiki: {
    acl: (c) => c.pick(["Open", "Crew"]),
    always: true,
    site: () => [
      'yakibiki: {roles: {Ann: new, Bob: new}, acls: {Open: {policy: positive, entries: [{who: guest, level: read}, {who: logged-in, level: edit}]}, Crew: {policy: positive, entries: [{who: "group:Team", level: edit}]}}}',
      TEAM,
    ],
  },
};
export const DIALECT_NAMES = Object.keys(DIALECTS);

/** Each page, section and file holds a word of its own, by which a test can follow it wherever it goes. */
export function randomWiki(dialect, c) {
  const { acl, folder, site, always } = DIALECTS[dialect];
  let serial = 0;
  const aclOrNone = () => (always || c.chance(0.4) ? acl(c) : undefined);
  const newPage = () => ({
    id: `page${++serial}`,
    acl: aclOrNone(),
    owner: c.pick([undefined, ...USERS]),
    draft: c.chance(0.12),
    only: c.chance(0.3) ? c.pick([...USERS, "owner"]) : undefined,
    hasSecret: c.chance(0.5),
    links: c.some(FILES, 0.15),
    hiddenLinks: c.some(FILES, 0.15),
  });
  const [settings, people] = site(c);
  const wiki = {
    pages: Object.fromEntries(c.some(PAGES, 0.6).map((name) => [name, newPage()])),
    files: Object.fromEntries(c.some(FILES, 0.7).map((path) => [path, `file${++serial}`])),
    folders: Object.fromEntries(c.some(folder ? ["A", "E"] : [], 0.4).map((name) => [name, folder(c)])),
  };

  const move = (things, names) => {
    const [from, to] = [c.pick(Object.keys(things)), c.pick(names.filter((name) => !things[name]))];
    if (!from || !to) return;
    things[to] = things[from];
    delete things[from];
  };
  const onPage = (change) => (w) => Object.assign(w.pages[c.pick(Object.keys(w.pages))] ?? {}, change());
  const steps = [
    onPage(() => ({ acl: aclOrNone() })),
    onPage(() => ({ acl: aclOrNone(), draft: c.chance(0.5) })),
    onPage(() => ({ draft: c.chance(0.5) })),
    onPage(() => ({ owner: c.pick([undefined, ...USERS]) })),
    onPage(() => ({ only: c.pick([undefined, ...USERS, "signed-in"]) })),
    onPage(() => ({ links: c.some(FILES, 0.5) })),
    onPage(() => ({ hiddenLinks: c.some(FILES, 0.5) })),
    (w) => move(w.pages, PAGES),
    (w) => move(w.files, FILES),
    (w) => delete w.pages[c.pick(PAGES)],
    (w) => delete w.files[c.pick(FILES)],
    (w) => Object.assign(w.pages, { [c.pick(PAGES)]: newPage(), ...w.pages }),
    (w) => Object.assign(w.files, { [c.pick(FILES)]: `file${++serial}`, ...w.files }),
    (w) => folder && Object.assign(w.folders, { [c.pick(["A", "E"])]: c.chance(0.7) ? folder(c) : undefined }),
  ];
  const changed = (from) => {
    const next = structuredClone(from);
    do c.pick(steps)(next);
    while (c.chance(0.4));
    return next;
  };

  const shown = (links) => links.map((path) => `![](/${path})\n`).join("");
  const textOf = ({ id, acl, owner, draft, only, hasSecret, links, hiddenLinks }) => {
    const front = [acl && `acl: ${acl}`, owner && `owner: ${owner}`, draft && "draft: true"].filter(Boolean).join("\n");
    const secret = hasSecret ? `${id}secret\n${shown(hiddenLinks)}` : "";
    const words = Array.from({ length: 30 }, (_, at) => `${id}w${at}`).join(" ");
    return page(
      front,
      `${id} ${words}\n${shown(links)}\n${only && secret ? `::: only ${only}\n${secret}:::` : secret}`,
    );
  };
  const filesOf = ({ pages, files, folders }) => ({
    "gatefold.yml": `dialect: ${dialect}\n${settings}\n`,
    "_users.yml": USERS.map((name) => `${name}: {}\n`).join(""),
    ...people,
    ...files,
    ...Object.fromEntries(Object.entries(pages).map(([name, each]) => [`${name}.md`, textOf(each)])),
    ...Object.fromEntries(Object.entries(folders).map(([name, rules]) => [`${name}/_acl.yml`, rules ?? null])),
  });
  return { wiki, changed, filesOf };
}
