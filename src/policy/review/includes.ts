// An include or a value can show what no page shows: a file that is not published, a secret among a tool's settings.
import { allOf, type Guard, NO_ONE } from "../../acl/guard.js";
import { lazy } from "../../base/collections.js";
import { quote } from "../../base/diagnostic.js";
import { filePath, pageNameOf } from "../../base/paths.js";
import type { Page } from "../../model/page.js";
import type { Use } from "../../wiki/expansion/expansion.js";
import type { GuardedPassage } from "../../wiki/sections.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { type ChangeReview, siteAdminNeeded } from "./change-review.js";

/** Every visitor of the tool's site is shown these. */
const PUBLIC_SETTINGS = /^(site\.(title|description|url|baseurl)|config\.(site_name|site_url|site_description))$/;

/** What a wiki's pages already show one person of its files and settings. */
export class ShownUses {
  readonly #shown = lazy(() => {
    const readable = this.wiki.pages.filter(({ name }) => this.passes(this.wiki.rules.guard(name, "read")));
    return readable.flatMap((page) => this.#usesOf(page).filter((use) => use.exists && this.#reads(page, use)));
  });
  readonly #settings = lazy(() => new Set(this.#shown().flatMap(({ kind, name }) => (kind === "setting" ? name : []))));

  constructor(
    private readonly wiki: WikiModel,
    private readonly passes: (guard: Guard) => boolean,
  ) {}

  /** Whether a new version of `page` shows them nothing new by a use. */
  covers(page: Page | undefined, use: Use): boolean {
    const isWithin = (old: Use): boolean =>
      old.name === use.name &&
      old.isCode === use.isCode &&
      (old.kind === use.kind || !use.exists) &&
      ([use.part, ""].includes(old.part) ||
        (use.numbers !== undefined && [...use.numbers].every((line) => old.numbers?.has(line))));
    const isInPlace = (old: Use): boolean => old.sections.every((names, depth) => use.sections[depth] === names);
    if (page && this.#usesOf(page).some((old) => isWithin(old) && (isInPlace(old) || this.#reads(page, old))))
      return true;
    // Otherwise only a site admin could add a page.
    if (use.isAppended) return this.#shown().some((old) => old.isAppended && isWithin(old));
    return use.kind === "setting" && (PUBLIC_SETTINGS.test(use.name) || this.#settings().has(use.name));
  }

  #usesOf(page: Page): readonly Use[] {
    return this.wiki.expansionOf(page)?.uses ?? [];
  }

  /** Whether they pass the sections around a use. */
  #reads(page: Page, { sections }: Use): boolean {
    const inside = (outer: GuardedPassage | undefined, names: string): GuardedPassage | undefined =>
      outer?.sections.find((section) => section.names === names && this.passes(section.guard));
    return sections.reduce(inside, this.wiki.passages.get(page)) !== undefined;
  }
}

/**
 * Someone with a clone may name a page that they cannot read, or what does not exist. In the browser each of those is
 * refused like a file that is not published, or the answer would tell them apart.
 */
export async function checkIncludes(review: ChangeReview, hasClone: boolean): Promise<void> {
  const { base, head, changes, actor } = review;
  const shown = new ShownUses(base.wiki, (guard) => review.passes(guard));
  for (const page of head.wiki.pages) {
    for (const use of head.wiki.expansionOf(page)?.uses ?? []) {
      const name = use.kind === "setting" ? use.name : (changes.oldPath(filePath(use.name)) ?? use.name);
      if (shown.covers(changes.predecessorOf(page), { ...use, name }) || (await isOpenTo(review, page, use, hasClone)))
        continue;
      const doing =
        use.kind === "setting"
          ? `showing the setting ${quote(use.name)}, which no page shows you,`
          : "including a file or lines that are not published to you";
      review.violations.push({
        ...siteAdminNeeded(base, actor, { file: page.file, line: use.line }, doing),
        attempt: { kind: "include" },
        fix: "check its name; to show it, ask a site admin",
        secret: !changes.leadingTo(page.file),
      });
    }
  }
}

async function isOpenTo(
  review: ChangeReview,
  page: Page,
  { kind, name, exists }: Use,
  hasClone: boolean,
): Promise<boolean> {
  const { base, head, changes } = review;
  if (kind === "unpublished") return false;
  if (!exists || kind === "setting") return hasClone && !exists;
  const path = filePath(name);
  const old = changes.oldPath(path);
  if (old === null) return true;
  if (kind === "page")
    return hasClone || (base.pageAt(old) !== undefined && review.can(review.page(pageNameOf(old)), "read"));
  const fetchers = (await base.linked()).attachments.get(old) ?? NO_ONE;
  const readers = allOf([head.wiki.rules.guard(page.name, "read"), head.wiki.rules.filePlace(path)]);
  return review.passes(fetchers) && !review.findAccessGain(fetchers, readers);
}
