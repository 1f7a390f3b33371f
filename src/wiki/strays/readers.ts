// Questions about who reads a page, by which a stray is judged.

import { allOf, anyoneOf, type Guard, not } from "../../acl/guard.js";
import { memoize } from "../../base/collections.js";
import { TOP } from "../../base/paths.js";
import { type Page, unwrittenPageIn } from "../../model/page.js";
import { anyAdmin, type Rules } from "../../model/rules.js";
import type { Wish } from "./stray.js";

export class Readers {
  readonly #others: Guard;
  readonly #site: Guard;
  readonly #extra = memoize((wider: Guard) =>
    memoize(
      (narrower: Guard) => this.rules.directory.findVisitor(allOf([wider, not(narrower), this.#others]))?.description,
    ),
  );

  constructor(private readonly rules: Rules) {
    this.#others = not(anyAdmin(rules));
    this.#site = rules.guard(unwrittenPageIn(TOP), "read");
  }

  of({ name }: Pick<Page, "name">): Guard {
    return this.rules.guard(name, "read");
  }

  /** Describes someone, no admin, whom the first guard admits and the second does not. */
  beyond(wider: Guard, narrower: Guard): string | undefined {
    return this.#extra(wider)(narrower);
  }

  isPublic(page: Page): boolean {
    return this.beyond(this.of(page), SIGNED_IN) !== undefined;
  }

  grants(page: Page, wish: Wish): boolean {
    if (page.draft || (wish === "publish_at" && page.schedule?.from)) return true;
    if (wish === "unpublish_at" && page.schedule?.until) return true;
    if (this.isPublic(page)) return false;
    if (typeof wish === "object") return this.beyond(this.of(page), anyoneOf(wish)) === undefined;
    if (wish === "sign-in" || page.acl) return true;
    return wish === "narrower" && this.beyond(allOf([this.#site, SIGNED_IN]), this.of(page)) !== undefined;
  }
}

const SIGNED_IN = anyoneOf(["signed-in"]);
