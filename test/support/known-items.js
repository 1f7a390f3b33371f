// Makes known-item queries from any folder of Markdown, as docs/search.md describes them.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";

const LETTERS = "abcdefghijklmnopqrstuvwxyz";

/** Chooses from lists, always alike for one seed. */
function chooser(seed) {
  let turn = 0;
  return (list) => list[createHash("sha256").update(`${seed} ${turn++}`).digest().readUInt32BE() % list.length];
}

const indexesOf = (list, isFit = () => true) => [...Array(list.length).keys()].filter((index) => isFit(list[index]));

/** Each gives the changed words, or nothing if it does not apply. */
const CHANGES = {
  exact: (words) => words,
  typo(words, pick) {
    const at = pick(indexesOf(words, (word) => word.length >= 5));
    if (at === undefined) return undefined;
    const word = words[at];
    const place = pick(indexesOf(word).slice(1));
    const [before, letter, after] = [word.slice(0, place), word[place], word.slice(place + 1)];
    const slips = [after, letter + letter + after, pick(LETTERS) + after, after.slice(0, 1) + letter + after.slice(1)];
    return words.with(at, pick(slips.map((rest) => before + rest).filter((typed) => typed !== word)));
  },
  plural(words, pick, { pagesWith }) {
    const formsOf = (word) => [
      `${word}s`,
      `${word}es`,
      word.replace(/y$/, "ies"),
      word.replace(/ies$/, "y"),
      word.replace(/(?<!s)s$/, ""),
    ];
    const otherOf = (word) =>
      word.length >= 4 ? formsOf(word).find((form) => form !== word && pagesWith.has(form)) : undefined;
    const at = pick(indexesOf(words, otherOf));
    return at === undefined ? undefined : words.with(at, otherOf(words[at]));
  },
  half: (words) =>
    words.at(-1).length >= 4 ? words.with(-1, words.at(-1).slice(0, Math.ceil(words.at(-1).length / 2))) : undefined,
  extra(words, pick, { pagesWith, own }) {
    const common = [...pagesWith].filter(([word, pages]) => pages >= 5 && word.length >= 4 && !own.has(word));
    return words.toSpliced(pick(indexesOf([...words, ""])), 0, pick(common)[0]);
  },
};

export const KINDS = Object.keys(CHANGES);

/** `{kind, query, page}`, where `page` is the file's path without `.md`. */
export function knownItemsOf(folder) {
  const plain = (text) => (/^[a-z]+( [a-z]+){0,7}$/i.test(text.trim()) ? text.trim().toLowerCase() : []);
  const pages = readdirSync(folder, { recursive: true })
    .filter((path) => path.endsWith(".md") && !/(^|\/)[._]/.test(path))
    .sort()
    .map((path) => {
      const text = readFileSync(join(folder, path), "utf8").replace(/^---\n.*?\n---\n/s, "");
      const prose = text.replace(/^ *(```|~~~).*?^ *\1|<!--.*?-->|%%.*?%%/gms, "");
      return {
        page: path.slice(0, -".md".length),
        title: [basename(path, ".md").replaceAll("-", " ")].flatMap(plain),
        headings: [...prose.matchAll(/^#{1,6} (.*)/gm)].flatMap(([, heading]) => plain(heading)),
        own: new Set(`${path} ${text}`.toLowerCase().match(/[a-z]+/g)),
        shown: new Set(
          prose
            .replace(/\]\(.*?\)|<.*?>/g, "")
            .toLowerCase()
            .match(/[a-z]+/g),
        ),
      };
    });
  const tally = (setOf) => {
    const counts = new Map();
    for (const item of pages.flatMap((page) => [...setOf(page)])) counts.set(item, (counts.get(item) ?? 0) + 1);
    return counts;
  };
  const [pagesWith, pagesCalled] = [
    tally(({ shown }) => shown),
    tally(({ title, headings }) => new Set([...title, ...headings])),
  ];
  return pages.flatMap(({ page, title, headings, own }) => {
    const isUnique = (name) => pagesCalled.get(name) === 1;
    const heading = chooser(page)(headings.filter((name) => isUnique(name) && !title.includes(name)));
    return [...title.filter(isUnique), heading ?? []].flat().flatMap((name) =>
      KINDS.flatMap((kind) => {
        const words = CHANGES[kind](name.split(" "), chooser(`${page} ${name} ${kind}`), { pagesWith, own });
        return words ? { kind, query: words.join(" "), page } : [];
      }),
    );
  });
}
