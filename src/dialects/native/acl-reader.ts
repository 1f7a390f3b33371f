import type { Origin } from "../../acl/guard.js";
import { isRight, RIGHTS, type Right } from "../../acl/rights.js";
import type { Place } from "../../base/diagnostic.js";
import { quote, type Report } from "../../base/diagnostic.js";
import { foldName } from "../../base/names.js";
import { didYouMean } from "../../base/suggest.js";
import { isAlways } from "../../base/time-window.js";
import { describeWindow } from "../../base/when.js";
import { fieldIn, hasValue, mapOf, recordOf, reportRepeat } from "../../model/fields.js";
import { type Mount, mountOf } from "../../model/mount.js";
import { type PathMap, placeInRepository, SAME_PATHS } from "../../model/path-map.js";
import { SCHEDULE_KEYS } from "../../model/schedule.js";
import { type TimedWord, timedNamesOf } from "../../model/time-fields.js";
import { type Field, foldKey } from "../../model/yaml.js";
import type { PrincipalNames } from "../common/principal-names.js";
import { type Acl, builtIn, type Declaration, type Term } from "./compile.js";

export const NO_ACL: Acl = { allow: {}, deny: {} };

const BUILT_IN: ReadonlyMap<string, Acl> = new Map([
  ["public", { allow: { read: builtIn("public: everyone reads", "everyone") }, deny: {} }],
  ["internal", { allow: { read: builtIn("internal: signed-in reads", "signed-in") }, deny: {} }],
  [
    "draft",
    { allow: { read: builtIn("draft: owner only", "owner"), write: builtIn("draft: owner only", "owner") }, deny: {} },
  ],
]);

/** Reads the three forms of a native ACL: a map of rights, a list of readers, or a name. */
export class AclReader {
  /** Each name that has dates, in the ACLs read so far. */
  readonly timedEntries: TimedWord[] = [];
  readonly #named = new Map(BUILT_IN);
  /** The definitions that no rule has named so far, by folded name. */
  readonly #unused = new Map<string, Field>();

  constructor(
    acls: Field | undefined,
    private readonly names: PrincipalNames,
    private readonly zone: string,
    private readonly report: Report,
    private readonly mounts: readonly Mount[] = [],
    private readonly paths: PathMap = SAME_PATHS,
  ) {
    const defined = new Map<string, Field>();
    for (const field of mapOf(acls, report)) {
      const name = foldName(field.key);
      const earlier = defined.get(name);
      if (earlier) reportRepeat(field, earlier.at, report);
      else if (BUILT_IN.has(name)) {
        report.error(field.at, "bad-name", `the ACL ${quote(field.key)} is built in`, "choose another name");
      } else this.#named.set(name, this.read(field));
      defined.set(name, field);
      this.#unused.set(name, field);
    }
  }

