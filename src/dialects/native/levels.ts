import { startOf } from "../../base/diagnostic.js";
import type { FilePath, PageName, PathKey } from "../../base/paths.js";
import { baseName, folderOf, foldersAbove, foldPath } from "../../base/paths.js";
import { mapOf } from "../../model/fields.js";
import { alternativesOf, compileGlob, type Glob, reportIdleGlob } from "../../model/glob.js";
import type { Page } from "../../model/page.js";
import { isIndexPage } from "../../model/page.js";
import type { RuleInput } from "../../model/rules.js";
import { readYaml } from "../../model/yaml.js";
import { type AclReader, NO_ACL } from "./acl-reader.js";
import type { Acl } from "./compile.js";
import { MountBoundaries } from "./mount-rules.js";

export type PathRule = { readonly glob: Glob; readonly acl: Acl };

/** Every ACL of a native wiki, and which of them apply to a path. */
export class Levels {
  readonly site: Acl;
  /** The last one written comes first, since it wins. */
  readonly pathRules: readonly PathRule[];
  readonly #folders = new Map<PathKey, Acl>();
  readonly #pages = new Map<PathKey, Acl>();
  /** The ACL that the pages below each page inherit from it. */
  readonly #parents = new Map<PathKey, Acl>();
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
          if (!paths.some((path) => each.matches(path) && reaches(path))) reportIdleGlob(each, paths, report);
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
      const acl = aclOfPage(page, reader);
      if (!acl) continue;
      this.#pages.set(foldPath(page.name), acl);
      this.#parents.set(foldPath(page.name), settings.publish === "chosen" ? closedToSubpages(acl, page) : acl);
    }
    this.#boundaries = new MountBoundaries(input, this.#folders, this.pathRules);
  }

  ofPage(name: PageName): Acl | undefined {
    return this.#pages.get(foldPath(name));
  }

  /** The ACLs between a file and the site's own, nearest first. */
  above(path: FilePath): Acl[] {
    const levels = foldersAbove(foldPath(path)).flatMap((folder) => [
      ...this.pathRules.filter(({ glob }) => glob.folder === folder && glob.matches(path)).map(({ acl }) => acl),
      ...[this.#folders.get(folder), this.#parentPage(folder)].filter((acl) => acl !== undefined),
    ]);
    return this.#boundaries.apply(path, levels);
  }

  #parentPage(folder: PathKey): Acl | undefined {
    return isIndexPage(folder) ? undefined : this.#parents.get(folder);
  }
}

function aclOfPage(page: Page, reader: AclReader): Acl | undefined {
  const written = page.acl && reader.read(page.acl);
  if (!page.draft) return written;
  // A draft flag replaces who reads and writes. Denies stay, and so does `admin`, or a folder's would take its place.
  const admin = written?.allow.admin;
  return { allow: { ...reader.named("draft", page.draft).allow, ...(admin && { admin }) }, deny: written?.deny ?? {} };
}

/** Under `publish: chosen`, the pages below a page do not inherit its readers. */
function closedToSubpages(acl: Acl, { file }: Page): Acl {
  const origin = { at: startOf(file), text: "publish: chosen, so this page does not open those below it" };
  return acl.allow.read ? { ...acl, allow: { ...acl.allow, read: { terms: [], origin } } } : acl;
}
