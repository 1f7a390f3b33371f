import type { Tables } from "./tables.js";

/** A user's subjects, and their stamp. */
type Suspension = { readonly keys: readonly string[] };

/**
 * Those who were disabled in the browser, while the build that is being served still lets them in. A suspension has no
 * end of its own, since a deploy can be blocked for any time without anyone noticing.
 */
export class Suspensions {
  constructor(private readonly tables: Tables) {}

  /** `stamp` is the user's in that build, by which their password is checked. */
  add(subjects: readonly string[], stamp: string): void {
    this.#store([...this.#all(), { keys: [...subjects, stamp] }]);
  }

  /** By a subject or a stamp. */
  covers(keys: readonly string[]): boolean {
    return this.#all().some((each) => each.keys.some((key) => keys.includes(key)));
  }

  lift(subjects: readonly string[]): void {
    this.#store(this.#all().filter(({ keys }) => !keys.some((key) => subjects.includes(key))));
  }

  #all(): Suspension[] {
    return JSON.parse(String(this.tables.getMeta("suspended") ?? "[]"));
  }

  #store(suspensions: readonly Suspension[]): void {
    this.tables.setMeta("suspended", JSON.stringify(suspensions));
  }
}
