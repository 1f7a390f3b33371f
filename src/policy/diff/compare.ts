import { type Audience, audiencesOf } from "../../acl/audiences.js";
import { effectiveGuard, effectiveRights, type Guards } from "../../acl/can.js";
import { decidingOrigin } from "../../acl/deciding-rule.js";
import { type Guard, NO_ONE, not, type Origin } from "../../acl/guard.js";
import { GuardTable } from "../../acl/guard-table.js";
import { RIGHTS, type Right } from "../../acl/rights.js";
import { VisitorSearch } from "../../acl/visitor-search.js";
import { entryOf, groupBy, memoize } from "../../base/collections.js";
import type { WikiDirectory } from "../../model/directory.js";
import type { Snapshot } from "../snapshot.js";
import { type Phrase, type PrincipalsOf, summariseAudiences } from "./audience-summary.js";
import { type DiffItem, type Pair, pairUp } from "./pairs.js";
import { type DiffNote, notesOn } from "./people.js";

/** Each of these audiences gains or loses each of these rights on each of these items. */
export type AccessChange = {
  readonly effect: "gain" | "loss";
  readonly who: Phrase;
  /** Ids of the matrix's rows. Empty where only someone with several addresses or claims at once is affected. */
  readonly audiences: readonly string[];
  readonly rights: readonly Right[];
  /** All have one `status`. */
  readonly items: readonly DiffItem[];
  /** The rule that now decides on the first of the rights, if it is the same for all the pages. */
  readonly rule: Origin | null;
};

export type AccessDiff = {
  readonly changes: readonly AccessChange[];
  readonly notes: readonly DiffNote[];
  /** Items that moved, whether or not their access changed. */
  readonly moved: readonly DiffItem[];
};

type Finding = Omit<AccessChange, "items" | "rights"> & { readonly right: Right };

const UNREADABLE: Guards = { read: NO_ONE };

/** The difference between two revisions' matrices, with moves followed and equal changes grouped. */
export async function compare(base: Snapshot, head: Snapshot): Promise<AccessDiff> {
  const pairs = await pairUp(base, head);
  const comparison = new Comparison(base.wiki.rules.directory, head.wiki.rules.directory, pairs);
  const found = [...groupBy(pairs, (pair) => comparison.signatureOf(pair)).values()].flatMap((alike) => {
    const items = alike.map(({ item }) => item);
    const byAudience = groupBy(comparison.findings(alike[0]), ({ effect, who, audiences }) =>
      JSON.stringify([effect, who, audiences]),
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
    return { ...change, items: same.flatMap((each) => each.change.items), rule };
  }).sort(byWeight);
  const moved = pairs
    .map(({ item }) => item)
    .filter(({ kind, was }) => was && (kind === "page" || kind === "attachment"));
  return { changes, notes: notesOn(base.wiki, head.wiki), moved };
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

function effectiveGuardIn(guards: Guards, right: Right): Guard {
  return effectiveGuard(right, (each) => guards[each] ?? NO_ONE);
}

class Comparison {
  readonly #table = new GuardTable();
  readonly #audiences: readonly Audience[];
  /** The rows whose principals changed. For the rest, equal guards give equal answers. */
  readonly #altered: readonly Audience[];
  readonly #before: PrincipalsOf;
  readonly #after: PrincipalsOf;
  readonly #search: VisitorSearch;
  readonly #haveGroupsChanged: boolean;
  readonly #numbersOf = memoize((guards: Guards) =>
    RIGHTS.map((right) => guards[right] && this.#table.add(guards[right])).join(),
  );
  /** Tells apart guards that are equal but come from different lines, since a finding names its line. */
  readonly #identityOf = memoize((_guards: Guards) => this.#identities++);
  readonly #witnesses = new Map<string, string | undefined>();
  #identities = 0;

  constructor(before: WikiDirectory, after: WikiDirectory, pairs: readonly Pair[]) {
    const guards = new Set(pairs.flatMap((pair) => [pair.before ?? UNREADABLE, pair.after ?? UNREADABLE]));
    this.#audiences = audiencesOf(
      [before, after],
      [...guards].flatMap((each) => Object.values(each)),
    );
    this.#before = memoize(({ person, facts }: Audience) => before.principalsWith(person, facts));
    this.#after = memoize(({ person, facts }: Audience) => after.principalsWith(person, facts));
    this.#altered = this.#audiences.filter(
      (row) => [...this.#before(row)].sort().join() !== [...this.#after(row)].sort().join(),
    );
    this.#search = new VisitorSearch([before, after]);
    const groupsOf = ({ groups }: WikiDirectory): string =>
      JSON.stringify(groups.map(({ name, members, except }) => [name, members, except]));
    this.#haveGroupsChanged = groupsOf(before) !== groupsOf(after);
  }

  /** Equal for pairs that have the same findings. */
  signatureOf({ item, before = UNREADABLE, after = UNREADABLE }: Pair): string {
    const rule = item.kind === "page" ? this.#identityOf(after) : "";
    return `${item.status} ${this.#numbersOf(before)} ${this.#numbersOf(after)} ${rule}`;
  }

  findings({ item, before = UNREADABLE, after = UNREADABLE }: Pair): Finding[] {
    const isSame = this.#numbersOf(before) === this.#numbersOf(after);
    const cellsOf = (rows: readonly Audience[]) =>
      rows.map((row) => ({
        row,
        gain: effectiveRights(after, this.#after(row)),
        loss: effectiveRights(before, this.#before(row)),
      }));
    const isUnchanged = isSame && cellsOf(this.#altered).every(({ gain, loss }) => gain.join() === loss.join());
    if (isUnchanged && !this.#haveGroupsChanged) return [];
    const cells = isUnchanged ? [] : cellsOf(this.#audiences);

    return (["gain", "loss"] as const).flatMap((effect) =>
      RIGHTS.flatMap((right): Finding[] => {
        const other = effect === "gain" ? "loss" : "gain";
        const affected = cells
          .filter((cell) => cell[effect].includes(right) && !cell[other].includes(right))
          .map(({ row }) => row);
        const [first] = affected;
        if (!first) return item.status === "kept" ? this.#findingOutsideMatrix(effect, right, before, after) : [];
        // Those who had the right already are no exception to "everyone gains", nor those who never did to "everyone loses".
        const unaffected = cells
          .filter(({ gain }) => gain.includes(right) === (effect === "loss"))
          .map(({ row }) => row);
        const who = summariseAudiences(affected, unaffected, effect === "gain" ? this.#after : this.#before);
        const guard = item.kind === "page" && after[right] ? effectiveGuardIn(after, right) : undefined;
        const rule = guard ? decidingOrigin(guard, this.#after(first)) : null;
        return [{ effect, who, audiences: affected.map(({ id }) => id), right, rule }];
      }),
    );
  }

  /** Searches for an affected visitor whom no row of the matrix describes, such as one with two claims at once. */
  #findingOutsideMatrix(effect: AccessChange["effect"], right: Right, before: Guards, after: Guards): Finding[] {
    const [had, has] = [effectiveGuardIn(before, right), effectiveGuardIn(after, right)];
    const key = `${effect} ${this.#table.add(had)} ${this.#table.add(has)}`;
    if (this.#table.add(had) === this.#table.add(has) && !this.#haveGroupsChanged) return [];
    if (!this.#witnesses.has(key)) {
      this.#witnesses.set(key, this.#search.find(effect === "gain" ? [not(had), has] : [had, not(has)])?.description);
    }
    const name = this.#witnesses.get(key);
    return name === undefined ? [] : [{ effect, who: [{ name }], audiences: [], right, rule: null }];
  }
}
