import { admits } from "../acl/guard.js";
import type { Identity, Principal } from "../acl/membership.js";
import type { Right } from "../acl/rights.js";
import type { FilePath, PageName } from "../base/paths.js";
import { foldPath } from "../base/paths.js";
import type { Manifest } from "../format/manifest.js";
import { ManifestIndex } from "../format/manifest-index.js";

/**
 * What the build that is being served allows one visitor. The repository's head may be ahead of that build or behind
 * it, and may hold a push that the deploy will refuse, so the editor grants only what both allow.
 */
export class ServedRules {
  readonly #index: ManifestIndex;
  readonly principals: ReadonlySet<Principal>;

  constructor(
    private readonly manifest: Manifest,
    identity: Identity | null,
  ) {
    this.#index = ManifestIndex.of(manifest);
    this.principals = this.#index.membership.principalsOf(identity);
  }

  /** Whether the rules grant this one right. Undefined if the build has no such page. */
  grants(name: PageName, right: Right): boolean | undefined {
    const page = this.#index.pageOrAside(foldPath(name));
    return page && this.#passes(this.#index.guardOf(page.policy, right));
  }

  isSiteAdmin(): boolean {
    return this.#passes(this.manifest.auth.admins);
  }

  managesFolder(name: PageName): boolean {
    const managers = this.#index.managersOf(foldPath(name));
    return managers !== undefined && this.#passes(managers);
  }

  refusesFile(path: FilePath): boolean {
    const file = this.#index.file(foldPath(path));
    return file !== undefined && !this.#passes(file.guard);
  }

  /** If so, the page's last commit may show text that the served page has since moved into a section. */
  isUncommitted(name: PageName): boolean {
    return this.#index.isUncommitted(foldPath(name));
  }

  #passes(guard: number): boolean {
    return admits(this.#index.guardAt(guard), this.principals);
  }
}
