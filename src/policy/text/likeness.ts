// When a piece of new text counts as taken from an old one. The docs of the guard state these figures.

import { isProseFile } from "../../model/file-roles.js";
import type { Phrase } from "./phrases.js";
import type { TextPiece } from "./pieces.js";

/** The weights above which a likeness is not chance: of one phrase, of several together, and of a whole piece. */
const ENOUGH = { one: 5, several: 8, whole: 3 };
/** Two pictures or data files of one format share much that no author wrote. */
const SAME_FORMAT_SHARE = 0.75;

export type Likeness = {
  readonly source: TextPiece;
  readonly target: TextPiece;
  /** The source's phrases, by the keys that the other members list. */
  readonly phrases: ReadonlyMap<string, Phrase>;
  /** Those that the change takes out of the source. */
  readonly removed: ReadonlySet<string>;
  /** Those that the target holds, among others. */
  readonly held: ReadonlySet<string>;
  /** Those that stand in the target as sentences of their own, among others. */
  readonly apart: ReadonlySet<string>;
  /** Those that have new readers in the target. */
  readonly exposed: readonly string[];
};

/** A copy must be long enough not to be chance. Text that leaves one place as it arrives in another may be one word. */
export function isTaken({ source, target, phrases, removed, held, apart, exposed }: Likeness): boolean {
  const sum = (keys: Iterable<string>, measure: "size" | "weight"): number =>
    [...keys].reduce((total, key) => total + (phrases.get(key)?.[measure] ?? 0), 0);
  const shared = [...phrases.keys()].filter((key) => held.has(key));
  if (haveSameFormat(source, target)) return shared.length >= phrases.size * SAME_FORMAT_SHARE;

  // On a section's own page a likeness is seldom chance. A revert or a merge leaves one, beside the section.
  const isOnOwnPage = source.kind === "section" && source.file === target.file;
  const sentences = exposed.filter((key) => apart.has(key));
  const isCopied =
    exposed.some((key) => sum([key], "weight") >= ENOUGH.one) ||
    sum(sentences, "weight") >= (isOnOwnPage ? ENOUGH.whole : ENOUGH.several) ||
    (shared.length === phrases.size && sum(exposed, "weight") >= ENOUGH.whole);
  const arrived = shared.filter((key) => removed.has(key));
  const isMoved = exposed.some((key) => removed.has(key)) && sum(arrived, "size") * 2 >= sum(removed, "size");
  return isCopied || isMoved;
}

function haveSameFormat(source: TextPiece, target: TextPiece): boolean {
  const [one, other] = [source, target].map(({ file }) => /\.\w+$/.exec(file)?.[0].toLowerCase());
  return one === other && source.kind !== "rules" && !isProseFile(source.file);
}
