import { diffWordsWithSpace } from "diff";
import { diffIndices } from "node-diff3";
import { type Fill, type Html, html } from "../../base/html.js";
import type { Say } from "../../format/strings.js";
import { splitLines } from "../redaction/visibility.js";

const CONTEXT_LINES = 3;
/** Past these, changed lines are shown without their changed words picked out. */
const WORDS = { characters: 20_000, edits: 300 };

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
  const changes = hunks.map(({ buffer1: [start, length], buffer1Content: went, buffer2Content: came }) => {
    const context = start > position && same(position, start);
    position = start + length;
    const [removed, added] = markWords(went.join("\n"), came.join("\n"));
    return [context, went.length > 0 && row("removed", removed), came.length > 0 && row("added", added)];
  });
  return html`<div class="diff">${changes}${same(position, old.length)}</div>`;
}

function markWords(went: string, came: string): [Fill, Fill] {
  const isWorthIt = went !== "" && came !== "" && went.length + came.length <= WORDS.characters;
  const parts = isWorthIt ? diffWordsWithSpace(went, came, { maxEditLength: WORDS.edits }) : undefined;
  if (!parts) return [went, came];
  return [
    parts.map(({ added, removed, value }) => !added && (removed ? html`<del>${value}</del>` : value)),
    parts.map(({ added, removed, value }) => !removed && (added ? html`<ins>${value}</ins>` : value)),
  ];
}
