import { DAY_MS } from "../../src/base/time.js";
import type { Tables } from "./tables.js";

/** Time enough to mend a deploy that has failed. */
const SUSPENSION_MS = DAY_MS;

type Suspension = { readonly keys: readonly string[]; readonly until: number };

/** Those who were disabled in the browser, while the build that is being served still lets them in. */
export class Suspensions {
  constructor(private readonly tables: Tables) {}

  /** `stamp` is the user's in that build, by which their password is checked. */
  add(subjects: readonly string[], stamp: string, now: number): void {
    this.#store([...this.#current(now), { keys: [...subjects, stamp], until: now + SUSPENSION_MS }]);
  }

  /** By a subject or a stamp. */
  covers(keys: readonly string[], now: number): boolean {
    return this.#current(now).some((each) => each.keys.some((key) => keys.includes(key)));
  }

  lift(subjects: readonly string[], now: number): void {
    this.#store(this.#current(now).filter(({ keys }) => !keys.some((key) => subjects.includes(key))));
  }

  #current(now: number): Suspension[] {
    const stored: Suspension[] = JSON.parse(String(this.tables.getMeta("suspended") ?? "[]"));
    return stored.filter(({ until }) => until > now);
  }

  #store(suspensions: readonly Suspension[]): void {
    this.tables.setMeta("suspended", JSON.stringify(suspensions));
  }
}
