// What the twin wikis hold, and are asked, to show that hidden text has no effect on a search.
import { pdfOf } from "./documents.js";

/** More words than one search takes, so that it must choose by how common each is. */
const MANY = Array.from({ length: 26 }, (_, index) => `${String.fromCharCode(97 + index)}ylum`);

/** One file holds a rare word, and six a common one, ever more often. Its place among them shifts with any count of documents. */
const TALLIES = Object.fromEntries(
  [0, 2, 3, 4, 6, 10, 30].map((times) => [
    `notes/${times}.txt`,
    (times === 0 ? "rye " : "oat ".repeat(times)) + "hay ".repeat(30 - (times || 1)),
  ]),
);

export const OPEN_TO_SEARCH = {
  ...TALLIES,
  "Tallies.md": Object.keys(TALLIES)
    .map((path) => `[a file](${path})`)
    .join(" "),
  "Almanac.md": `## Dates\n\nA gate, a date, a mate; late. ${MANY.join(" ")} [notes](notes/b.txt) [more](notes/c.txt)\n`,
  "notes/b.txt": "Cider in the barn.",
  "notes/c.txt": "Cider in the barn.",
};

/** Its words are a slip away from open ones, or make one open word commoner than another. */
export function hiddenFromSearch(seed) {
  const ledger =
    seed % 6 === 1
      ? ["vault/payroll ledger.pdf", pdfOf("Sloes", "Cinder invoices")]
      : ["vault/payroll ledger.csv", "Sloes,cinder invoices"];
  return {
    "Aa/Tally.md": [
      "---\nacl: [crew]\ntags: [takeover]\n---",
      "[first](/notes/c.txt) [ledger](</vault/payroll ledger.pdf>) [sheet](</vault/payroll ledger.csv>) [bids](/notes/a-bids.txt)",
      `late mate mate hatchQuince ${MANY.slice(0, 9).join(" ")} barns`,
      `## Redundancies\n\nmate ${MANY.slice(4, 12).join(" ")}`,
    ].join("\n\n"),
    [ledger[0]]: ledger[1],
    "notes/a-bids.txt": "Cider bids in the barn.",
  };
}

export const SEARCHES = [
  // Hidden words and headings: misspelt, inflected, half typed, and as a part.
  ...["quinse", "qiunce medler", "quinces", "mergers apple", "redundancy", "redundnacies", "apple re", "q", "hatch"],
  // Only hidden text holds the first; the second has four corrections, of which three are taken.
  ...["cinder", "hate", "rye oat", "barns", "apple-quince", "秘密の計画"],
  // A space or a hyphen away from hidden words, or from open ones that stand together only in hidden text.
  ...["matehatch", "latemate", "qui-nce", '"late mate"', "計画秘密"],
  // Hidden attachments, and open ones that a hidden page mentions first.
  ...["sloes", "sloe", "invoise", "payroll", "ledger.pdf", "bids", "door.png", "only", "cider barn"],
  ...["tag:takeover", "tag:quince", "apple tag:tools", "folder:vault", "folder:merger/deep plan", "folder:notes"],
  `${MANY.join(" ")} quince`,
];
