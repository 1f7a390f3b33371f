// Large wikis for the benchmark: real pages repeated under new names, each copy with different text.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { hashSync } from "bcryptjs";

const CORPORA = fileURLToPath(new URL("../../shared/corpora", import.meta.url));
const WIKIS = ["typescript-wiki", "oppia-wiki", "obsidian-vault"];
export const PEOPLE = { users: 1000, groups: 100, password: "a password for the benchmark" };
export const hasCorpora = WIKIS.every((name) => existsSync(join(CORPORA, name)));

const fold = (name) => name.toLowerCase().replaceAll(" ", "-");

function realPages() {
  return WIKIS.flatMap((wiki) =>
    readdirSync(join(CORPORA, wiki), { recursive: true })
      .filter((path) => path.endsWith(".md") && !basename(path).startsWith("_"))
      .sort()
      .map((path) => ({
        name: basename(path, ".md"),
        // The peers would stumble over a vault's templates, and each page gets front matter of its own.
        text: readFileSync(join(CORPORA, wiki, path), "utf8").replace(/^---\n.*?\n---\n?/s, ""),
      })),
  );
}

function generatedPages() {
  let state = 1;
  const word = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    // Skewed, as the words of a language are.
    return Math.floor(2000 + 30_000 * (state / 2 ** 32) ** 4)
      .toString(26)
      .replace(/\d/g, (digit) => "qrstuvwxyz"[digit]);
  };
  const words = (count) => Array.from({ length: count }, word).join(" ");
  const part = (index) =>
    `## ${words(3)}\n\n${words(120)} [[Topic ${index % 300}]]\n\n\`\`\`js\nconst ${word()} = ${word()}("${words(4)}");\n\`\`\`\n`;
  return Array.from({ length: 300 }, (_, page) => ({
    name: `Topic ${page}`,
    text: Array.from({ length: 1 + (page % 20) }, (_, index) => part(page * 7 + index)).join("\n"),
  }));
}

/** Points links at the same copy's pages, and changes every twentieth long word, in prose and in code alike. */
function vary(text, copy, names) {
  const rename = (name) => (names.has(fold(name.trim())) ? `${name.trim()}-${copy}` : name);
  const mark = copy.toString(26).replace(/\d/g, (digit) => "qrstuvwxyz"[digit]);
  let seen = copy;
  return text
    .replace(/\[\[(?:([^\]|]*)\|)?([^\]|#]+)/g, (_, label, name) => `[[${label ? `${label}|` : ""}${rename(name)}`)
    .replace(/\]\((?:https:\/\/github\.com\/[\w/]+\/wiki\/)?([^\s/)#]+?)(\.md)?(?=[)#])/g, (whole, name) =>
      rename(name) === name ? whole : `](${rename(name)}`,
    )
    .replace(/^(?!.*(?:\[|^#|```)).*$/gm, (line) =>
      line.replace(/(?<= )[a-z]{5,}(?= )/g, (word) => (seen++ % 20 === 0 ? word + mark : word)),
    );
}

/** The group whose members alone read a restricted page. Every fifth page is one. */
export const groupOfPage = (number) => (number % 5 === 0 ? Math.floor(number / 5) % PEOPLE.groups : null);
/** Each user is in ten groups. The first hundred users are also in `auditors`, which is in every group. */
export const membersOf = (group) =>
  Array.from({ length: PEOPLE.users / 10 }, (_, index) => `user${index * 10 + (group % 10)}`);

/** Writes a wiki, and returns its pages' files and URL paths. */
export function writeWiki(folder, count) {
  const originals = [
    ...new Map((hasCorpora ? realPages() : generatedPages()).map((page) => [fold(page.name), page])).values(),
  ];
  const names = new Set(originals.map(({ name }) => fold(name)));
  const write = (path, text) => {
    mkdirSync(join(folder, path, ".."), { recursive: true });
    writeFileSync(join(folder, path), text);
    return Buffer.byteLength(text);
  };

  write("gatefold.yml", "title: Benchmark\nacl: {read: signed-in, write: signed-in}\nadmins: [user0]\n");
  const hash = hashSync(PEOPLE.password, 10);
  write(
    "_users.yml",
    Array.from({ length: PEOPLE.users }, (_, user) => `user${user}: {password: "${hash}"}\n`).join(""),
  );
  write("_groups/auditors.yml", `members: [${Array.from({ length: 100 }, (_, user) => `user${user}`).join(", ")}]\n`);
  for (let group = 0; group < PEOPLE.groups; group++) {
    write(`_groups/group${group}.yml`, `members: [auditors, ${membersOf(group).join(", ")}]\n`);
  }
  return Array.from({ length: count }, (_, number) => {
    const copy = Math.floor(number / originals.length);
    const { name, text } = originals[number % originals.length];
    const group = groupOfPage(number);
    const file = `part-${copy}/${name}-${copy}.md`;
    const bytes = write(
      file,
      `${group === null ? "" : `---\nacl: {read: [group${group}]}\n---\n`}${vary(text, copy, names)}\nPage ${number}.\n`,
    );
    return {
      file,
      bytes,
      restricted: group !== null,
      path: `/${file.slice(0, -3).replaceAll(" ", "-").split("/").map(encodeURIComponent).join("/")}`,
    };
  });
}
