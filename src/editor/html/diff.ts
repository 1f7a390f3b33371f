import { diffWordsWithSpace } from "diff";
import { diffIndices } from "node-diff3";
import { type Fill, type Html, html } from "../../base/html.js";
import type { Say } from "../../format/strings.js";
import { splitLines } from "../text-lines.js";

const CONTEXT_LINES = 3;
/** Past these limits, the words that changed within a line are not marked. */
const MAX_WORD_DIFF = { characters: 20_000, edits: 300 };

/** What changed, line by line. Colour is never the only sign: each line has a mark and says what it is. */
export function diffHtml(before: string, after: string, say: Say): Html {
  const [old, now] = [splitLines(before), splitLines(after)];
  const hunks = diffIndices(old, now);
  if (hunks.length === 0) return html`<p class="muted">${say("no_difference")}</p>`;
  const row = (kind: "same" | "added" | "removed", content: Fill): Html =>
    html`<div class="${kind}" dir="auto">${kind !== "same" && html`<span class="unseen">${say(`diff_${kind}`)} </span>`}${content}</div>`;
  const same = (from: number, to: number): Fill => {
    const [head, tail] = [from === 0 ? 0 : CONTEXT_LINES, to === old.length ? 0 : CONTEXT_LINES];
    const rows = (start: number, end: number): Html[] => old.slice(start, end).map((line) => row("same", line));
    if (to - from <= head + tail + 1) return rows(from, to);
    const gap = html`<div class="gap">${say("diff_gap", { count: String(to - from - head - tail) })}</div>`;
    return [rows(from, from + head), gap, rows(to - tail, to)];
  };
  let position = 0;
  const changes = hunks.map(({ buffer1: [start, length], buffer1Content: oldLines, buffer2Content: newLines }) => {
    const context = start > position && same(position, start);
    position = start + length;
    const [removed, added] = markWords(oldLines.join("\n"), newLines.join("\n"));
    return [context, oldLines.length > 0 && row("removed", removed), newLines.length > 0 && row("added", added)];
  });
  return html`<div class="diff">${changes}${same(position, old.length)}</div>`;
}

/** Both texts, with the words that only one of them has marked. */
export function markWords(before: string, after: string): [Fill, Fill] {
  const isComparable = before !== "" && after !== "" && before.length + after.length <= MAX_WORD_DIFF.characters;
  const parts = isComparable ? diffWordsWithSpace(before, after, { maxEditLength: MAX_WORD_DIFF.edits }) : undefined;
  if (!parts) return [before, after];
  return [
    parts.map(({ added, removed, value }) => !added && (removed ? html`<del>${value}</del>` : value)),
    parts.map(({ added, removed, value }) => !removed && (added ? html`<ins>${value}</ins>` : value)),
  ];
}
