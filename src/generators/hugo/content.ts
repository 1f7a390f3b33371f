// Hugo's tree of content: where each file lies in it, and which bundle it belongs to.

import { groupBy, memoize } from "../../base/collections.js";
import { Report } from "../../base/diagnostic.js";
import { baseName, type FilePath, folderOf, foldersAbove, inFolder } from "../../base/paths.js";
import { splitFrontMatter } from "../../model/front-matter.js";
import { LIMITS } from "../../model/limits.js";
import type { Source } from "../../model/source.js";
import { readText } from "../../model/text.js";
import type { Field } from "../../model/yaml.js";
import { fieldsOf, plainText, settingAt } from "../common/settings-file.js";
import { filesBelow } from "../common/site-files.js";
import { addressOf, pathWithin } from "../common/site-paths.js";
import type { Dimensions } from "./dimensions.js";
import type { Mount } from "./mounts.js";

export type Kind = "home" | "section" | "taxonomy" | "term" | "page";

export type SiteFile = {
  readonly file: FilePath;
  readonly mount: Mount;
  readonly language: string;
  /** Its folder below the top of the content, without `/` at the start. */
  readonly folder: string;
  /** Its name without language and extension. */
  readonly stem: string;
  /** What stands between those, such as `_role_member_`, but for the language. */
  readonly tags: readonly string[];
  /** Whether Hugo makes a page of it, in any format, unless it lies in a bundle. */
  readonly isContent: boolean;
};

const CONTENT_EXTENSION = /\.(md|markdown|mdown|html?|org|ad|adoc|asciidoc|rst|pdc|pandoc)$/i;

export function isBundleIndex(file: FilePath): boolean {
  return /^_?index\./i.test(baseName(file)) && CONTENT_EXTENSION.test(file);
}

export class ContentTree {
  readonly files = new Map<FilePath, SiteFile>();
  /** `index` and `_index` files, by their folder in lower case. */
  readonly #indexes: ReadonlyMap<string, readonly SiteFile[]>;

  /** The front matter of one of those. Undefined if it cannot be read. */
  readonly fieldsOf = memoize(({ file }: SiteFile): readonly Field[] | undefined => {
    const text = readText(this.repository, file, LIMITS.pageBytes, this.problems);
    return (text === null ? null : splitFrontMatter(text, file, this.problems, "hugo"))?.fields;
  });
  /** Of all that `fieldsOf` has read. */
  readonly problems = new Report();

  constructor(
    private readonly repository: Source,
    mounts: readonly Mount[],
    private readonly dimensions: Dimensions,
  ) {
    // The innermost folder holds a file. Of several mounts of that folder, one that publishes it counts.
    const bySource = [...groupBy(mounts, ({ source }) => source)].sort(([a], [b]) => b.length - a.length);
    for (const [source, alike] of bySource) {
      for (const file of filesBelow(repository, source).filter((each) => !this.files.has(each))) {
        const path = pathWithin(source, file) ?? "";
        const mount =
          alike.find((each) => !dimensions.isDisabled(each.language) && !each.exclusionOf(path)) ?? alike[0];
        this.files.set(file, this.#describe(file, mount, path));
      }
    }
    const indexes = [...this.files.values()].filter((file) => file.isContent && isIndex(file));
    this.#indexes = groupBy(indexes, ({ folder }) => folder.toLowerCase());
  }

  #describe(file: FilePath, mount: Mount, path: string): SiteFile {
    const [first = "", ...inner] = baseName(path)
      .replace(/\.[^.]*$/, "")
      .split(".");
    const languageIn = (part: string): string | undefined =>
      this.dimensions.languages.find((each) => [each, `_language_${each}_`].includes(part.toLowerCase()));
    const isTag = (part: string): boolean => /^_(role|version)_.+_$/i.test(part);
    const isContent = mount.component === "content" && CONTENT_EXTENSION.test(file);
    return {
      file,
      mount,
      language: (mount.component === "content" && inner.map(languageIn).findLast(Boolean)) || mount.language,
      folder: addressOf(mount.target, folderOf(path)).slice(1),
      stem: [first, ...inner.filter((part) => !languageIn(part) && !isTag(part))].join("."),
      tags: inner.filter(isTag),
      isContent,
    };
  }

  /** The `_index` files of a file's folder and those above, from the inside out, in every language. */
  branchesAbove({ folder }: SiteFile): SiteFile[] {
    return this.#indexesAbove(folder).filter(isBranch);
  }

  /** The outermost `index` file at or above a file. All else there is its resource, and no page. */
  leafAbove({ folder, mount }: SiteFile): SiteFile | undefined {
    return this.#indexesAbove(folder).findLast((index) => !isBranch(index) && index.mount.language === mount.language);
  }

  /** The index files of the folder that has a page's name, as `a/` has that of `a.md`. */
  indexesNamedLike(page: SiteFile): SiteFile[] {
    const alike = isIndex(page) ? [] : (this.#indexes.get(inFolder(page.folder, page.stem).toLowerCase()) ?? []);
    return alike.filter(({ language }) => language === page.language);
  }

  /** The page whose resource a file is. */
  ownerOf(resource: SiteFile): SiteFile | undefined {
    const around = this.#indexesAbove(resource.folder).filter(
      ({ mount }) => mount.language === resource.mount.language,
    );
    const folder = (this.leafAbove(resource) ?? around[0])?.folder;
    const owners = around.filter((index) => index.folder === folder);
    return owners.find(({ language }) => language === resource.language) ?? owners[0];
  }

  #indexesAbove(folder: string): SiteFile[] {
    return foldersAbove(`${folder.toLowerCase()}/`).flatMap((each) => this.#indexes.get(each) ?? []);
  }

  /** The folders at and above a page that are sections, from the top: the first always is, and so is any with an `_index`. */
  sectionsOf(page: SiteFile): string[] {
    const steps = logicalPathOf(page)
      .split("/")
      .slice(1, isBranch(page) ? undefined : -1)
      .filter(Boolean);
    const depth = this.branchesAbove(page)[0]?.folder.split("/").length ?? 1;
    return steps.slice(0, depth);
  }

  kindOf(page: SiteFile): Kind {
    if (page.folder === "" && isIndex(page)) return "home";
    if (!isBranch(page)) return "page";
    const written = settingAt(this.dimensions.settingsFor(page.language), "taxonomies");
    const taxonomies = written ? fieldsOf(written.value).map(plainText) : ["tags", "categories"];
    const [section, ...below] = page.folder.toLowerCase().split("/");
    if (!taxonomies.includes(section)) return "section";
    return below.length === 0 ? "taxonomy" : "term";
  }
}

export function isIndex({ stem }: Pick<SiteFile, "stem">): boolean {
  return /^_?index$/i.test(stem);
}

export function isBranch({ stem }: SiteFile): boolean {
  return stem.toLowerCase() === "_index";
}

/** From `/`, with a hyphen for each space: "/docs/Green-Tea" for `docs/Green Tea.md` and `docs/Green Tea/index.md`. */
export function logicalPathOf({ folder, stem }: SiteFile): string {
  return addressOf(folder, isIndex({ stem }) ? "" : stem).replaceAll(" ", "-");
}
