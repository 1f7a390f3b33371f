import { baseName, foldPath } from "../src/base/paths.js";
import type { PageEntry } from "../src/format/manifest.js";

/** A page, a folder, or both under one name. */
export type TreeNode = {
  /** The folded path. */
  readonly key: string;
  readonly depth: number;
  page?: PageEntry;
  /** In list order, by their folded last step. */
  children?: Map<string, TreeNode>;
  /** Of the pages at any depth below, the first with each policy, in list order. */
  firstBelow?: Map<number, PageEntry>;
};

/** Every page and folder, whoever may read it. `navigation.ts` is what shows a visitor their part. */
export class PageTree {
  readonly root: TreeNode = { key: "", depth: 0 };
  #byAlias: Map<string, PageEntry[]> | undefined;
  #byBaseName: Map<string, PageEntry[]> | undefined;

  constructor(private readonly pages: ReadonlyMap<string, PageEntry>) {
    for (const [key, page] of pages) {
      let node = this.root;
      for (const step of key.split("/")) {
        node.children ??= new Map();
        node.firstBelow ??= new Map();
        if (!node.firstBelow.has(page[1])) node.firstBelow.set(page[1], page);
        const child = node.children.get(step) ?? {
          key: node.depth === 0 ? step : `${node.key}/${step}`,
          depth: node.depth + 1,
        };
        node.children.set(step, child);
        node = child;
      }
      node.page = page;
    }
  }

  find(key: string): TreeNode | undefined {
    let node: TreeNode | undefined = this.root;
    for (const step of key === "" ? [] : key.split("/")) node = node?.children?.get(step);
    return node;
  }

  withAlias(key: string): readonly PageEntry[] {
    this.#byAlias ??= this.#index((_, page) => page[5]?.aliases?.map(foldPath) ?? []);
    return this.#byAlias.get(key) ?? [];
  }

  /** The pages of this name in any folder, since a GitHub wiki's addresses have no folders. */
  inFoldersNamed(name: string): readonly PageEntry[] {
    this.#byBaseName ??= this.#index((key) => (key.includes("/") ? [baseName(key)] : []));
    return this.#byBaseName.get(name) ?? [];
  }

  #index(namesOf: (key: string, page: PageEntry) => readonly string[]): Map<string, PageEntry[]> {
    const index = new Map<string, PageEntry[]>();
    for (const [key, page] of this.pages) {
      for (const name of namesOf(key, page)) {
        const pages = index.get(name) ?? [];
        pages.push(page);
        index.set(name, pages);
      }
    }
    return index;
  }
}
