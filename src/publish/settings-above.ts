import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { type Diagnostic, startOf } from "../base/diagnostic.js";
import { SETTINGS_FILE } from "../model/file-roles.js";
import { shellWord } from "../system/shell.js";

/** A part of a wiki that is built alone has none of the rules and users above it. The search ends at the checkout's top. */
export function warningsOfSettingsAbove(input: string): Diagnostic[] {
  const settingsIn = (folder: string) =>
    ["gatefold.yml", "gatefold.yaml"].map((name) => join(folder, name)).find(existsSync);
  let folder = resolve(input);
  if (settingsIn(folder)) return [];
  while (!existsSync(join(folder, ".git")) && dirname(folder) !== folder) {
    folder = dirname(folder);
    const file = settingsIn(folder);
    if (file === undefined) continue;
    const cause = `this folder has no settings of its own, and ${relative(".", file)} is not read, nor any rule or user above here`;
    const fix = `to take the whole wiki, pass \`--input ${shellWord(relative(".", folder) || ".")}\``;
    return [{ ...startOf(SETTINGS_FILE), severity: "warning", code: "settings-above", cause, fix }];
  }
  return [];
}
