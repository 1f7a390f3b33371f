// Small random wikis in each dialect, and random changes to them.
import { someDates } from "./dates.js";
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

const nativeAcl = ({ pick, some, dates }) => {
  const who = () =>
    `[${pick(["everyone", "signed-in", "Team", "owner", "inherit, Cy", "Ann, Bob", ...USERS])}${dates()}]`;
  const rights = some(["read", "read", "write", "admin"], 0.4);
  return `{${
    [...new Set(rights)]
      .map((right) => `${right}: ${who()}`)
      .concat(some([`deny: {read: ${pick(USERS)}${dates()}}`], 0.1))
      .join(", ") || "read: inherit"
  }}`;
};
const twikiLists = (level) => (c) =>
  `{${c.pick(["ALLOW", "ALLOW", "DENY"])}${level}${c.pick(["VIEW", "VIEW", "CHANGE", "RENAME"])}: "${c.pick(["TeamGroup", "Ann, Bob", ...USERS])}"}`;
const team = ({ dates }) => ({ "_groups/Team.yml": `members: [Ann${dates()}, Cy${dates()}]` });

const DIALECTS = {
  native: {
    acl: nativeAcl,
    folder: nativeAcl,
    site: (c) => [`acl: {read: ${c.pick(["everyone", "signed-in"])}, write: signed-in}`, team(c)],
  },
  moin: {
    acl: (c) =>
      `"${c.pick(["TeamGroup", ...USERS])}:read,write,delete${c.pick(["", ",admin"])} ${c.pick(["All:", "All:read", "Default"])}"`,
    site: (c) => [
      `moin: {acl_hierarchic: ${c.chance(0.6)}, acl_rights_default: "Known:read,write,delete All:read"}`,
      { "TeamGroup.md": ` * Ann${c.dates()}\n * Cy${c.dates()}\n` },
    ],
  },
  twiki: {
    acl: twikiLists("TOPIC"),
    folder: twikiLists("WEB"),
    site: (c) => ["", { "Main/TeamGroup.md": `   * Set GROUP = Ann, Cy${c.dates()}\n` }],
  },
  wacko: {
    acl: (c) => `{${c.pick(["read", "read", "write", "create"])}: "${c.pick(["*", "$", "Team", ...USERS])}"}`,
    site: (c) => ["wacko: {default_upload_acl: $}", team(c)],
  },
  yakibiki: {
    acl: (c) => c.pick(["Open", "Crew"]),
    always: true,
    site: (c) => [
      'yakibiki: {roles: {Ann: new, Bob: new}, acls: {Open: {policy: positive, entries: [{who: guest, level: read}, {who: logged-in, level: edit}]}, Crew: {policy: positive, entries: [{who: "group:Team", level: edit}]}}}',
      team(c),
    ],
  },
};
export const DIALECT_NAMES = Object.keys(DIALECTS);

/** Each page, section and file holds a word of its own, by which a test can follow it wherever it goes. A `timed` wiki holds the marks of dates.js. */
export function randomWiki(dialect, chosen, { timed = false } = {}) {
  const c = { ...chosen, dates: () => (timed ? someDates(chosen) : "") };
  const { acl, folder, site, always } = DIALECTS[dialect];
  let serial = 0;
  const aclOrNone = () => (always || c.chance(0.4) ? acl(c) : undefined);
  const newPage = () => ({
    id: `page${++serial}`,
    acl: aclOrNone(),
    owner: c.pick([undefined, ...USERS]),
    draft: c.chance(0.12),
    schedule: c.dates(),
    only: c.chance(0.3) ? c.pick([...USERS, "owner"]) : undefined,
    hasSecret: c.chance(0.5),
    links: c.some(FILES, 0.15),
    hiddenLinks: c.some(FILES, 0.15),
  });
  const [settings, people] = site(c);
  const users = USERS.map((name) => `${name}: {${name === "Cy" ? c.dates() : ""}}\n`).join("");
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
    ...(timed ? Array(3).fill(onPage(() => ({ schedule: c.dates() }))) : []),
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
  const textOf = ({ id, acl, owner, draft, schedule, only, hasSecret, links, hiddenLinks }) => {
    const front = [
      acl && `acl: ${acl}`,
      owner && `owner: ${owner}`,
      draft && "draft: true",
      schedule && `schedule${schedule}`,
    ]
      .filter(Boolean)
      .join("\n");
    const secret = hasSecret ? `${id}secret\n${shown(hiddenLinks)}` : "";
    const words = Array.from({ length: 30 }, (_, at) => `${id}w${at}`).join(" ");
    return page(
      front,
      `${id} ${words}\n${shown(links)}\n${only && secret ? `::: only ${only}\n${secret}:::` : secret}`,
    );
  };
  const filesOf = ({ pages, files, folders }) => ({
    "gatefold.yml": `dialect: ${dialect}\ntimezone: Europe/Berlin\n${settings}\n`,
    "_users.yml": users,
    ...people,
    ...files,
    ...Object.fromEntries(Object.entries(pages).map(([name, each]) => [`${name}.md`, textOf(each)])),
    ...Object.fromEntries(Object.entries(folders).map(([name, rules]) => [`${name}/_acl.yml`, rules ?? null])),
  });
  return { wiki, changed, filesOf };
}

