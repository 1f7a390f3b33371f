import { printable } from "../../base/diagnostic.js";
import { markdownCode } from "../../base/plain-text.js";
import { describeParties, type Phrase } from "./audience-summary.js";
import { type AccessDiff, makesPublic, widens } from "./compare.js";
import { type DiffTopic, outlineOf, type Point, summariseItems } from "./outline.js";

const NO_CHANGE = "Nobody gains or loses access.";
const POINTS_SHOWN = 20;
const ITEMS_SHOWN = 6;
const ITEMS_FOLDED = 50;
/** GitHub refuses a comment of more than 65,536 characters. */
const MARKDOWN_CHARACTERS = 60_000;

const STYLES: Readonly<Record<DiffTopic["tone"], { colour: string; sign: string; emoji: string }>> = {
  public: { colour: "1;31", sign: "!", emoji: "🌐" },
  gain: { colour: "1;33", sign: "+", emoji: "🔓" },
  loss: { colour: "1;36", sign: "-", emoji: "🔒" },
  plain: { colour: "1", sign: "*", emoji: "" },
};

function textOf(phrase: Phrase, mark: (name: string) => string = (name) => name): string {
  return phrase.map((part) => (typeof part === "string" ? part : mark(printable(part.name)))).join("");
}

function sentence(phrase: Phrase): Phrase {
  const start = phrase.findIndex((part) => part !== "");
  return phrase.map((part, index) =>
    index === start && typeof part === "string" ? part.charAt(0).toUpperCase() + part.slice(1) : part,
  );
}

function ruleOf({ rule }: Point): Phrase {
  if (!rule) return [];
  return rule.at ? [{ name: `${rule.at.file}:${rule.at.line}: ${rule.text}` }] : [{ name: rule.text }];
}

const hasChanges = (topics: readonly DiffTopic[]): boolean => topics.some(({ tone }) => tone !== "plain");

export function asText(diff: AccessDiff, { colour = false, all = false } = {}): string {
  const paint = (code: string, text: string): string => (colour ? `\x1b[${code}m${text}\x1b[0m` : text);
  const topics = outlineOf(diff);
  const blocks = topics.map(({ tone, title, points }) => {
    const shown = all ? points : points.slice(0, POINTS_SHOWN);
    const lines = shown.flatMap((point) => [
      `  ${paint(STYLES[tone].colour, STYLES[tone].sign)} ${textOf(sentence(point.text), (name) => paint("1", name))}`,
      ...summariseItems(point.items, all ? Number.POSITIVE_INFINITY : ITEMS_SHOWN).map(
        (item) => `      ${textOf(item)}`,
      ),
      ...(point.rule ? [paint("2", `    rule: ${textOf(ruleOf(point))}`)] : []),
    ]);
    const more =
      points.length > shown.length
        ? [`  and ${points.length - shown.length} more; \`gatefold diff --all\` lists them`]
        : [];
    return [paint(STYLES[tone].colour, title), ...lines, ...more].join("\n");
  });
  return [...leadOf(diff, topics), ...blocks].join("\n\n");
}

function leadOf(diff: AccessDiff, topics: readonly DiffTopic[]): string[] {
  if (topics.length === 0) return [NO_CHANGE];
  return hasChanges(topics) || widens(diff) ? [] : ["Nobody gains or loses access to what was there before."];
}

export function asMarkdown(diff: AccessDiff): string {
  const topics = outlineOf(diff);
  const blocks = topics.flatMap(({ tone, title, points }) => [
    `\n#### ${`${STYLES[tone].emoji} ${title}`.trim()}\n`,
    ...points.map(markdownPoint),
  ]);
  let length = 0;
  const fitting = blocks.filter((block) => {
    length += block.length + 1;
    return length < MARKDOWN_CHARACTERS;
  });
  const more = fitting.length < blocks.length ? ["\n**There is more.** `gatefold diff --all` lists everything."] : [];
  return [
    "### Who gains and loses access",
    ...leadOf(diff, topics).map((lead) => `\n${lead}`),
    ...fitting,
    ...more,
  ].join("\n");
}

function markdownPoint(point: Point): string {
  const rule = point.rule ? `<br><sub>Rule: ${textOf(ruleOf(point), markdownCode)}</sub>` : "";
  const list = (max: number): string[] =>
    summariseItems(point.items, max).map((item) => `  - ${textOf(item, markdownCode)}`);
  const items =
    point.items.length <= ITEMS_SHOWN
      ? list(ITEMS_SHOWN)
      : ["  <details><summary>Which</summary>", "", ...list(ITEMS_FOLDED), "", "  </details>"];
  return [`- ${textOf(sentence(point.text), markdownCode)}${rule}`, ...items].join("\n");
}

export function asJson(diff: AccessDiff): object {
  const changes = diff.changes.map((change) => ({
    ...change,
    public: makesPublic(change),
    who: textOf(describeParties(change.who)),
  }));
  return {
    widens: widens(diff),
    changes,
    notes: diff.notes.map((note) => ({ ...note, text: textOf(note.text) })),
    moved: diff.moved,
  };
}
