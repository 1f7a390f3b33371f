// Who would gain and lose by a change, as far as the person who makes it may know.

import { effectiveGuard } from "../../acl/can.js";
import type { Right } from "../../acl/rights.js";
import { Timeline } from "../../acl/timeline.js";
import { digestOf } from "../../base/digest.js";
import { pageName } from "../../base/paths.js";
import { fromNowOn, type TimeWindow, without } from "../../base/time-window.js";
import { RIGHT_FOR } from "../../format/actions.js";
import type { Tree } from "../../model/tree.js";
import type { Party } from "../../policy/diff/audience-summary.js";
import { type AccessChange, compare, makesPublic } from "../../policy/diff/compare.js";
import type { DiffItem } from "../../policy/diff/pairs.js";
import type { DiffNote } from "../../policy/diff/people.js";
import { Snapshot } from "../../policy/snapshot.js";
import { TreeDiff } from "../../policy/tree-diff.js";
import type { EditContext } from "../edit-context.js";
import { scopeOf } from "./known.js";

/** With no line numbers, which would tell how much hidden text lies above. */
export type PreviewItem = Pick<DiffItem, "kind" | "name">;

export type PreviewChange = Pick<AccessChange, "effect" | "who" | "rights" | "windows"> & {
  readonly items: readonly PreviewItem[];
  readonly isPublic: boolean;
};

export type AccessPreview = {
  /** What becomes public comes first, then gains, then losses. */
  readonly changes: readonly PreviewChange[];
  /** Changes to users, groups and links. Only a site admin gets them. */
  readonly notes: readonly DiffNote[];
  readonly makesPublic: boolean;
  /** The person would lose this right on some page, now or from some date. `read` goes before `admin`. */
  readonly locksOut: "read" | "admin" | null;
};

/**
 * `head` is the stored tree after the change, as from `context.snapshot.storedWith(files)`. It must have passed the
 * review: one that was refused may show what the person would read in it, and may not read now.
 */
export async function previewAccess(context: EditContext, head: Tree): Promise<AccessPreview> {
  const after = Snapshot.of(head);
  const diff = await compare(context.snapshot, after, context.actor.time, undefined, await scopeOf(context, after));
  const changes = withCopiesAsFiles(diff.changes).flatMap((change) => previewOf(context, change) ?? []);
  return {
    changes,
    notes: diff.notes,
    makesPublic: changes.some(({ isPublic }) => isPublic),
    locksOut: (["read", RIGHT_FOR.rules] as const).find(ownLosses(context, after)) ?? null,
  };
}

/** The diff has a copied file twice: as new, with all its readers, and as text, with those who gain it. The second is the news. */
function withCopiesAsFiles(changes: readonly AccessChange[]): AccessChange[] {
  const all = changes.flatMap(({ items }) => items);
  const added = new Set(
    all.flatMap(({ kind, status, name }) => (kind === "attachment" && status === "new" ? name : [])),
  );
  const isCopy = ({ name, source }: DiffItem): boolean => source?.kind === "attachment" && added.has(name);
  const copies = new Set(all.filter(isCopy).map(({ name }) => name));
  return changes.flatMap((change) => {
    const items = change.items
      .filter(({ name, status }) => status !== "new" || !copies.has(name))
      .map((item): DiffItem => (isCopy(item) ? { ...item, kind: "attachment" } : item));
    return items.length > 0 ? { ...change, items } : [];
  });
}

/** Of a new item only the readers are told, and of one that is removed nothing. */
function previewOf(context: EditContext, change: AccessChange): PreviewChange | undefined {
  const { effect, who, rights, windows, items } = change;
  const status = items[0]?.status;
  if (status === "removed" || (status === "new" && !rights.includes("read"))) return undefined;
  // As on the access page, a group's members are named only to those who are signed in and may change a page's rules.
  const isManaged = ({ kind, name, was }: DiffItem): boolean =>
    kind === "page" && context.may("access", pageName(was?.name ?? name));
  const namesMembers = context.isSiteAdmin || (context.request.caller !== null && items.some(isManaged));
  return {
    effect,
    who: namesMembers ? who : who.map(({ members: _, ...party }): Party => party),
    rights: status === "new" ? ["read"] : rights,
    windows,
    items: items
      .map(({ kind, name }) => ({ kind, name }))
      .sort((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name))),
    isPublic: makesPublic(change),
  };
}

/** Whether the person loses a right on some page. Their claims count too, which no row of the diff has in combination. */
export function ownLosses(context: EditContext, head: Snapshot): (right: Right) => boolean {
  const { snapshot, actor } = context;
  const heldIn = ({ wiki: { rules } }: Snapshot) => {
    const timeline = new Timeline(rules.directory, actor.visitor.person, actor.visitor.facts);
    return (name: string, right: Right): TimeWindow[] =>
      timeline.whenAdmitted(
        effectiveGuard(right, (each) => rules.guard(pageName(name), each)),
        fromNowOn(actor.time),
      );
  };
  const [had, has, files] = [heldIn(snapshot), heldIn(head), new TreeDiff(snapshot, head)];
  return (right) =>
    snapshot.wiki.pages.some((page) => {
      const successor = context.can(page.name, right) && files.successorOf(page);
      return successor && without(had(page.name, right), has(successor.name, right)).length > 0;
    });
}

/** Equal for previews that say the same. Times count by the day, since a length such as `7d` starts anew at each request. */
export function fingerprintOf({ changes, notes, locksOut }: AccessPreview): string {
  const byDay = JSON.stringify([changes, notes, locksOut]).replace(/(\d{4}-\d\d-\d\d)T[\d:.]+Z?/g, "$1");
  return digestOf(byDay);
}

export function changesAccess({ changes, locksOut }: AccessPreview): boolean {
  return changes.length > 0 || locksOut !== null;
}

/** Whether the person must say that they mean it. */
export function needsWarning({ makesPublic, locksOut }: AccessPreview): boolean {
  return makesPublic || locksOut !== null;
}
