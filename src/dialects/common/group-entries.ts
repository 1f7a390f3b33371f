import type { Principal } from "../../acl/membership.js";
import { timed } from "../../acl/timed.js";
import type { Report } from "../../base/diagnostic.js";
import { isAlways } from "../../base/time-window.js";
import type { Word } from "../../model/fields.js";
import { type TimedWord, timedNamesOf } from "../../model/time-fields.js";
import { type Field, parseYaml } from "../../model/yaml.js";

type Resolve = (word: Word) => Principal | null;

/** Reads the entries of one group. One with dates is written the same way in every dialect. */
export class GroupEntries {
  /** Those read so far that have dates. */
  readonly timed: TimedWord[] = [];

  constructor(
    private readonly zone: string,
    private readonly report: Report,
  ) {}

  inField(field: Field | undefined, resolve: Resolve): Principal[] {
    return timedNamesOf(field, this.zone, this.report).flatMap((word) => {
      if (!isAlways(word.window)) this.timed.push(word);
      const who = resolve(word);
      return (who && timed(who, word.window)) ?? [];
    });
  }

  /** For a group that is a page: a name, or `{name: carl, until: 2027-01-31}`. */
  inText(word: Word, resolve: Resolve): Principal[] {
    if (!/^\{.*\b(name|from|until) *:/is.test(word.text)) return [resolve(word) ?? []].flat();
    const value = parseYaml(word.text, word.at, this.report);
    return value ? this.inField({ key: "members", at: word.at, value }, resolve) : [];
  }
}