  read(field: Field): Acl {
    const { value } = field;
    if (!hasValue(field, this.report)) return NO_ACL;
    if (value.kind === "text") return this.named(value.text, field);
    if (value.kind === "list") return { allow: { read: this.#declaration(field, "read", false) }, deny: {} };
    if (value.kind === "map" && value.fields.length === 0) {
      this.report.error(field.at, "no-value", "this ACL is empty", "write `read: [a-group]` in it, or remove it");
    }
    const nested = fieldIn(field, "acl");
    if (nested) {
      const fix = "remove this key, and move what is under it to its place, as in `read: [a-group]`";
      this.report.error(nested.at, "unknown-right", 'an ACL holds rights, and not another "acl"', fix);
      return NO_ACL;
    }
    const { deny, ...allow } = recordOf(field, [...RIGHTS, "deny"], "right", this.report);
    return { allow: this.#declarations(allow, false), deny: this.#denies(deny) };
  }

  /** A built-in ACL has no place of its own, so its rules point at the line that uses it. */
  named(name: string, { key, at, value }: Field): Acl {
    const folded = foldName(name.trim());
    const acl = this.#named.get(folded);
    this.#unused.delete(folded);
    if (!acl) {
      const isList = name.split(",").every((word) => this.names.has(word.trim()));
      const fix = isList
        ? `did you mean the list \`[${name}]\`?`
        : didYouMean(
            folded === "private" ? "draft" : name,
            this.#named.keys(),
            "define it under `acls` in gatefold.yml",
          );
      this.report.error(at, "unknown-acl", `there is no named ACL called ${quote(name)}`, fix);
      return NO_ACL;
    }
    if (!BUILT_IN.has(folded) && mountOf(this.mounts, at.file)) {
      const cause = `${quote(name)} is defined outside this mount, by people who may not read it`;
      this.report.error(at, "outer-rule", cause, "write the rule out here, like `acl: {read: [hr]}`");
    }
    if (!BUILT_IN.has(folded)) return acl;
    const scheduled = SCHEDULE_KEYS.includes(foldKey(key)) && value.kind === "text" ? `, by ${key}: ${value.text}` : "";
    const placed = Object.entries(acl.allow).map(([right, { terms, origin }]): [string, Declaration] => {
      const here = this.#origin(at, origin.text + scheduled);
      return [right, { origin: here, terms: terms.map((term) => ({ ...term, origin: here })) }];
    });
    return { allow: Object.fromEntries(placed), deny: {} };
  }

  /**
   * Call it once every rule is read. `acls:` for `acl:` or `paths:` is valid YAML, and defines names that nothing uses.
   * `isPath` tells whether a name is that of a page or a folder.
   */
  reportMisplaced(isPath: (name: string) => boolean): void {
    for (const [name, { key, at }] of this.#unused) {
      const isRule = isRight(name) || /^(deny|acl|default|site|all)$/.test(name);
      const cause = `this defines an ACL called ${quote(key)}, which nothing uses, so it restricts nothing`;
      if (isRule) this.report.error(at, "unused-acl", cause, "for the site's rule, write `acl:` in place of `acls:`");
      const fix = "for a rule on pages, write it under `paths:`; otherwise use it, as in `acl: NAME`, or remove it";
      if (!isRule && /[/*]/.test(name)) this.report.error(at, "unused-acl", cause, fix);
      else if (!isRule && isPath(name)) this.report.warn(at, "unused-acl", cause, fix);
    }
  }

  #origin(at: Place, text: string): Origin {
    return { at: placeInRepository(at, this.paths), text };
  }

  #denies(field: Field | undefined): Acl["deny"] {
    if (!field) return {};
    // As with `acl` itself, a bare list means `read`.
    const isMapOfRights = field.value.kind === "map" && !fieldIn(field, "name");
    const fields = isMapOfRights ? recordOf(field, RIGHTS, "right", this.report) : { read: field };
    return this.#declarations(fields, true);
  }

  #declarations(fields: Partial<Record<Right, Field>>, denying: boolean): Acl["allow"] {
    return Object.fromEntries(
      Object.entries(fields).map(([right, field]) => [right, this.#declaration(field, right, denying)]),
    );
  }

  #declaration(field: Field, right: string, denying: boolean): Declaration {
    const words = timedNamesOf(field, this.zone, this.report);
    for (const word of words) if (!isAlways(word.window)) this.timedEntries.push(word);
    const spelt = words.map(({ text, window }) => `${text} ${describeWindow(window, this.zone)}`.trim());
    const text = `${denying ? "deny " : ""}${right}: ${spelt.join(", ") || "nobody"}`;
    const terms = words.flatMap((word): Term[] => {
      const folded = foldName(word.text);
      const who = folded === "owner" || (folded === "inherit" && !denying) ? folded : this.names.resolve(word);
      if (who === "inherit" && !isAlways(word.window)) {
        this.report.error(
          word.at,
          "misplaced-principal",
          '"inherit" cannot have dates',
          "give them to users or groups",
        );
      }
      return who === null ? [] : [{ who, window: word.window, origin: this.#origin(word.at, text) }];
    });
    return { terms, origin: this.#origin(field.at, text) };
  }
}
