import type { Guard } from "../acl/guard.js";
import { guardReader } from "../acl/guard-table.js";
import { Membership } from "../acl/membership.js";
import type { Right } from "../acl/rights.js";
import { entryOf, lazy } from "../base/collections.js";
import { foldersAbove, foldPath, type PathKey, pageNameOf } from "../base/paths.js";
import {
  type FileEntry,
  guardIn,
  type Manifest,
  type PackedFile,
  type PageEntry,
  packedPage,
  unpackFile,
  unpackGroups,
  unpackPage,
} from "./manifest.js";

const indexes = new WeakMap<Manifest, ManifestIndex>();

/**
 * Looks things up in a manifest, whoever may read them. An entry is unpacked each time that it is asked for, since a
 * worker has no room for a second copy of 100,000 pages.
 */
export class ManifestIndex {
  readonly membership: Membership;
  readonly guardAt: (number: number) => Guard;
  /** Each page's number, in the order of the numbers. */
  readonly pageNumbers: ReadonlyMap<PathKey, number>;
  readonly #asides: ReadonlyMap<PathKey, PageEntry>;
  readonly #files: ReadonlyMap<PathKey, PackedFile>;
  readonly #themeFiles: ReadonlyMap<PathKey, PackedFile>;
  readonly #uncommitted: ReadonlySet<PathKey>;
  /** By page number. Lists test every page, so this one answer is worked out in advance. */
  readonly #readGuards: readonly number[];
  readonly #folderManagers = lazy(() => new Map(this.manifest.editing?.folderManagers));
  readonly #folderReaders = lazy(() => new Map(this.manifest.editing?.folderReaders));
  readonly #owners = lazy(
    () =>
      new Map(this.manifest.editing?.owners.flatMap(([guard, pages]) => pages.map((page) => [page, guard] as const))),
  );

  /** One index serves all who hold the same manifest. */
  static of(manifest: Manifest): ManifestIndex {
    const index = indexes.get(manifest) ?? new ManifestIndex(manifest);
    indexes.set(manifest, index);
    return index;
  }

  private constructor(readonly manifest: Manifest) {
    const { pages, asides, files, theme, site, uncommitted = [] } = manifest;
    this.membership = new Membership(unpackGroups(manifest));
    this.guardAt = guardReader(manifest);
    this.pageNumbers = new Map(pages.map((page, number) => [foldPath(packedPage.name(page)), number]));
    this.#asides = new Map(asides.map((aside) => [foldPath(packedPage.name(aside)), unpackPage(aside, site.links)]));
    this.#files = byKey(files);
    this.#themeFiles = byKey(theme);
    this.#uncommitted = new Set(uncommitted.map(({ path, inWiki = path }) => foldPath(pageNameOf(inWiki))));
    this.#readGuards = pages.map((page) => this.guardOf(packedPage.policy(page), "read"));
  }

  pageAt(number: number): PageEntry {
    return unpackPage(entryOf(this.manifest.pages, number), this.manifest.site.links);
  }

  page(key: PathKey): PageEntry | undefined {
    const number = this.pageNumbers.get(key);
    return number === undefined ? undefined : this.pageAt(number);
  }

  /** A sidebar or a footer. */
  aside(key: PathKey): PageEntry | undefined {
    return this.#asides.get(key);
  }

  pageOrAside(key: PathKey): PageEntry | undefined {
    return this.page(key) ?? this.aside(key);
  }

  file(key: PathKey): FileEntry | undefined {
    const file = this.#files.get(key);
    return file && unpackFile(file);
  }

  /** Its place in the manifest's `files`. */
  fileNumber(key: PathKey): number | undefined {
    const file = this.#files.get(key);
    return file && this.manifest.files.indexOf(file);
  }

  themeFile(key: PathKey): FileEntry | undefined {
    const file = this.#themeFiles.get(key);
    return file && unpackFile(file);
  }

  /** Whether the page was built from a file that differs from the last commit. */
  isUncommitted(key: PathKey): boolean {
    return this.#uncommitted.has(key);
  }

  /** The number of the guard of those who may share a folder. Undefined while editing is off. */
  managersOf(folder: PathKey): number | undefined {
    return nearestIn(this.#folderManagers(), folder);
  }

  /** The same for those whom a folder's own rules let read. */
  readersOf(folder: PathKey): number | undefined {
    return nearestIn(this.#folderReaders(), folder);
  }

  /** The number of the guard of a page's owner. Undefined if it has none, or editing is off. */
  ownerOfPage(number: number): number | undefined {
    return this.#owners().get(number);
  }

  /** The number of the guard that grants one right under a policy. `can` adds that every action needs `read`. */
  guardOf(policy: number, right: Right): number {
    return guardIn(entryOf(this.manifest.policies, policy), right);
  }

  readGuardOfPage(number: number): number {
    return entryOf(this.#readGuards, number);
  }
}

function byKey(files: readonly PackedFile[]): Map<PathKey, PackedFile> {
  return new Map(files.map((file) => [foldPath(unpackFile(file).path), file]));
}

function nearestIn(guards: ReadonlyMap<PathKey, number>, folder: PathKey): number | undefined {
  return [folder, ...foldersAbove(folder)].map((key) => guards.get(key)).find((guard) => guard !== undefined);
}
