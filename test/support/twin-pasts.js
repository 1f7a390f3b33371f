// Gives twin wikis a page whose past differs only in text that was open at first, and has since been restricted.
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
