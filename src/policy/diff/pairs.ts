import type { Guards } from "../../acl/can.js";
import { GuardTable } from "../../acl/guard-table.js";
import { groupBy } from "../../base/collections.js";
import type { FilePath } from "../../base/paths.js";
import type { Page } from "../../model/page.js";
import { movedText } from "../moved-text.js";
import { type PagePassage, passagesOf } from "../page-passages.js";
import type { Snapshot } from "../snapshot.js";
import { type AccessTarget, attachmentTargets, pageTargets, sectionTargets } from "../targets.js";
import type { PieceKind } from "../text/pieces.js";
import type { TreeDiff } from "../tree-diff.js";

/** Something with readers of its own. A `passage` is text that came from another place, or from under another guard. */
export type DiffItem = {
  readonly kind: AccessTarget["kind"] | "passage";
  readonly name: string;
  /** Where its section starts: in the second revision, unless it is only in the first. */
  readonly line?: number;
  readonly status: "kept" | "new" | "removed";
  /** Its name and line in the first revision, if either differs. */
  readonly was?: { readonly name: string; readonly line?: number };
  /** For a passage that was copied, uncovered, or moved between files: what it was part of. */
  readonly source?: { readonly kind: PieceKind; readonly file: FilePath };
};

/** An item and its guards in each revision. A file that nothing links to has none. */
export type Pair = {
  readonly item: DiffItem;
  readonly before?: Guards;
  readonly after?: Guards;
};

/** Follows each page, section and attachment from one revision to the other. */
export async function pairUp(base: Snapshot, head: Snapshot, changes: TreeDiff): Promise<Pair[]> {
  const [old, now] = [await targetsOf(base), await targetsOf(head)];
  const table = new GuardTable();
  const pagePairs = [
    ...head.wiki.pages.map((page) => [changes.predecessorOf(page), page] as const),
    ...base.wiki.pages.filter((page) => !changes.successorOf(page)).map((page) => [page, undefined] as const),
  ];
  const pages = pagePairs.flatMap(([before, after]) => {
    const find = (targets: Targets, page: Page | undefined, passage?: PagePassage): AccessTarget | undefined =>
      page && targets.get(keyOf(passage?.section ? "section" : "page", page.name, passage?.section?.line));
    // A file that was there, but ignored, is published by this change: it is not a new page.
    const wasUnread = !before && after && changes.oldPath(after.file) !== null;
    const ofPage = pairOf(find(old, before), find(now, after)).map(
      (pair): Pair => (wasUnread ? { ...pair, item: { ...pair.item, status: "kept" } } : pair),
    );
    const [from, to] = [passagesOf(base, before), passagesOf(head, after)];
    if (from.length <= 1 && to.length <= 1) return ofPage;

    const numberOf = ({ within }: PagePassage): number => table.add(within);
    const sections = pairSections(from.slice(1), to.slice(1), numberOf);
    const partners = new Map(sections);
    const passages = movedText(from, to, numberOf).filter((move) => partners.get(move.from) !== move.to);
    return [
      ...ofPage,
      ...sections.flatMap(([one, other]) => pairOf(one && find(old, before, one), other && find(now, after, other))),
      ...passages.flatMap((move) => pairOf(find(old, before, move.from), find(now, after, move.to)).map(asPassage)),
    ];
  });

  const file = (targets: Targets, path: FilePath | null): AccessTarget | undefined =>
    path === null ? undefined : targets.get(keyOf("attachment", path));
  const kept = head.wiki.listing.attachment.map((path) => [changes.oldPath(path), path] as const);
  const present = new Set<FilePath | null>(head.wiki.listing.attachment);
  const gone = base.wiki.listing.attachment.filter((path) => !present.has(changes.newPath(path)));
  const files = [...kept, ...gone.map((path) => [path, null] as const)].flatMap(([from, to]) =>
    pairOf(file(old, from), file(now, to)).map((pair): Pair => {
      if (from === null || to === null) return pair;
      return {
        ...pair,
        item: { kind: "attachment", name: to, status: "kept", ...(from !== to && { was: { name: from } }) },
      };
    }),
  );
  return [...pages, ...files];
}

type SectionPair = [PagePassage | undefined, PagePassage | undefined];
type Targets = ReadonlyMap<string, AccessTarget>;

const keyOf = (kind: string, name: string, line?: number): string => `${kind} ${line} ${name}`;

async function targetsOf(snapshot: Snapshot): Promise<Targets> {
  const { wiki } = snapshot;
  const files = wiki.listing.attachment.length > 0 ? attachmentTargets((await snapshot.linked()).attachments) : [];
  const targets = [...pageTargets(wiki), ...sectionTargets(wiki), ...files];
  return new Map(targets.map((target) => [keyOf(target.kind, target.name, target.line), target]));
}

function pairOf(before: AccessTarget | undefined, after: AccessTarget | undefined): Pair[] {
  const target = after ?? before;
  if (!target) return [];
  const placeOf = ({ name, line }: AccessTarget) => ({ name, ...(line !== undefined && { line }) });
  const isElsewhere = before && (before.name !== target.name || before.line !== target.line);
  const status = !before ? "new" : after ? "kept" : "removed";
  const item: DiffItem = {
    kind: target.kind,
    ...placeOf(target),
    status,
    ...(isElsewhere && { was: placeOf(before) }),
  };
  return [{ item, before: before?.guards, after: after?.guards }];
}

function asPassage({ item, before, after }: Pair): Pair {
  return {
    item: { ...item, kind: "passage" },
    before: before && { read: before.read },
    after: after && { read: after.read },
  };
}

/** Pairs old sections with new ones: by guard and text, then by text, then by guard, then in the order of the page. */
function pairSections(
  old: readonly PagePassage[],
  now: readonly PagePassage[],
  numberOf: (passage: PagePassage) => number,
): SectionPair[] {
  const [removed, added] = [new Set(old), new Set(now)];
  const pairs: SectionPair[] = [];
  const textOf = ({ lines }: PagePassage): string => lines.text.join("\n");
  const keys: ((passage: PagePassage) => unknown)[] = [
    (each) => `${numberOf(each)} ${textOf(each)}`,
    textOf,
    numberOf,
    () => "",
  ];
  for (const key of keys) {
    const waiting = groupBy([...removed].reverse(), key);
    for (const passage of added) {
      const partner = waiting.get(key(passage))?.pop();
      if (partner && removed.delete(partner) && added.delete(passage)) pairs.push([partner, passage]);
    }
  }
  for (const passage of removed) pairs.push([passage, undefined]);
  for (const passage of added) pairs.push([undefined, passage]);
  return pairs;
}
