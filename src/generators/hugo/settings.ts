// Hugo's settings, as a build for production sees them.

import { type Report, startOf } from "../../base/diagnostic.js";
import { baseName, type FilePath, inFolder } from "../../base/paths.js";
import type { Source } from "../../model/source.js";
import { type Field, foldKey } from "../../model/yaml.js";
import { laidOver } from "../common/inherited.js";
import { fieldsOf, findFile, readDataFile, readSettingsFile } from "../common/settings-file.js";
import { filesBelow } from "../common/site-files.js";

const namesFor = (stem: string): string[] => ["toml", "yaml", "yml", "json"].map((extension) => `${stem}.${extension}`);

export const ENVIRONMENT = "production";

/** `config.toml` is many tools' name, so it counts only beside what else a Hugo site has. */
export function holdsSettings(repository: Source, folder: FilePath): boolean {
  const has = (...names: string[]): boolean => findFile(repository, folder, names) !== undefined;
  // A theme has settings too, and no pages.
  if (has("theme.toml") && !has("content")) return false;
  if (has(...namesFor("hugo"), "config/_default")) return true;
  // Zola has config.toml and content/ too, but keeps its layouts in templates/.
  return has(...namesFor("config")) && has("content") && (has("archetypes", "layouts") || !has("templates"));
}

export function isSettingsFile(file: FilePath): boolean {
  return /(^|\/)(hugo|config|config\/(_default|production)\/.+)\.(toml|ya?ml|json)$/i.test(file);
}

export function readSettings(repository: Source, folder: FilePath, report: Report): readonly Field[] {
  const root = findFile(repository, folder, [...namesFor("hugo"), ...namesFor("config")]);
  const parts = ["_default", ENVIRONMENT].flatMap((name) =>
    filesBelow(repository, inFolder(folder, `config/${name}`))
      .filter(isSettingsFile)
      .sort(),
  );
  if (root === undefined && parts.length === 0) {
    const fix = "under `site` in gatefold.yml, name the folder that holds hugo.toml";
    report.error(
      startOf(inFolder(folder, "hugo.toml")),
      "missing-settings",
      "Hugo's settings are not here, so what they hide is not known",
      fix,
    );
  }
  const top = root === undefined ? [] : fieldsOf(readSettingsFile(repository, root, report).value);
  return laidOver(
    top,
    parts.flatMap((file) => readPart(repository, file, report)),
  );
}

/**
 * A file in the `config` folder holds the key that it is named after. `menus.de.toml` is `languages.de.menus`, and so for
 * `params`. Any other name with a language, such as `languages.de.toml`, is `languages.de` itself.
 */
function readPart(repository: Source, file: FilePath, report: Report): readonly Field[] {
  const [key = "", language] = baseName(file).toLowerCase().split(".").slice(0, -1);
  if (language === undefined && /^(hugo|config)$/.test(key))
    return fieldsOf(readSettingsFile(repository, file, report).value);
  const whole = readDataFile(repository, file, report);
  if (!whole) return [];
  const [first, second] = fieldsOf(whole);
  const at = startOf(file);
  const field = first && !second && foldKey(first.key) === key ? first : { key, at, value: whole };
  const under = (outer: string, inner: Field): Field => ({
    key: outer,
    at,
    value: { kind: "map", at, fields: [inner] },
  });
  if (language === undefined) return [field];
  const isPart = /^(menus?|params)$/.test(key);
  return [under("languages", isPart ? under(language, field) : { key: language, at, value: whole })];
}
