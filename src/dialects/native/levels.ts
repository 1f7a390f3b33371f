import { memoize } from "../../base/collections.js";
import { startOf } from "../../base/diagnostic.js";
import type { FilePath, PageName, PathKey } from "../../base/paths.js";
import { baseName, folderOf, foldersAbove, foldPath } from "../../base/paths.js";
import type { TimeWindow } from "../../base/time-window.js";
import { mapOf } from "../../model/fields.js";
import { alternativesOf, compileGlob, type Glob, reportIdleGlob } from "../../model/glob.js";
import type { Page } from "../../model/page.js";
import { isIndexPage } from "../../model/page.js";
import type { RuleInput } from "../../model/rules.js";
import { draftKeyAt, scheduleWindowsOf } from "../../model/schedule.js";
import { type Field, readYaml } from "../../model/yaml.js";
import { type AclReader, NO_ACL } from "./acl-reader.js";
import type { Acl } from "./compile.js";
import { MountBoundaries } from "./mount-rules.js";

export type PathRule = { readonly glob: Glob; readonly acl: Acl };

type PageAcls = {
  readonly page: Page;
  /** Its own ACL, and the one that the pages below it inherit, while this key makes it a draft or while none does. */
  under(draftKey: Field | undefined): { readonly own: Acl | undefined; readonly inherited: Acl | undefined };
};

/** Every ACL of a native wiki, and which of them apply to a path. */
export class Levels {
  readonly site: Acl;
  /** The last one written comes first, since it wins. */
  readonly pathRules: readonly PathRule[];
  readonly #folders = new Map<PathKey, Acl>();
  readonly #pages = new Map<PathKey, PageAcls>();
  readonly #boundaries: MountBoundaries;

  constructor(input: RuleInput, reader: AclReader) {
    const { source, listing, settings, pages, report } = input;
    this.site = settings.fields.acl ? reader.read(settings.fields.acl) : NO_ACL;

    const paths = [...listing.page, ...listing.attachment];
    this.pathRules = mapOf(settings.fields.paths, report)
      .flatMap((field) => {
        const acl = reader.read(field);
        const glob = compileGlob({ text: field.key, at: field.at }, report);
        if (!glob) return [];
        // `hr/**` also matches the page `hr`, but a rule on it applies only inside the folder.
        const reaches = (path: FilePath): boolean =>
          glob.matches(path) && foldersAbove(foldPath(path)).includes(glob.folder);
        for (const each of alternativesOf(glob)) {
          if (!paths.some((path) => each.matches(path) && reaches(path)))
            reportIdleGlob(each, paths, report, input.paths);
        }
        return [{ glob, acl }];
      })
      .reverse();

    for (const file of listing.acl) {
      const value = readYaml(source, file, report);
      const field = value && { key: baseName(file), at: value.at, value };
      if (field) this.#folders.set(foldPath(folderOf(file)), reader.read(field));
    }
    for (const page of pages) {
      if (!page.acl && !page.draft && !page.schedule) continue;
      const written = page.acl && reader.read(page.acl);
      const under = memoize((draftKey: Field | undefined) => {
        const own = draftKey ? asDraft(written, draftKey, reader) : written;
        return { own, inherited: own && settings.publish === "chosen" ? closedToSubpages(own, page) : own };
      });
      this.#pages.set(foldPath(page.name), { page, under });
    }
    reader.reportMisplaced((name) => pages.some((page) => `${foldPath(page.name)}/`.startsWith(`${foldPath(name)}/`)));
    this.#boundaries = new MountBoundaries(input, this.#folders, this.pathRules);
  }

  /** The windows of the schedules of the pages above a file, and of its own `page`. Its ACLs change only with these. */
  schedulesOver(path: FilePath, page?: PageName): TimeWindow[] {
    const keys = [...(page === undefined ? [] : [foldPath(page)]), ...foldersAbove(foldPath(path))];
    return scheduleWindowsOf(keys.map((key) => this.#pages.get(key)?.page));
  }

  /** With no `time`, as if no page had a schedule. */
  ofPage(name: PageName, time?: number): Acl | undefined {
    return this.#aclsOf(foldPath(name), time)?.own;
  }

  /** The ACLs between a file and the site's own, nearest first. */
  above(path: FilePath, time?: number): Acl[] {
    const levels = foldersAbove(foldPath(path)).flatMap((folder) => [
      ...this.pathRules.filter(({ glob }) => glob.folder === folder && glob.matches(path)).map(({ acl }) => acl),
      ...[this.#folders.get(folder), this.#parentPage(folder, time)].filter((acl) => acl !== undefined),
    ]);
    return this.#boundaries.apply(path, levels);
  }

  /** The ACLs of the globs and folders that cover a file in a page's folder, and not the page. */
  besidePage(path: FilePath, page: FilePath): Acl[] {
    const outer = foldersAbove(foldPath(page));
    const coversPage = (glob: Glob): boolean => outer.includes(glob.folder) && glob.matches(page);
    const globs = this.pathRules.filter(({ glob }) => glob.matches(path) && !coversPage(glob));
    const folders = foldersAbove(foldPath(path)).filter((folder) => !outer.includes(folder));
    return [...globs.map(({ acl }) => acl), ...folders.flatMap((folder) => this.#folders.get(folder) ?? [])];
  }

  #parentPage(folder: PathKey, time: number | undefined): Acl | undefined {
    return isIndexPage(folder) ? undefined : this.#aclsOf(folder, time)?.inherited;
  }

  #aclsOf(key: PathKey, time: number | undefined): ReturnType<PageAcls["under"]> | undefined {
    const acls = this.#pages.get(key);
    return acls?.under(time === undefined ? acls.page.draft : draftKeyAt(acls.page, time));
  }
}

function asDraft(written: Acl | undefined, draftKey: Field, reader: AclReader): Acl {
  // A draft flag replaces who reads and writes. Denies stay, and so does `admin`, or a folder's would take its place.
  const admin = written?.allow.admin;
  return { allow: { ...reader.named("draft", draftKey).allow, ...(admin && { admin }) }, deny: written?.deny ?? {} };
}

/** Under `publish: chosen`, the pages below a page do not inherit its readers. */
function closedToSubpages(acl: Acl, { file, storedAs = file }: Page): Acl {
  const origin = { at: startOf(storedAs), text: "publish: chosen, so this page does not open those below it" };
  return acl.allow.read ? { ...acl, allow: { ...acl.allow, read: { terms: [], origin } } } : acl;
}