const SIGNED_IN = ["Ann", "Bob", "Cy"];
const ALL = ["anonymous", ...SIGNED_IN];
const HR = ["Ann"];

/** Who is shown each file, written out by hand. `../` leads out of the wiki's folder. */
const PAGE_READERS = { "Open.md": ALL, "staff/News.md": SIGNED_IN, "hr/Pay.md": HR, "plan/Next.md": [] };
const FILE_READERS = {
  "open.txt": ALL,
  "staff/list.csv": SIGNED_IN,
  "hr/pay.txt": HR,
  "loose.txt": [],
  "old/Note.md": [],
  ".trash/Note.md": [],
  "board.canvas": [],
  "../notes/Note.md": [],
  "_comments/Index/1.md": ALL,
  "_comments/hr/Index/1.md": HR,
};
/** How each part of a page is written, and to whom it limits the page's readers. */
const PARTS = {
  body: { write: (text) => text, readers: ALL },
  section: { write: (text) => `::: only Team\n${text}\n:::`, readers: HR },
  comment: { write: (text) => `<!-- ${text} -->`, readers: [] },
  definition: { write: (text) => `[//]: # (${text})`, readers: [] },
  commentedSection: { write: (text) => `<!--\n::: only Team\n${text}\n:::\n-->`, readers: [] },
  field: { write: (text, index) => `note${index}: ${text}`, readers: SIGNED_IN, isFront: true },
  yamlComment: { write: (text) => `# ${text}`, readers: [], isFront: true },
};
const AROUND_TEXTS = {
  "gatefold.yml": "admins: [root]\nacl: {read: everyone, write: signed-in}\nignore: [old/**]\n",
  "_users.yml": ["root", ...SIGNED_IN].map((name) => `${name}: {}\n`).join(""),
  "_groups/Team.yml": "members: [Ann]\n",
  "old/Keep.md": "Kept.",
  "Index.md": "[a](open.txt)\n",
  "staff/_acl.yml": "read: signed-in\n",
  "staff/Index.md": "[a](list.csv)\n",
  "hr/_acl.yml": "read: [Team]\n",
  "hr/Index.md": "[a](pay.txt)\n",
  "plan.md": page("owner: root\ndraft: true", "Plans."),
};

/**
 * Marked sentences in every kind of file and part of a page, and random moves, copies and renames among them. A state is
 * a list of `{word, path, part}`. `readersOf` gives each "word visitor" that holds in one, and asks nothing of Gatefold.
 */
export function randomPlacements(c) {
  const [pages, files] = [Object.keys(PAGE_READERS), Object.keys(FILE_READERS)];
  const anyPlace = () =>
    c.chance(0.6) ? { path: c.pick(pages), part: c.pick(Object.keys(PARTS)) } : { path: c.pick(files), part: "body" };
  let serial = 0;
  const newText = () => ({ word: `mark${++serial}`, ...anyPlace() });
  const changeOne = (state, change) => {
    const chosen = c.pick(state);
    return state.map((each) => (each === chosen ? change(each) : each));
  };
  const steps = [
    (state) => changeOne(state, ({ word }) => ({ word, ...anyPlace() })),
    (state) => changeOne(state, (each) => (each.path in PAGE_READERS ? { ...each, part: "body" } : each)),
    (state) => [...state, { word: c.pick(state).word, ...anyPlace() }],
    (state) => [...state, newText()],
    (state) => {
      const unused = [...pages, ...files].filter((path) => !state.some((each) => each.path === path));
      const [from, to] = [c.pick(state).path, c.pick(unused.filter((path) => !path.startsWith("_comments")))];
      return state.map((each) => (to && each.path === from ? { ...each, path: to } : each));
    },
  ];
  const changed = (state) => {
    const next = c.pick(steps)(state);
    return c.chance(0.25) ? changed(next) : next;
  };

  const textOf = (path, placed) => {
    const written = (isFront) =>
      placed
        .filter(({ part }) => Boolean(PARTS[part].isFront) === isFront)
        .map(({ word, part }, index) => PARTS[part].write(`The code word is ${word}.`, index));
    const byline = path.startsWith("_comments") ? ["author: root", "date: 2026-01-01"] : [];
    return page([...byline, ...written(true)].join("\n"), written(false).join("\n\n"));
  };
  const filesOf = (state) => ({
    ...AROUND_TEXTS,
    ...Object.fromEntries(
      state.map(({ path }) => [
        path,
        textOf(
          path,
          state.filter((each) => each.path === path),
        ),
      ]),
    ),
  });
  const readersOf = (state) =>
    new Set(
      state.flatMap(({ word, path, part }) => {
        const readers = FILE_READERS[path] ?? PAGE_READERS[path].filter((name) => PARTS[part].readers.includes(name));
        return readers.map((name) => `${word} ${name}`);
      }),
    );
  return { state: Array.from({ length: 7 }, newText), changed, filesOf, readersOf };
}
