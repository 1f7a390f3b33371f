// Another tool's settings, read as data.

import { type Place, quote, type Report, startOf } from "../../base/diagnostic.js";
import { baseName, type FilePath, filePath, folderOf, inFolder, normalisePath } from "../../base/paths.js";
import { fileField, listOf, type Word } from "../../model/fields.js";
import { LIMITS } from "../../model/limits.js";
import { listOrNone } from "../../model/mount.js";
import type { Source } from "../../model/source.js";
import { readText } from "../../model/text.js";
import { parseToml } from "../../model/toml.js";
import { type Field, foldKey, parseYaml, type Value } from "../../model/yaml.js";

/** A YAML, JSON or TOML file as one field, whose value is a map. After an error that map is empty. */
export function readSettingsFile(repository: Source, file: FilePath, report: Report): Field {
  return fileField(readDataFile(repository, file, report), file, report);
}

/** Null after an error. */
export function readDataFile(repository: Source, file: FilePath, report: Report): Value | null {
  // GitBook's own examples hold zero-width spaces, and so do the files that were copied from them.
  const text = readText(repository, file, LIMITS.settingsBytes, report)?.replaceAll("\u200b", "");
  if (text === undefined) return null;
  const start = startOf(file);
  return /\.toml$/i.test(file) ? parseToml(text, start, report) : parseYaml(text, start, report, "other-tool");
}

export function exists(repository: Source, path: FilePath): boolean {
  return path === "" || listOrNone(repository, folderOf(path)).some(({ name }) => name === baseName(path));
}

/** The first of these names that the folder holds. */
export function findFile(repository: Source, folder: FilePath, names: readonly string[]): FilePath | undefined {
  return names.map((name) => inFolder(folder, name)).find((path) => exists(repository, path));
}

/** A map's fields, and none for anything else. */
export function fieldsOf(value: Value | undefined): readonly Field[] {
  return value?.kind === "map" ? value.fields : [];
}

/** A list's items. Anything else but an empty value counts as a list of one. */
export function itemsOf(value: Value | undefined): readonly Value[] {
  if (!value || value.kind === "empty") return [];
  return value.kind === "list" ? value.items : [value];
}

/**
 * The field at the end of a path of keys, in any letter case, unless its value is empty. A computed value on the way is
 * returned in its place, since it may hold the rest.
 */
export function settingAt(from: Field | readonly Field[] | undefined, ...keys: readonly string[]): Field | undefined {
  const [key = "", ...rest] = keys;
  if (from && "value" in from && from.value.kind === "text" && from.value.computed) return from;
  const fields = from && "value" in from ? fieldsOf(from.value) : (from ?? []);
  const folded = foldKey(key);
  const field = fields.findLast((each) => foldKey(each.key) === folded);
  if (rest.length > 0) return settingAt(field, ...rest);
  return field?.value.kind === "empty" ? undefined : field;
}

/** The text of a value that is written out, for what has no bearing on access. */
export function plainText(field: Pick<Field, "value"> | undefined): string | undefined {
  return field?.value.kind === "text" && !field.value.computed ? field.value.text : undefined;
}

/** The same, or else what a computed value falls back on. */
export function usualText(field: Pick<Field, "value"> | undefined): string | undefined {
  return plainText(field) ?? (field?.value.kind === "text" ? field.value.fallback : undefined);
}

/** Each text in a map and in the maps below it, by its dotted name after `prefix`. */
export function constantsOf(prefix: string, fields: readonly Field[]): Record<string, string> {
  const entriesOf = (start: string, inner: readonly Field[]): [string, string][] =>
    inner.flatMap((field) => {
      const text = plainText(field);
      return text === undefined
        ? entriesOf(`${start}${field.key}.`, fieldsOf(field.value))
        : [[start + field.key, text]];
    });
  return Object.fromEntries(entriesOf(prefix, fields));
}

/** Where a value, or a part of it, is computed. */
export function computedIn(value: Value): Place | undefined {
  if (value.kind === "text") return value.computed && value.at;
  const parts = value.kind === "map" ? value.fields.map((field) => field.value) : itemsOf(value);
  return parts.map(computedIn).find((at) => at !== undefined);
}

/** A setting that says what is published. If it is computed, that is an error, and the result is undefined. */
export function literalSetting(field: Field | undefined, report: Report): Field | undefined {
  const at = field && computedIn(field.value);
  if (!field || !at) return field;
  const cause = `${quote(field.key)} says what is published, and its value is computed, which Gatefold does not do`;
  report.error(at, "computed-setting", cause, "write the value out");
  return undefined;
}

/** The texts of a setting that says what is published. */
export function literalList(field: Field | undefined, report: Report): Word[] {
  return listOf(literalSetting(field, report), report);
}

/** The file or folder that a setting names, from `folder`. Undefined without the setting, and after an error. */
export function pathSetting(field: Field | undefined, folder: FilePath, report: Report): FilePath | undefined {
  const [word] = literalList(field, report);
  if (!field || !word) return undefined;
  const path = /^(\/|[a-z]:)/i.test(word.text) ? null : pathFrom(folder, word.text);
  if (path !== null) return path;
  const cause = `${quote(field.key)} names ${quote(word.text)}, which lies outside the repository`;
  report.error(
    word.at,
    "outside-repository",
    cause,
    "name something below the folder of gatefold.yml, by a relative path",
  );
  return undefined;
}

/** A path as a tool's file spells it, from `folder`. Null if it leaves the repository. */
export function pathFrom(folder: FilePath, written: string): FilePath | null {
  return normalisePath(filePath(`${folder}/${written.replaceAll("\\", "/")}`));
}

/** One warning for all of a site's programs that Gatefold does not know. `noun` is plural: "plugins". */
export function warnOfPrograms(noun: string, programs: readonly Word[], report: Report): void {
  const [first] = programs;
  if (!first) return;
  const names = [...new Set(programs.map(({ text }) => quote(text)))].join(", ");
  const cause = `Gatefold does not run these ${noun}, so it publishes anything that they would hide: ${names}`;
  const fix = "if one of them hides pages, list those under `ignore` in gatefold.yml, or give them an `acl`";
  report.warn(first.at, "program-not-run", cause, fix);
}
