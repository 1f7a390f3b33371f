import { quote, type Report } from "../../base/diagnostic.js";
import { type FilePath, folderOf } from "../../base/paths.js";
import type { Source } from "../../model/source.js";
import type { Field } from "../../model/yaml.js";
import { laidOver } from "../common/inherited.js";
import { exists, fieldsOf, pathSetting, readSettingsFile, settingAt } from "../common/settings-file.js";
import { reportMisspeltKeys, reportNestedKeys } from "../common/unread-keys.js";

export const SETTINGS_NAMES = ["mkdocs.yml", "mkdocs.yaml", ".config/mkdocs.yml", ".config/mkdocs.yaml"];

export const EXCLUDING_KEYS = ["exclude_docs", "draft_docs"];

const MAX_INHERITED = 20;

export function isYamlFile(file: string): boolean {
  return /\.ya?ml$/i.test(file);
}

/** mkdocs.yml, laid over what it inherits. */
export function readSettings(repository: Source, first: FilePath, report: Report): readonly Field[] {
  const read = (file: FilePath, depth: number): readonly Field[] => {
    const own = fieldsOf(readSettingsFile(repository, file, report).value);
    reportMisspeltKeys(own, [...EXCLUDING_KEYS, "docs_dir", "INHERIT"], report);
    reportNestedKeys(own, EXCLUDING_KEYS, report);
    const inherit = settingAt(own, "INHERIT");
    const parent = yamlFileSetting(repository, inherit, folderOf(file), report);
    if (!inherit || parent === undefined) return own;
    if (depth < MAX_INHERITED) return laidOver(read(parent, depth + 1), own);
    const cause = `the settings inherit from themselves, or from more than ${MAX_INHERITED} files`;
    report.error(inherit.at, "bad-inherit", cause, "remove one `INHERIT`");
    return own;
  };
  return read(first, 0);
}

/** The file of further settings that a setting names. Undefined without the setting, and after an error. */
export function yamlFileSetting(
  repository: Source,
  field: Field | undefined,
  folder: FilePath,
  report: Report,
): FilePath | undefined {
  const file = pathSetting(field, folder, report);
  if (!field || file === undefined || (isYamlFile(file) && exists(repository, file))) return file;
  const cause = `${quote(field.key)} names ${quote(file)}, which is missing or is no .yml file, so what it hides is not known`;
  report.error(field.at, "missing-settings", cause, "commit that file, with a name that ends in .yml");
  return undefined;
}
