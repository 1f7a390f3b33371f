import type { Tables } from "./tables.js";

/** A user's subjects. */
type Suspension = { readonly keys: readonly string[] };

/**
 * Those who were disabled in the browser, while the build that is being served still lets them in. A suspension has no
 * end of its own, since a deploy can be blocked for any time without anyone noticing.
 */
export class Suspensions {
  constructor(private readonly tables: Tables) {}

  add(subjects: readonly string[]): void {
    this.#store([...this.#all(), { keys: subjects }]);
  }

  covers(subjects: readonly string[]): boolean {
    return this.subjects().some((subject) => subjects.includes(subject));
  }

  subjects(): string[] {
    return this.#all().flatMap(({ keys }) => keys);
  }

  lift(subjects: readonly string[]): void {
    this.#store(this.#all().filter(({ keys }) => !keys.some((key) => subjects.includes(key))));
  }

  /** By the served build. */
  isDisabled(subjects: readonly string[]): boolean {
    return this.#disabled().some((subject) => subjects.includes(subject));
  }

  /** Takes the subjects that the served build disables, and lifts their suspensions. Returns those that are new. */
  noteDisabled(disabled: readonly string[]): string[] {
    const before = this.#disabled();
    if (JSON.stringify(before) === JSON.stringify(disabled)) return [];
    this.lift(disabled);
    this.tables.setMeta("disabled", JSON.stringify(disabled));
    const known = new Set(before);
    return disabled.filter((subject) => !known.has(subject));
  }

  #disabled(): string[] {
    return JSON.parse(String(this.tables.getMeta("disabled") ?? "[]"));
  }

  #all(): Suspension[] {
    return JSON.parse(String(this.tables.getMeta("suspended") ?? "[]"));
  }

  #store(suspensions: readonly Suspension[]): void {
    this.tables.setMeta("suspended", JSON.stringify(suspensions));
  }
}
