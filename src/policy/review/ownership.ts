import { allOf, type Guard } from "../../acl/guard.js";
import { RIGHTS } from "../../acl/rights.js";
import type { Witness } from "../../acl/visitor-search.js";
import { memoize } from "../../base/collections.js";
import { Report } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import type { Page } from "../../model/page.js";
import type { Rules } from "../../model/rules.js";
import { applyShares } from "../../wiki/share-rules.js";
import { readShares } from "../../wiki/shares.js";
import type { Snapshot } from "../snapshot.js";
import type { Effect } from "./attempt.js";
import type { ChangeReview } from "./change-review.js";
import { asWritten, rulesWith } from "./written-rules.js";

const NO_TEXT = { lines: { text: [], numbers: [] }, sections: [] };

/**
 * What an owner may do without `admin`. Owners may set and clear `draft`, so both trees are compared as if their pages
 * were not drafts. Otherwise they could widen a draft's ACL, which has no effect yet, and then clear the flag. A
 * schedule is a rule like any other: they may shorten the time for which a page is published, and not lengthen it.
 */
export class Ownership {
  readonly #undrafted = memoize((snapshot: Snapshot) => this.#withOwnPages(snapshot, { draft: undefined }));
  readonly #published = memoize((snapshot: Snapshot) =>
    snapshot.wiki.pages.some(({ schedule }) => schedule)
      ? this.#withOwnPages(snapshot, { draft: undefined, schedule: undefined })
      : this.#undrafted(snapshot),
  );

  constructor(private readonly review: ChangeReview) {}

  /** Whether the actor owns a page of the first tree. */
  ownsBefore(page: Page): boolean {
    const owner = this.review.rules.ownerOf(page);
    return owner !== null && this.review.actor.principals.has(owner);
  }

  /** Whether the actor owns a page of the second tree: it was theirs already, or is new and names them as its owner. */
  ownsAfter(page: Page): boolean {
    const { base, head, changes, actor } = this.review;
    const [owner, before] = [head.wiki.rules.ownerOf(page), changes.predecessorOf(page)];
    if (before) return this.ownsBefore(before) && owner === base.wiki.rules.ownerOf(before);
    return actor.user !== null && owner === `user:${actor.user}`;
  }

  /** A tree's rules once the actor has published their drafts. */
  withoutOwnDrafts(snapshot: Snapshot): Rules {
    const hasDrafts = snapshot.wiki.pages.some(({ draft }) => draft);
    return hasDrafts ? this.#undrafted(snapshot) : snapshot.wiki.rules;
  }

  /** Whether the actor would read a page at its new name, as its owner and with no rules of its own. */
  wouldRead(page: Page): boolean {
    const { review } = this;
    if (!this.ownsAfter(page)) return false;
    return review.writePolicy.creatorSetsRules || review.passes(this.#undrafted(review.base).guard(page.name, "read"));
  }

  /** Who would gain which right on a page of the second tree that the actor owns. */
  widening(page: Page): Effect | undefined {
    const name = this.review.changes.predecessorOf(page)?.name ?? page.name;
    for (const right of RIGHTS) {
      const who = this.#findGain(
        (rules) => rules.guard(name, right),
        (rules) => rules.guard(page.name, right),
      );
      if (who) return { change: "gains", who, right };
    }
    return undefined;
  }

  /** Whether a file's place admits more people for any other reason than that the actor publishes a draft. */
  widensPlace(from: FilePath, to: FilePath): boolean {
    return (
      this.#findGain(
        (rules) => rules.filePlace(from),
        (rules) => rules.filePlace(to),
      ) !== undefined
    );
  }

  /** Someone who gains by the rules themselves, or by a longer schedule. What a shorter one gives the draft's owner is no gain. */
  #findGain(before: (rules: Rules) => Guard, after: (rules: Rules) => Guard): Witness | undefined {
    const { review } = this;
    const published = after(this.#published(review.head));
    return (
      review.findAccessGain(before(this.#published(review.base)), published) ??
      review.findAccessGain(
        before(this.#undrafted(review.base)),
        allOf([after(this.#undrafted(review.head)), published]),
      )
    );
  }

  /** A tree's rules with some keys taken off the actor's pages. The first tree also gets their new pages, with no rule but `owner`. */
  #withOwnPages(snapshot: Snapshot, without: Partial<Page>): Rules {
    const { base, head } = this.review;
    const { source, listing, settings } = snapshot.wiki;
    const report = new Report();
    const isTheirs = (page: Page): boolean => (snapshot === base ? this.ownsBefore(page) : this.ownsAfter(page));
    const written = asWritten(snapshot, snapshot.wiki.pages);
    const made = head.wiki.pages.filter(
      (page) => snapshot === base && !base.pageNamed(page.name) && this.ownsAfter(page),
    );
    const pages = [
      ...written.map((page) => (isTheirs(page) ? { ...page, ...without } : page)),
      ...made.map((page) => ({ ...page, acl: undefined, draft: undefined, schedule: undefined, body: "" })),
    ];
    const unshared = rulesWith(snapshot, pages);
    const shares = readShares(source, listing.shares[0], report);
    return applyShares(shares, unshared, new Map(pages.map((page) => [page, NO_TEXT])), settings, new Report()).rules;
  }
}
