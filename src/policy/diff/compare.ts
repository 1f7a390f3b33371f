import type { Audience } from "../../acl/audiences.js";
import type { Origin } from "../../acl/guard.js";
import type { Right } from "../../acl/rights.js";
import { entryOf, groupBy } from "../../base/collections.js";
import { formatMoment } from "../../base/time.js";
import { END, fromNowOn, type TimeWindow } from "../../base/time-window.js";
import { describeWindow } from "../../base/when.js";
import type { Snapshot } from "../snapshot.js";
import { NOTHING_OUTSIDE } from "../text/text-change.js";
import { TreeDiff } from "../tree-diff.js";
import type { Party } from "./audience-summary.js";
import { Comparison } from "./comparison.js";
import { exposedPassages } from "./exposed-text.js";
import { notesOnFiles } from "./file-notes.js";
import { type DiffItem, type Pair, pairUp } from "./pairs.js";
import { type DiffNote, notesOn } from "./people.js";

/** Each of these audiences gains or loses each of these rights on each of these items. */
export type AccessChange = {
  readonly effect: "gain" | "loss";
  readonly who: readonly Party[];
  /** Ids of the matrix's rows. Empty where only someone with several addresses or claims at once is affected. */
  readonly audiences: readonly string[];
  readonly rights: readonly Right[];
  /** All have one `status`. */
  readonly items: readonly DiffItem[];
  /** When, in order. A null `from` is now, and a null `until`, which is the first moment without it, is never. */
  readonly windows: readonly { readonly from: string | null; readonly until: string | null }[];
  /** The same in words, like "until 2027-01-31", in the wiki's time zone. Empty for all times to come. */
  readonly when: string;
  /** The rule that now decides on the first of the rights, if it is the same for all the pages. */
  readonly rule: Origin | null;
};

export type AccessDiff = {
  readonly changes: readonly AccessChange[];
  readonly notes: readonly DiffNote[];
  /** Items that moved, whether or not their access changed. */
  readonly moved: readonly DiffItem[];
};

/** What one person may know of a difference. It applies before anything is compared, so the rest has no effect. */
export type DiffScope = {
  /** The pair with only what they know of it. Undefined if it is hidden from them. */
  known(pair: Pair, files: TreeDiff): Pair | undefined;
  knowsOf(row: Audience): boolean;
  readonly hasNotes: boolean;
};

const EVERYTHING: DiffScope = { known: (pair) => pair, knowsOf: () => true, hasNotes: true };

/** The difference between two revisions' matrices at all times from `now` on, with moves followed and equal changes grouped. */
export async function compare(
  base: Snapshot,
  head: Snapshot,
  now = Date.now(),
  outside = NOTHING_OUTSIDE,
  scope = EVERYTHING,
): Promise<AccessDiff> {
  const files = new TreeDiff(base, head);
  const followed = await pairUp(base, head, files);
  const exposed = await exposedPassages({ base, head, changes: files }, outside, followed, now);
  const pairs = [...followed, ...exposed].flatMap((pair) => scope.known(pair, files) ?? []);
  const [before, after] = [base.wiki.rules.directory, head.wiki.rules.directory];
  const comparison = new Comparison(before, after, pairs, fromNowOn(now), scope.knowsOf);
  const found = [...groupBy(pairs, (pair) => comparison.signatureOf(pair)).values()].flatMap((alike) => {
    const items = alike.map(({ item }) => item);
    const byAudience = groupBy(comparison.findings(alike[0]), ({ effect, who, audiences, windows }) =>
      JSON.stringify([effect, who, audiences, windows]),
    );
    return Array.from(byAudience, ([audience, findings]) => {
      const [{ right: _, ...first }] = findings;
      const rights = findings.map(({ right }) => right);
      return { key: `${alike[0].item.status} ${rights} ${audience}`, change: { ...first, rights, items } };
    });
  });
  const changes = Array.from(groupBy(found, ({ key }) => key).values(), (same): AccessChange => {
    const [{ change }] = same;
    const rules = same.filter((each) => each.change.items[0]?.kind === "page").map((each) => each.change.rule);
    const rule = new Set(rules.map((each) => JSON.stringify(each))).size === 1 ? (rules[0] ?? null) : null;
    return {
      ...change,
      ...describeWindows(change.windows, now, head.wiki.settings.timezone),
      items: same.flatMap((each) => each.change.items),
      rule,
    };
  }).sort(byWeight);
  const moved = pairs
    .map(({ item }) => item)
    .filter(({ kind, was }) => was && (kind === "page" || kind === "attachment"));
  const notes = scope.hasNotes ? [...notesOnFiles(base, head, files), ...notesOn(base.wiki, head.wiki, now)] : [];
  return { changes, notes, moved };
}

function describeWindows(
  windows: readonly TimeWindow[],
  now: number,
  zone: string,
): Pick<AccessChange, "windows" | "when"> {
  return {
    windows: windows.map(({ from, until }) => ({
      from: from > now ? formatMoment(from) : null,
      until: until < END ? formatMoment(until) : null,
    })),
    when: windows.map((window) => describeWindow(window, zone, now)).join(", and "),
  };
}

/** What becomes public first, then reading before other rights, and the many before the few. */
function byWeight(a: AccessChange, b: AccessChange): number {
  const weights = (change: AccessChange): number[] => {
    const { effect, rights, audiences, items } = change;
    return [
      Number(makesPublic(change)),
      Number(effect === "gain"),
      Number(rights.includes("read")),
      audiences.length,
      rights.length,
      items.length,
    ];
  };
  const others = weights(a);
  return (
    weights(b)
      .map((weight, index) => weight - entryOf(others, index))
      .find(Boolean) ?? 0
  );
}

export function makesPublic({ effect, audiences, rights }: AccessChange): boolean {
  return effect === "gain" && rights.includes("read") && audiences.includes("anonymous");
}

/** Whether someone can do more with what was there before. A new page widens nothing by itself. */
export function widens({ changes, notes }: AccessDiff): boolean {
  return (
    notes.some((note) => note.widens) ||
    changes.some(({ effect, items }) => effect === "gain" && items[0]?.status === "kept")
  );
}
