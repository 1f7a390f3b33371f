import { diffArrays } from "diff";
import { diffIndices } from "node-diff3";
import { digestOf } from "../../base/digest.js";
import { joinLines, splitLines } from "../text-lines.js";
import { changedSections } from "./changed-sections.js";
import { type Hunk, type Region, regionsOf } from "./regions.js";

export const CHOICES = ["mine", "theirs", "both"] as const;

/** Past these limits, lines that both changed are not merged by their words. */
const MAX_WORD_MERGE = { characters: 60_000, edits: 500 };
/** Scripts without spaces go by the character. A bar divides the cells of a table. */
const WORD = /[\n|\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[^\S\n]+|[^\s|\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]+/gu;

/** Whole lines in which two people changed the same words, or a section whose readers one of them changed. Both versions hold whatever else either changed there. */
export type Conflict = {
  /** A digest of their version and its place, so a choice lapses if they change it again. */
  readonly id: string;
  readonly mine: string;
  readonly theirs: string;
  /** The lines that they took out or put in. */
  readonly theirChanges: readonly string[];
};

/** `text` is incomplete until every conflict is resolved. */
export type Merged = { readonly text: string; readonly conflicts: readonly Conflict[]; readonly isResolved: boolean };

/**
 * A three-way merge by lines, and by words where both changed a line. `choiceFor` gives one of `CHOICES` for a conflict,
 * or anything else to leave it open. `chosenAgainst` gives `mine` as it was when that choice was offered.
 */
export function merge(
  mine: string,
  base: string,
  theirs: string,
  choiceFor: (id: string) => string,
  chosenAgainst: (id: string) => string | undefined = () => undefined,
): Merged {
  if (base === theirs || mine === theirs) return { text: mine, conflicts: [], isResolved: true };
  const lines = splitLines(base);
  const [ofMine, ofTheirs] = [lineHunks(lines, mine), lineHunks(lines, theirs)];
  const sections = [...changedSections(lines, mine, ofMine), ...changedSections(lines, theirs, ofTheirs)];
  const parts = regionsOf(lines, ofMine, ofTheirs, true, sections).flatMap((region) =>
    region.agreed ? [joinLines(region.agreed)] : mergeWords(region),
  );
  const texts = parts.map((part) =>
    typeof part === "string" ? part : resolved(part, choiceFor(part.id), chosenAgainst(part.id)),
  );
  return {
    text: texts.join(""),
    conflicts: parts.filter((part) => typeof part !== "string"),
    isResolved: !texts.includes(undefined),
  };
}

/** To keep their version gives up only what it was chosen against, and nothing that has been typed since. */
function resolved({ mine, theirs }: Conflict, choice: string, offered = mine): string | undefined {
  if (choice === "mine") return mine;
  if (choice === "both") return theirs + mine;
  if (choice !== "theirs") return undefined;
  if (offered === mine) return theirs;
  const { text, isResolved } = merge(mine, offered, theirs, () => "");
  return isResolved ? text : undefined;
}

/** Line by line: the merged text, or a conflict. */
function mergeWords({ start, theirChanges, isWhole, ...versions }: Region): (string | Conflict)[] {
  const [base = "", mine = "", theirs = ""] = [versions.base, versions.mine, versions.theirs].map(joinLines);
  const words = base.match(WORD) ?? [];
  const isSmall = base !== "" && base.length + mine.length + theirs.length <= MAX_WORD_MERGE.characters;
  const [ofMine, ofTheirs] = isSmall && !isWhole ? [wordHunks(words, mine), wordHunks(words, theirs)] : [];
  const conflictOf = (line: number, texts: Pick<Conflict, "mine" | "theirs">): Conflict => ({
    id: digestOf(JSON.stringify([line, theirs])),
    mine: joinLines(splitLines(texts.mine)),
    theirs: joinLines(splitLines(texts.theirs)),
    theirChanges,
  });
  if (!ofMine || !ofTheirs) return [conflictOf(start, { mine, theirs })];

  const parts: (string | Conflict)[] = [];
  let open = { mine: "", theirs: "" };
  const close = (): void => {
    const number = parts.filter((part) => typeof part !== "string").length;
    parts.push(open.mine === open.theirs ? open.mine : conflictOf(start + number, open));
    open = { mine: "", theirs: "" };
  };
  for (const region of regionsOf(words, ofMine, ofTheirs, false)) {
    if (!region.agreed) open = { mine: open.mine + region.mine.join(""), theirs: open.theirs + region.theirs.join("") };
    for (const word of region.agreed ?? []) {
      open = { mine: open.mine + word, theirs: open.theirs + word };
      if (word === "\n") close();
    }
  }
  close();
  return parts;
}

function lineHunks(base: readonly string[], text: string): Hunk[] {
  return diffIndices([...base], splitLines(text)).map(({ buffer1: [from, length], buffer2Content: added }) => ({
    from,
    to: from + length,
    added,
  }));
}

/** Changes with only a space between them are one, or a phrase that one person wrote could end up in the other's. */
function wordHunks(base: readonly string[], text: string): Hunk[] | undefined {
  const changes = diffArrays([...base], text.match(WORD) ?? [], { maxEditLength: MAX_WORD_MERGE.edits });
  if (!changes) return undefined;
  const hunks: Hunk[] = [];
  let position = 0;
  for (const { added, removed, value } of changes) {
    const from = position;
    if (!added) position += value.length;
    if (!added && !removed) continue;
    const last = hunks.at(-1);
    const between = last && from - last.to <= 1 ? base.slice(last.to, from) : undefined;
    const own = added ? value : [];
    if (!last || !between?.every((word) => /^[ \t]+$/.test(word))) hunks.push({ from, to: position, added: own });
    else hunks[hunks.length - 1] = { from: last.from, to: position, added: [...last.added, ...between, ...own] };
  }
  return hunks;
}
