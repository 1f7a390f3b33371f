// Who reads which page, file and anchor of a wiki, and how that differs from what a release gave.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { copyFolder, readFiles, temporaryFolder, usersFile, writeFiles } from "../../support/files.js";
import { corpus } from "../../support/needs.js";
import { listen } from "../../support/server.js";
import { FOLDER } from "./releases.js";

export const CORPORA = ["typescript-wiki", "oppia-wiki", "obsidian-vault"];

const VISITORS = ["anonymous", "bob", "root"];
const MAX_REDIRECTS = 5;

/** A corpus has no rules, so it gets some under which the three visitors differ. Recordings depend on these. */
function corpusWithRules(name) {
  const restricted = (letters, who) => [...letters].map((letter) => `  "${letter}*.md": {read: [${who}]}\n`).join("");
  const pages = Object.entries(readFiles(corpus(name))).filter(([path]) => /^(?!_|Templates\/).*\.md$/.test(path));
  const section = "\n\n::: only crew\n## For the crew\n:::\n";
  const added = {
    "gatefold.yml": `admins: [root]\nacl: {read: everyone}\npaths:\n${restricted("ABCD", "crew")}${restricted("RS", "root")}`,
    "_users.yml": usersFile("bob", "root"),
    "_groups/crew.yml": "members: [bob]\n",
    ...Object.fromEntries(pages.filter((_, index) => index % 9 === 0).map(([path, text]) => [path, text + section])),
  };
  return writeFiles(added, copyFolder(corpus(name)));
}

/** Each file's own path, and each page's address. */
function addressesIn(folder) {
  const urlOf = (path) => `/${path.split("/").map(encodeURIComponent).join("/")}`;
  const withPage = (path) => (path.endsWith(".md") ? [path, path.slice(0, -3).replaceAll(" ", "-")] : [path]);
  return ["/", ...Object.keys(readFiles(folder)).flatMap(withPage).map(urlOf)];
}

/** Null if the visitor is given nothing there. An address that redirects is not lost. */
async function anchorsAt(server, address, cookie, hops = 0) {
  const { status, headers, text } = await server.request(address, { cookie });
  if (headers.location && hops < MAX_REDIRECTS) return anchorsAt(server, headers.location, cookie, hops + 1);
  if (status !== 200) return null;
  if (!headers["content-type"].startsWith("text/html")) return [];
  return Array.from(text.matchAll(/<(?:\w[^<>]* id|a(?: [^<>]*)? name)="([^"]+)"/g), ([, id]) => encodeURI(id));
}

/**
 * Serves a wiki with a checkout. `readers` maps each address and `address#anchor` to the visitors who are given it.
 * A corpus is other people's work, so there the keys are digests, and `names` maps today's back to addresses.
 */
export async function survey(checkout, release, wiki) {
  const isDemo = wiki === "demo";
  const input = isDemo ? copyFolder(join(FOLDER, release, "demo")) : corpusWithRules(wiki);
  const short = (text, length) =>
    isDemo ? text : createHash("sha256").update(text).digest("base64url").slice(0, length);
  const [readers, names] = [new Map(), new Map()];
  const serve = ["serve", "--port", "0", "--input", input, "--output", join(temporaryFolder(), "out")];
  const server = await listen([process.execPath, join(checkout, "bin/gatefold.js"), ...serve]);
  try {
    const addresses = addressesIn(input);
    for (const visitor of VISITORS) {
      const cookie = visitor !== "anonymous" && (await server.signIn(visitor, isDemo ? "gatefold-demo" : undefined));
      for (const address of addresses) {
        const key = short(address, 7);
        names.set(key, address);
        const anchors = await anchorsAt(server, address, cookie);
        if (!anchors) continue;
        const given = new Set([key]);
        for (const anchor of anchors) {
          const anchorKey = `${key}#${short(anchor, 4)}`;
          names.set(anchorKey, `${address}#${anchor}`);
          given.add(anchorKey);
        }
        for (const each of given) readers.set(each, [...(readers.get(each) ?? []), visitor]);
      }
    }
  } finally {
    await server.stop();
  }
  return { readers, names };
}

/** A line for each address and set of readers: `bob,root ADDRESS . ANCHOR…`, where `.` is the address itself. */
export function formatReaders(readers) {
  const lines = new Map();
  for (const [key, visitors] of readers) {
    const [address, anchor] = key.split(/(?=#)/);
    const start = `${visitors} ${address}`;
    lines.set(start, `${lines.get(start) ?? start} ${anchor?.slice(1) ?? "."}`);
  }
  return `${[...lines.values()].sort().join("\n")}\n`;
}

export function recordedReaders(release, wiki) {
  const lines = readFileSync(join(FOLDER, release, "readers", `${wiki}.txt`), "utf8")
    .trim()
    .split("\n");
  return new Map(
    lines.flatMap((line) => {
      const [visitors, address, ...anchors] = line.split(" ");
      return anchors.map((anchor) => [anchor === "." ? address : `${address}#${anchor}`, visitors.split(",")]);
    }),
  );
}

/** Lines like `bob gains /Page`. A new anchor is no change, and a page that is gained or lost speaks for its anchors. */
export function changesBetween(before, after) {
  const has = (readers, key, visitor) => readers.get(key)?.includes(visitor) ?? false;
  return [...new Set([...before.keys(), ...after.keys()])].flatMap((key) => {
    const [address] = key.split("#");
    const differs = (visitor, at) => has(before, at, visitor) !== has(after, at, visitor);
    if (key !== address && !before.has(key)) return [];
    return VISITORS.filter((visitor) => differs(visitor, key) && (key === address || !differs(visitor, address))).map(
      (visitor) => `${visitor} ${has(after, key, visitor) ? "gains" : "loses"} ${key}`,
    );
  });
}

/** Whether upgrade notes list a change, in an item that gives a reason. `*` stands for any text. */
export function isListed(notes, change) {
  const [, section = ""] = /^## Changes in readers and addresses$(.*?)(?=^## |(?!.))/ms.exec(notes) ?? [];
  return Array.from(section.matchAll(/^- `([^`]+)`: \S/gm)).some(([, pattern]) => {
    const pieces = pattern.split("*").map((piece) => piece.replace(/\W/g, "\\$&"));
    return new RegExp(`^${pieces.join(".*")}$`).test(change);
  });
}
