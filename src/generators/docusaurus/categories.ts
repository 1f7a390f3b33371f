import { Report } from "../../base/diagnostic.js";
import { baseName, type FilePath } from "../../base/paths.js";
import type { FolderFacts } from "../../model/generator.js";
import type { Source } from "../../model/source.js";
import { findFile, plainText, readSettingsFile, settingAt } from "../common/settings-file.js";
import { orderOf, splitPrefix } from "./routes.js";

/** From its `_category_` file and its name. Neither hides anything, so a file that cannot be read is passed over. */
export function categoryFactsOf(repository: Source, folder: FilePath): FolderFacts {
  const file = findFile(repository, folder, ["_category_.json", "_category_.yml", "_category_.yaml"]);
  const category = file && readSettingsFile(repository, file, new Report());
  const name = baseName(folder);
  const { rest } = splitPrefix(name);
  const label = plainText(settingAt(category, "label")) ?? (rest === name ? undefined : rest);
  return { order: orderOf(settingAt(category, "position"), name), ...(label && { label }) };
}
