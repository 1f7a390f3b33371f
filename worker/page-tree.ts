import { baseName, foldPath } from "../src/acl/names.js";
import type { PageEntry } from "../src/build/manifest.js";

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
  #byOtherName: Map<string, PageEntry[]> | undefined;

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

  /** The pages that have this alias, then those in folders that have this name, as GitHub's flat addresses do. */
  alsoKnownAs(key: string): readonly PageEntry[] {
    this.#byOtherName ??= this.#indexOtherNames();
    return this.#byOtherName.get(key) ?? [];
  }

  #indexOtherNames(): Map<string, PageEntry[]> {
    const index = new Map<string, PageEntry[]>();
    const add = (key: string, page: PageEntry): void => {
      const pages = index.get(key) ?? [];
      pages.push(page);
      index.set(key, pages);
    };
    for (const page of this.pages.values()) for (const alias of page[5]?.aliases ?? []) add(foldPath(alias), page);
    for (const [key, page] of this.pages) if (key.includes("/")) add(baseName(key), page);
    return index;
  }
}
