import type { Guard } from "../acl/guard.js";
import { GuardTable } from "../acl/guard-table.js";
import { guardAt, windowsIn } from "../acl/timed.js";
import { memoize } from "../base/collections.js";
import { quote } from "../base/diagnostic.js";
import type { PathKey } from "../base/paths.js";
import { foldersAbove, foldPath, pageName } from "../base/paths.js";
import { intervalsOf, joined, type TimeWindow } from "../base/time-window.js";
import { type Mount, mountOf } from "../model/mount.js";
import type { Page } from "../model/page.js";
import { unwrittenPageIn } from "../model/page.js";
import type { Rules } from "../model/rules.js";
import { draftKeyAt, scheduleWindowsOf } from "../model/schedule.js";
import { foldKey } from "../model/yaml.js";
import type { Share } from "./shares.js";

export type ShareScope = {
  /** Who reads the shared page or folder without the link. */
  readonly readers: Guard;
  /** The pages that the link opens at some time. It leads to the first. */
  readonly opened: readonly Page[];
  /** When it would open a page, if it never expired. */
  whenOpen(page: Page): readonly TimeWindow[];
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
    const readers = this.rules.guard(root?.name ?? unwrittenPageIn(pageName(target)), "read");
    const below = kind === "page" ? [] : (this.#below.get(key) ?? []);
    const whenOpen = memoize((page: Page) => this.#whenReadBy(page, readers));
    const isOpened = (page: Page): boolean => whenOpen(page).length > 0;
    const opened = [...(root ? [root] : []), ...below].filter(isOpened);
    if (root && opened[0] !== root) return `${quote(root.name)} is a draft`;
    if (opened.length === 0) return `no page in ${quote(`${target}/`)} has just that folder's readers`;
    return { readers, opened, whenOpen, leftOut: below.filter((page) => !isOpened(page)) };
  }

  /** When a page is no draft and has the same rules, not just the same people: one that is narrowed to a group's one member stays closed. */
  #whenReadBy(page: Page, readers: Guard): TimeWindow[] {
    const lineage = this.#lineageOf(page);
    if (lineage.some(isAlwaysDraft)) return [];
    const own = this.rules.guard(page.name, "read");
    const intervals = intervalsOf([
      ...scheduleWindowsOf(lineage),
      ...(own === readers ? [] : windowsIn([own, readers])),
    ]);
    const numberAt = (guard: Guard, time: number): number =>
      this.#guards.add(intervals.length === 1 ? guard : guardAt(guard, time));
    const isOpenAt = (time: number): boolean =>
      !lineage.some((each) => draftKeyAt(each, time)) &&
      (own === readers || numberAt(own, time) === numberAt(readers, time));
    return joined(intervals.filter(({ from }) => isOpenAt(from)));
  }

  /** The page and those above it, since a draft hides the pages below it too. */
  #lineageOf({ name }: Page): Page[] {
    return [foldPath(name), ...foldersAbove(foldPath(name))].flatMap((key) => this.#pages.get(key) ?? []);
  }
}

function isAlwaysDraft({ draft, acl }: Page): boolean {
  return draft !== undefined || (acl?.value.kind === "text" && foldKey(acl.value.text) === "draft");
}
