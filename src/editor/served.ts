import { admits, type Guard } from "../acl/guard.js";
import { guardReader } from "../acl/guard-table.js";
import { type Identity, Membership, type Principal } from "../acl/membership.js";
import { RIGHTS, type Right } from "../acl/rights.js";
import { entryOf } from "../base/collections.js";
import { foldPath, withoutPageExtension } from "../base/paths.js";
import type { Manifest } from "../format/manifest.js";
import { unpackGroups } from "../format/manifest.js";

const known = new WeakMap<Manifest, ServedRules>();

/**
 * The rules of the build that is being served. The repository's head may be ahead of it or behind it, and may hold a
 * push that the deploy will refuse, so a person gets only what both allow.
 */
export class ServedRules {
  readonly #membership: Membership;
  readonly #guardAt: (number: number) => Guard;
  readonly #policies: ReadonlyMap<string, readonly number[]>;
  readonly #files: ReadonlyMap<string, number>;
  readonly #uncommitted: ReadonlySet<string>;

  static of(manifest: Manifest): ServedRules {
    const served = known.get(manifest) ?? new ServedRules(manifest);
    known.set(manifest, served);
    return served;
  }

  private constructor(manifest: Manifest) {
    const { pages, asides, policies, files, uncommitted = [] } = manifest;
    this.#membership = new Membership(unpackGroups(manifest));
    this.#guardAt = guardReader(manifest);
    this.#policies = new Map(
      [...pages, ...asides].map(([name, policy]) => [foldPath(name), entryOf(policies, policy)]),
    );
    this.#files = new Map(files.map(([path, guard]) => [foldPath(path), guard]));
    this.#uncommitted = new Set(uncommitted.map(({ path }) => foldPath(withoutPageExtension(path))));
  }

  principalsOf(identity: Identity | null): ReadonlySet<Principal> {
    return this.#membership.principalsOf(identity);
  }

  /** Undefined if the build has no such page. */
  allows(principals: ReadonlySet<Principal>, name: string, right: Right): boolean | undefined {
    const policy = this.#policies.get(foldPath(name));
    return policy && admits(this.#guardAt(entryOf(policy, RIGHTS.indexOf(right))), principals);
  }

  refusesFile(principals: ReadonlySet<Principal>, path: string): boolean {
    const guard = this.#files.get(foldPath(path));
    return guard !== undefined && !admits(this.#guardAt(guard), principals);
  }

  /** The last commit may show what the served page has since put in a section. */
  isUncommitted(name: string): boolean {
    return this.#uncommitted.has(foldPath(name));
  }
}
