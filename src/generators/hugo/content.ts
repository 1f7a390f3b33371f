// Hugo's tree of content: its sections and bundles.

import { groupBy, memoize } from "../../base/collections.js";
import { Report } from "../../base/diagnostic.js";
import { foldersAbove, inFolder } from "../../base/paths.js";
import { splitFrontMatter } from "../../model/front-matter.js";
import { LIMITS } from "../../model/limits.js";
import type { Source } from "../../model/source.js";
import { readText } from "../../model/text.js";
import type { Field } from "../../model/yaml.js";
import { fieldsOf, plainText, settingAt } from "../common/settings-file.js";
import type { Dimensions } from "./dimensions.js";
import { isBranch, isIndex, logicalPathOf, type SiteFile } from "./files.js";

export const KINDS = ["home", "section", "taxonomy", "term", "page"] as const;
export type Kind = (typeof KINDS)[number];

export class ContentTree {
  /** Every `_index` file. */
  readonly branches: readonly SiteFile[];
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
    files: Iterable<SiteFile>,
    private readonly dimensions: Dimensions,
  ) {
    const indexes = [...files].filter((file) => file.isContent && !file.skipped && isIndex(file));
    this.branches = indexes.filter(isBranch);
    this.#indexes = groupBy(indexes, ({ folder }) => folder.toLowerCase());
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
