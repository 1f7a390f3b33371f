// Gives twin wikis a page whose past differs only in text that was open at first, and has since been restricted.
import { crewOnly } from "./files.js";
import { commit } from "./git.js";

/** Each takes some lines, and gives what stands in their place and at the page's end. */
const RESTRICTIONS = [
  (text) => [`::: only crew\n${text}\n:::`, ""],
  (text) => [`> [!only crew]\n${text.replace(/^/gm, "> ")}`, ""],
  (text) => [`<!--\n${text}\n-->`, ""],
  (text) => [`::: only crew\n${text.replace(/\.$/gm, " too.")}\n:::`, ""],
  (text) => ["", `::: only crew\n${text}\n:::`],
];

/** `secrets` has the words of each wiki's restricted text. The page is `Diary`. */
export function addRestrictedPasts(folders, secrets, { below, pick }) {
  const restrictions = [pick(RESTRICTIONS), pick(RESTRICTIONS)];
  const isDeletedLater = below(2) === 0;
  for (const [side, folder] of folders.entries()) {
    const line = () => `${Array.from({ length: 3 + below(4) }, () => pick(secrets[side])).join(" ")}.`;
    const lines = () => Array.from({ length: 1 + below(3) }, line).join("\n");
    let day = 0;
    const write = (blocks, message, files = {}) => {
      const when = { by: "ana", date: `2026-02-0${++day}T12:00:00Z`, message };
      commit(folder, { "Diary.md": `${blocks.filter(Boolean).join("\n\n")}\n`, ...files }, when);
    };
    const [one, two] = [lines(), lines()];
    const [[first, firstEnd], [second, secondEnd]] = [restrictions[0](one), restrictions[1](two)];
    write(["Monday.", "Sloe.".repeat(1 + side)], line(), { "Unbuilt.md": "::: onyl crew\n" });
    write(["Monday.", one, "Tuesday."], line(), { "Unbuilt.md": null });
    write(["Monday.", one, "Tuesday.", two, "Wednesday."], line());
    write(["Monday.", first, "Tuesday.", two, "Wednesday.", firstEnd], line());
    write(["Monday.", first, "Tuesday.", two, "Wednesday.", "Thursday.", firstEnd], "Add a day");
    write(["Monday.", first, "Tuesday.", second, "Wednesday.", "Thursday.", firstEnd, secondEnd], line());
    if (isDeletedLater) write(["Monday.", "Tuesday.", "Wednesday.", "Thursday."], line());
  }
}

/** Both wikis lose two open pages. In `full`, one held a section, a hidden page takes the other's name, and hidden ones go too. */
export function addDeletedPages(bare, full) {
  const when = (day) => ({ by: "ana", date: `2026-04-0${day}T12:00:00Z` });
  const gone = (files) => Object.fromEntries(Object.keys(files).map((path) => [path, null]));
  const open = { "Binned.md": "Rowan.\n", "Scrapped.md": "Hazel.\n" };
  const hidden = { "Shredded.md": crewOnly("quince"), "vault/Burnt.md": "medlar\n" };
  commit(bare, open, when(1));
  commit(full, { ...open, ...hidden, "Binned.md": "Rowan.\n\n::: only crew\nquince\n:::\n" }, when(1));
  commit(bare, gone(open), when(2));
  commit(full, gone({ ...open, ...hidden }), when(2));
  commit(full, { "Scrapped.md": crewOnly("medlar") }, when(3));
}
