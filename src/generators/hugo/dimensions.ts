// Hugo builds a site for each language, version and role. Gatefold publishes every language that is on, in the default
// version and role.

import { memoize } from "../../base/collections.js";
import type { Report } from "../../base/diagnostic.js";
import { booleanOf } from "../../model/fields.js";
import { type Field, foldKey } from "../../model/yaml.js";
import { laidOver } from "../common/inherited.js";
import { fieldsOf, itemsOf, literalList, plainText, settingAt } from "../common/settings-file.js";
import { wildcardMatcher } from "../common/wildcards.js";

export class Dimensions {
  readonly defaultLanguage: string;
  /** The default first. */
  readonly languages: readonly string[];
  readonly version: string;
  /** A page must be for each of these: the default role, and guests if there are any. */
  readonly roles: readonly string[];
  readonly #disabled: ReadonlySet<string>;

  /** With a language's own settings laid over them. */
  readonly settingsFor = memoize((language: string): readonly Field[] =>
    laidOver(this.settings, fieldsOf(settingAt(this.settings, "languages", language)?.value)),
  );

  constructor(
    private readonly settings: readonly Field[],
    report: Report,
  ) {
    const languages = fieldsOf(settingAt(settings, "languages")?.value).filter(({ value }) => value.kind !== "text");
    const listed = literalList(settingAt(settings, "disableLanguages"), report).flatMap(({ text }) =>
      text.split(/[\s,]+/),
    );
    this.defaultLanguage = this.#defaultOf("Language", "languages", "en");
    this.languages = [
      ...new Set([this.defaultLanguage, ...[...languages.map(({ key }) => key), ...listed].map(foldKey)]),
    ];
    this.#disabled = new Set(
      [...listed, ...languages.filter((each) => isOn(settingAt(each, "disabled"))).map(({ key }) => key)].map(foldKey),
    );
    this.version = this.#defaultOf("Version", "versions", "v1.0.0");
    const guests = settingAt(settings, "roles", "guest") ? ["guest"] : [];
    this.roles = [this.#defaultOf("Role", "roles", "guest"), ...guests];
  }

  #defaultOf(noun: string, key: string, usual: string): string {
    const weightOf = (field: Field): number => Number(plainText(settingAt(field, "weight"))) || Number.MAX_SAFE_INTEGER;
    // Of versions with the same weight the latest comes first.
    const byName = (a: Field, b: Field): number =>
      a.key.localeCompare(b.key, "en", { numeric: true }) * (key === "versions" ? -1 : 1);
    const defined = fieldsOf(settingAt(this.settings, key)?.value).toSorted(
      (a, b) => weightOf(a) - weightOf(b) || byName(a, b),
    );
    const first = key !== "versions" && defined.some((field) => foldKey(field.key) === usual) ? usual : defined[0]?.key;
    return foldKey(plainText(settingAt(this.settings, `defaultContent${noun}`)) ?? first ?? usual);
  }

  isDisabled(language: string): boolean {
    return this.#disabled.has(language);
  }

  /** The languages that a mount, a page or a target names with `lang` or `sites`. Undefined if it names none. */
  languagesIn(fields: readonly Field[]): string[] | undefined {
    const field = settingAt(fields, "sites", "matrix", "languages") ?? settingAt(fields, "lang");
    return field && this.languages.filter(globSlice(field));
  }

  /** The key under `sites` that keeps a mount or a page to other versions or roles than ours. */
  limitIn(fields: readonly Field[]): Field | undefined {
    const [versions, roles] = ["versions", "roles"].map((key) => settingAt(fields, "sites", "matrix", key));
    if (versions && !globSlice(versions)(this.version)) return versions;
    return roles && !this.roles.every(globSlice(roles)) ? roles : undefined;
  }
}

export function isTrue(field: Field | undefined): boolean {
  return field !== undefined && booleanOf(field.value) === true;
}

/** Hugo takes a value that is no boolean for false. Where true hides, we take it for true. */
export function isOn(field: Field | undefined): boolean {
  return field !== undefined && booleanOf(field.value) !== false;
}

/** One glob or several, of which the first that matches decides. `! ` negates one. */
export function globSlice(field: Field): (text: string) => boolean {
  const globs = itemsOf(field.value).map((value) => {
    const text = plainText({ value }) ?? "";
    const admits = !text.startsWith("! ");
    return { admits, matches: wildcardMatcher(admits ? text : text.slice(2), "hugo") };
  });
  return (text) => globs.find(({ matches }) => matches(text))?.admits ?? !globs.some(({ admits }) => admits);
}
