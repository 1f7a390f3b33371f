import { entryOf, groupBy, lazy } from "../../src/base/collections.js";
import { indexPagesOf } from "../../src/base/index-pages.js";
import { baseName, foldPath, inFolder, type PageName, type PathKey } from "../../src/base/paths.js";
import { type PackedPage, packedPage } from "../../src/format/manifest.js";
import type { ManifestIndex } from "../../src/format/manifest-index.js";
import type { FolderEntry } from "../../src/format/navigation.js";
import { TOP_KEY } from "../request-path.js";

/** A page, a folder, or both under one name. Pages are known by their numbers. */
export type TreeNode = {
  readonly key: PathKey;
  readonly depth: number;
  page?: number;
  /** By their folded last step. */
  children?: Map<string, TreeNode>;
  /** For each policy that is used at any depth below, the first page that has it. */
  firstBelow?: Map<number, number>;
  /** The rest is filled in by `PageTree` when first asked for. */
  heads?: readonly number[];
  places?: readonly Place[];
};

/** Where a node stands in its folder, for a visitor to whom the page `head` stands for it, or no page does. */
export type Place = {
  readonly node: TreeNode;
  readonly head: number | undefined;
  readonly rank: number;
  /** Set if the place is only for those who see the folder spelt so. */
  readonly spelling?: PageName;
};

/** Every page and folder, whoever may read it. */
export class PageTree {
  readonly root: TreeNode = { key: TOP_KEY, depth: 0 };
  readonly #index: ManifestIndex;
  readonly #folders = lazy(() => groupBy(this.#index.manifest.navigation.folders, ([name]) => foldPath(name)));
  readonly #redirects = lazy(() => new Map(this.#index.manifest.navigation.redirects));
  readonly #moved = lazy(() => groupBy(this.#index.manifest.navigation.moved ?? [], ([from]) => from));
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

  /** The pages that may stand for a node, best first: its own, and then a folder's index pages. */
  headsOf(node: TreeNode): readonly number[] {
    const own = node.page === undefined ? [] : [node.page];
    if (!node.children || node === this.root) return own;
    const { pageNumbers, manifest } = this.#index;
    node.heads ??= [
      ...own,
      ...indexPagesOf(node.key, manifest.site.generator).flatMap((key) => pageNumbers.get(key) ?? []),
    ];
    return node.heads;
  }

  /** Every place that the nodes in a folder may take, in order. Each visitor gets at most one for each node. */
  placesIn(folder: TreeNode): readonly Place[] {
    if (!folder.children) return [];
    const { ranks } = this.#index.manifest.navigation;
    const placesOf = (node: TreeNode): Place[] => {
      const own = node.page === undefined ? [] : [{ node, head: node.page, rank: entryOf(ranks, node.page) }];
      if (!node.children) return own;
      const indexPages = this.headsOf(node).filter((head) => head !== node.page);
      const asFolder = this.spellingsOf(node).flatMap(([spelling, rank, states]) => [
        ...indexPages.map((head) => ({ node, head, spelling, rank: states?.rank ? rank : entryOf(ranks, head) })),
        { node, head: undefined, spelling, rank },
      ]);
      return [...own, ...asFolder];
    };
    folder.places ??= [...folder.children.values()].flatMap(placesOf).sort((a, b) => a.rank - b.rank);
    return folder.places;
  }

  spellingsOf({ key }: TreeNode): readonly FolderEntry[] {
    return this.#folders().get(key) ?? [];
  }

  redirectFrom(address: PathKey): string | undefined {
    return this.#redirects().get(address);
  }

  movedFrom(key: PathKey): PathKey[] {
    return (this.#moved().get(key) ?? []).map(([, to]) => to);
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
