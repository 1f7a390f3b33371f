import { entryOf } from "../../src/base/collections.js";
import { baseName, foldPath, inFolder, type PathKey } from "../../src/base/paths.js";
import { type PackedPage, packedPage } from "../../src/format/manifest.js";
import type { ManifestIndex } from "../../src/format/manifest-index.js";
import { TOP_KEY } from "../request-path.js";

/** A page, a folder, or both under one name. Pages are known by their numbers. */
export type TreeNode = {
  readonly key: PathKey;
  readonly depth: number;
  page?: number;
  /** In list order, by their folded last step. */
  children?: Map<string, TreeNode>;
  /** For each policy that is used at any depth below, the first page that has it, in list order. */
  firstBelow?: Map<number, number>;
};

/** Every page and folder, whoever may read it. */
export class PageTree {
  readonly root: TreeNode = { key: TOP_KEY, depth: 0 };
  readonly #index: ManifestIndex;
  #byAlias: Map<string, number[]> | undefined;
  #byBaseName: Map<string, number[]> | undefined;

  constructor(index: ManifestIndex) {
    this.#index = index;
    for (const [key, page] of index.pageNumbers) {
      const policy = packedPage.policy(entryOf(index.manifest.pages, page));
      let node = this.root;
      for (const step of key.split("/")) {
        node.children ??= new Map();
        node.firstBelow ??= new Map();
        if (!node.firstBelow.has(policy)) node.firstBelow.set(policy, page);
        const child = node.children.get(step) ?? { key: inFolder(node.key, step), depth: node.depth + 1 };
        node.children.set(step, child);
        node = child;
      }
      node.page = page;
    }
  }

  find(key: PathKey): TreeNode | undefined {
    let node: TreeNode | undefined = this.root;
    for (const step of key === "" ? [] : key.split("/")) node = node?.children?.get(step);
    return node;
  }

  withAlias(key: PathKey): readonly number[] {
    this.#byAlias ??= this.#groupBy((_, page) => packedPage.aliases(page).map(foldPath));
    return this.#byAlias.get(key) ?? [];
  }

  /** The pages of this name that lie in some folder. */
  withBaseName(name: PathKey): readonly number[] {
    this.#byBaseName ??= this.#groupBy((key) => (key.includes("/") ? [baseName(key)] : []));
    return this.#byBaseName.get(name) ?? [];
  }

  #groupBy(namesOf: (key: PathKey, page: PackedPage) => readonly string[]): Map<string, number[]> {
    const groups = new Map<string, number[]>();
    for (const [key, page] of this.#index.pageNumbers) {
      for (const name of namesOf(key, entryOf(this.#index.manifest.pages, page))) {
        const pages = groups.get(name) ?? [];
        pages.push(page);
        groups.set(name, pages);
      }
    }
    return groups;
  }
}
