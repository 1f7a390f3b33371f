import type { Guard } from "../acl/guard.js";
import { GuardTable } from "../acl/guard-table.js";
import { quote } from "../base/diagnostic.js";
import type { PathKey } from "../base/paths.js";
import { foldersAbove, foldPath, pageName } from "../base/paths.js";
import { type Mount, mountOf } from "../model/mount.js";
import type { Page } from "../model/page.js";
import { unwrittenPageIn } from "../model/page.js";
import type { Rules } from "../model/rules.js";
import { foldKey } from "../model/yaml.js";
import type { Share } from "./shares.js";

export type ShareScope = {
  /** Who reads the shared page or folder without the link. */
  readonly readers: Guard;
  /** The pages that the link opens. It leads to the first. */
  readonly opened: readonly Page[];
  /** Pages in the subtree that are drafts, or whose readers are not the root's. */
  readonly leftOut: readonly Page[];
};

/** Works out which pages a share link opens. */
export class ShareScopes {
  readonly #pages = new Map<PathKey, Page>();
  readonly #below = new Map<PathKey, Page[]>();
  readonly #guards = new GuardTable();

  constructor(
    private readonly rules: Rules,
    pages: readonly Page[],
    private readonly mounts: readonly Mount[],
  ) {
    for (const page of pages.filter(({ role, file }) => role === "page" && !mountOf(mounts, file))) {
      const key = foldPath(page.name);
      this.#pages.set(key, page);
      for (const folder of foldersAbove(key)) {
        const below = this.#below.get(folder) ?? [];
        below.push(page);
        this.#below.set(folder, below);
      }
    }
  }

  /** A string is the reason why the link opens nothing. */
  of({ kind, target }: Pick<Share, "kind" | "target">): ShareScope | string {
    const mount = mountOf(this.mounts, kind === "folder" ? `${target}/` : target);
    if (mount) return `no link opens what is in the mount ${quote(mount.folder)}`;
    const key = foldPath(target);
    const root = kind === "folder" ? undefined : this.#pages.get(key);
    if (kind !== "folder" && !root) return `there is no page called ${quote(target)}`;
    if (root && this.#isDraft(root)) return `${quote(root.name)} is a draft`;
    const readers = this.rules.guard(root?.name ?? unwrittenPageIn(pageName(target)), "read");
    const below = kind === "page" ? [] : (this.#below.get(key) ?? []);
    // The same rules, not just the same people today: a page that is narrowed to a group's one member stays closed.
    const hasSameRules = (page: Page): boolean =>
      !this.#isDraft(page) && this.#guards.add(this.rules.guard(page.name, "read")) === this.#guards.add(readers);
    const opened = [...(root ? [root] : []), ...below.filter(hasSameRules)];
    if (opened.length === 0) return `no page in ${quote(`${target}/`)} has just that folder's readers`;
    return { readers, opened, leftOut: below.filter((page) => !hasSameRules(page)) };
  }

  /** A draft's flag hides the pages below it too. */
  #isDraft({ name }: Page): boolean {
    return [foldPath(name), ...foldersAbove(foldPath(name))].some((key) => {
      const { draft, acl } = this.#pages.get(key) ?? {};
      return draft !== undefined || (acl?.value.kind === "text" && foldKey(acl.value.text) === "draft");
    });
  }
}
