import { admits, type Guard } from "../src/acl/guard.js";
import type { Principal } from "../src/acl/membership.js";
import type { SignedInUser } from "./auth/person.js";

const UNKNOWN = 0;
const ADMITTED = 1;
const REFUSED = 2;

let viewersMade = 0;

/** One visitor under one build. Each guard is evaluated for them once, and after that is a look-up. */
export class Viewer {
  /** A key for caches of what this visitor sees. No other visitor or build ever has it. */
  readonly id = String(viewersMade++);
  readonly #answers: Uint8Array;
  /** Whether any page at all admits them; worked out when first needed. */
  readsAnything: boolean | undefined;

  constructor(
    /** Null unless they are signed in. */
    readonly user: SignedInUser | null,
    /** The ids of the share links that they hold. */
    readonly shares: readonly string[],
    readonly principals: ReadonlySet<Principal>,
    private readonly guardAt: (number: number) => Guard,
    guardCount: number,
  ) {
    this.#answers = new Uint8Array(guardCount);
  }

  passes(guard: number): boolean {
    if ((this.#answers[guard] ?? UNKNOWN) === UNKNOWN) {
      this.#answers[guard] = admits(this.guardAt(guard), this.principals) ? ADMITTED : REFUSED;
    }
    return this.#answers[guard] === ADMITTED;
  }
}
