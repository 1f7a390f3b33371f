import { can } from "../src/acl/can.js";
import { admits } from "../src/acl/guard.js";
import type { Principal } from "../src/acl/membership.js";
import type { Right } from "../src/acl/rights.js";
import type { ManifestIndex } from "../src/format/manifest-index.js";
import type { SignedInUser } from "./auth/signed-in-user.js";

const UNKNOWN = 0;
const ADMITTED = 1;
const REFUSED = 2;

let viewersMade = 0;

/** One visitor under one build, between two of its moments. Each guard is evaluated for them once, and after that is a look-up. */
export class Viewer {
  /** A key for caches of what this visitor sees. No other visitor, build or interval ever has it. */
  readonly id = String(viewersMade++);
  readonly principals: ReadonlySet<Principal>;
  readonly #index: ManifestIndex;
  readonly #answers: Uint8Array;
  #readsAnything: boolean | undefined;

  constructor(
    /** Null unless they are signed in. */
    readonly user: SignedInUser | null,
    /** The ids of the share links that they hold. */
    readonly shares: readonly string[],
    index: ManifestIndex,
    time: number,
  ) {
    this.principals = index.membership.principalsOf(user, shares, time);
    this.#index = index;
    this.#answers = new Uint8Array(index.manifest.guards.length);
  }

  /** Throws if the manifest has no guard of this number. */
  passes(guard: number): boolean {
    if ((this.#answers[guard] ?? UNKNOWN) === UNKNOWN) {
      this.#answers[guard] = admits(this.#index.guardAt(guard), this.principals) ? ADMITTED : REFUSED;
    }
    return this.#answers[guard] === ADMITTED;
  }

  can(right: Right, policy: number): boolean {
    return can(right, (each) => this.passes(this.#index.guardOf(policy, each)));
  }

  readsPage(number: number): boolean {
    return this.passes(this.#index.readGuardOfPage(number));
  }

  get readsAnything(): boolean {
    this.#readsAnything ??= this.#index.manifest.pages.some((_, number) => this.readsPage(number));
    return this.#readsAnything;
  }
}
