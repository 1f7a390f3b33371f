import { RIGHTS, type Right, WRITE_RIGHTS } from "../../acl/rights.js";
import { groupBy } from "../../base/collections.js";
import { folderOf } from "../../base/paths.js";
import { PIECE_KINDS } from "../text/pieces.js";
import { describeParties, listed, type Phrase } from "./audience-summary.js";
import { type AccessChange, type AccessDiff, makesPublic } from "./compare.js";
import type { DiffItem } from "./pairs.js";

/** One sentence of the report. `items` is empty if the sentence names its one item itself. */
export type Point = { readonly text: Phrase; readonly items: readonly DiffItem[]; readonly rule: AccessChange["rule"] };

export type DiffTopic = {
  readonly tone: "public" | "gain" | "loss" | "plain";
  readonly title: string;
  readonly points: readonly Point[];
};

/** A diff in the order in which a reviewer wants it. Topics with nothing to say are left out. */
export function outlineOf({ changes, notes, moved }: AccessDiff): DiffTopic[] {
  const having = (status: DiffItem["status"]) => changes.filter(({ items }) => items[0]?.status === status);
  const [kept, added] = [having("kept"), having("new").filter(({ rights }) => rights.includes("read"))];
  // For a new item, only its readers are reported.
  const reading = (change: AccessChange): Point =>
    dated(point([...describeParties(change.who), " can read "], change.items, change.rule, "new "), change);
  const changing = (change: AccessChange): Point =>
    dated(
      point(
        [...describeParties(change.who), ` ${verbFor(change)} ${describeRights(change.rights)} on `],
        change.items,
        change.rule,
      ),
      change,
    );
  const merged = (like: readonly AccessChange[]): AccessChange[] =>
    Array.from(groupBy(like, ({ who, when }) => JSON.stringify([who, when])).values(), (same) => ({
      ...same[0],
      items: same.flatMap(({ items }) => items),
      rule: same.length === 1 ? same[0].rule : null,
    }));

  const unguarded = new Set(
    kept
      .flatMap(({ items }) => items)
      .flatMap(({ kind, was, source }) => (kind === "passage" && !source ? [`${was?.name}:${was?.line}`] : [])),
  );
  const removed = [...new Set(having("removed").flatMap(({ items }) => items))].filter(
    ({ name, line }) => !unguarded.has(`${name}:${line}`),
  );
  const topics: DiffTopic[] = [
    {
      tone: "public",
      title: "Becomes public",
      points: [...kept.filter(makesPublic).map(changing), ...merged(added.filter(makesPublic)).map(reading)],
    },
    {
      tone: "gain",
      title: "Gains access",
      points: kept.filter((each) => each.effect === "gain" && !makesPublic(each)).map(changing),
    },
    { tone: "loss", title: "Loses access", points: kept.filter(({ effect }) => effect === "loss").map(changing) },
    { tone: "plain", title: "People and links", points: notes.map(({ text }) => ({ text, items: [], rule: null })) },
    {
      tone: "plain",
      title: "Added, moved and removed",
      points: [
        ...merged(added.filter((each) => !makesPublic(each))).map(reading),
        ...(moved.length > 0 ? [point(["Moved: "], moved, null)] : []),
        ...(removed.length > 0 ? [point(["Removed: "], removed, null)] : []),
      ],
    },
  ];
  return topics.filter(({ points }) => points.length > 0);
}

function point(start: Phrase, items: readonly DiffItem[], rule: Point["rule"], adjective = ""): Point {
  const [only] = items;
  if (!only || items.length > 1) return { text: [...start, ...countOf(items, adjective)], items, rule };
  const article = only.kind === "page" || only.kind === "attachment" ? `the ${adjective}${only.kind} ` : "";
  return { text: [...start, article, ...describeItem(only)], items: [], rule };
}

function dated({ text, ...rest }: Point, { when }: AccessChange): Point {
  return { ...rest, text: when === "" ? text : [...text, `, ${when}`] };
}

function verbFor({ effect, who }: AccessChange): string {
  // The verb agrees with the subject, which leaves out what follows "but" or stands in brackets.
  const subject = describeParties(who)
    .map((part) => (typeof part === "string" ? part : "x"))
    .join("")
    .replace(/ \(.*?\)| but .*/g, "");
  return (effect === "gain" ? "gain" : "lose") + (subject.includes(" and ") ? "" : "s");
}

/** As in a rule, `write` stands for the rights that come with it, when they all do. */
function describeRights(rights: readonly Right[]): string {
  const withWrite: readonly Right[] = WRITE_RIGHTS;
  const isWhole = rights.includes("write") && withWrite.every((right) => rights.includes(right));
  const words =
    rights.length === RIGHTS.length
      ? ["every right"]
      : rights.filter((right) => !isWhole || !withWrite.includes(right));
  return listed(
    words.map((word) => [word]),
    RIGHTS.length,
  ).join("");
}

function countOf(items: readonly DiffItem[], adjective = ""): Phrase {
  const byKind = groupBy(items, ({ kind }) => kind);
  const kinds = (["page", "section", "passage", "attachment"] as const).filter((kind) => byKind.has(kind));
  return listed(
    kinds.map((kind) => {
      const { length = 0 } = byKind.get(kind) ?? [];
      return [`${length} ${adjective}${kind}${length === 1 ? "" : "s"}`];
    }),
  );
}

function describeItem({ kind, name, line, was, source }: DiffItem): Phrase {
  const at = (place: { readonly name: string; readonly line?: number }) => ({
    name: place.line ? `${place.name}:${place.line}` : place.name,
  });
  if (source) return [`text from ${PIECE_KINDS[source.kind]} `, { name: source.file }, ", now in ", at({ name, line })];
  if (kind === "section") return ["the section at ", at({ name, line })];
  if (kind !== "passage") return was ? [{ name }, " (was ", { name: was.name }, ")"] : [{ name }];
  return was?.line ? ["text from the section at ", at(was)] : ["text put in the section at ", at({ name, line })];
}

/** At max about `max` lines. Where the items are more, those in one folder share a line. */
export function summariseItems(items: readonly DiffItem[], max: number): Phrase[] {
  const sorted = items.toSorted((a, b) =>
    a.name === b.name ? (a.line ?? 0) - (b.line ?? 0) : a.name < b.name ? -1 : 1,
  );
  if (sorted.length <= max) return sorted.map(describeItem);
  const byTop = groupBy(sorted, (item) => (item.name.includes("/") ? item.name.split("/")[0] : item));
  const groups = [...byTop.values()].sort((a, b) => b.length - a.length);
  const shown = groups.length > max ? groups.slice(0, max - 1) : groups;
  const rest = groups.slice(shown.length).flat();
  const lines = shown.map(
    (group): Phrase =>
      group.length === 1 ? describeItem(group[0]) : [...countOf(group), " in ", { name: `${commonFolder(group)}/` }],
  );
  return rest.length === 0 ? lines : [...lines, [`and ${rest.length} more`]];
}

function commonFolder(items: readonly [DiffItem, ...DiffItem[]]): string {
  let folder = folderOf(items[0].name);
  for (const { name } of items) while (!name.startsWith(`${folder}/`)) folder = folderOf(folder);
  return folder;
}
