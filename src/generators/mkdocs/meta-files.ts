// Material's `.meta.yml`, whose keys are the defaults of the pages in its folder and below.

import type { Report } from "../../base/diagnostic.js";
import { baseName, folderOf, inFolder } from "../../base/paths.js";
import type { Field } from "../../model/yaml.js";
import { laidOver } from "../common/inherited.js";
import { fieldsOf, literalList, readSettingsFile, settingAt } from "../common/settings-file.js";
import { reportInheritedRules } from "../common/unread-keys.js";
import type { Docs } from "./docs.js";
import { named } from "./plugins.js";
import { isYamlFile } from "./settings.js";

/** Gives a page's keys, laid over its defaults. They count even without the plugin, since `draft` there is meant to hide. */
export function readMetaFiles(
  { repository, folder, paths, plugins }: Docs,
  report: Report,
): (path: string, own: readonly Field[]) => readonly Field[] {
  const [custom] = named(plugins, "meta").flatMap((plugin) => literalList(settingAt(plugin, "meta_file"), report));
  if (custom && !isYamlFile(inFolder(folder, custom.text))) {
    report.error(
      custom.at,
      "missing-settings",
      "Gatefold reads such files only if their name ends in .yml",
      "rename them",
    );
    return (_, own) => own;
  }
  const metas = paths
    .filter((path) => (custom ? baseName(path) === custom.text : /^\.meta\.ya?ml$/.test(baseName(path))))
    .map((path) => ({
      prefix: folderOf(path),
      fields: fieldsOf(readSettingsFile(repository, inFolder(folder, path), report).value),
    }))
    .sort((a, b) => a.prefix.length - b.prefix.length);
  for (const { fields } of metas) reportInheritedRules(fields, ["draft"], "in this file", report);
  // Material compares the start of the path, so `drafts/.meta.yml` also reaches `drafts-old/`.
  return (path, own) =>
    laidOver(
      metas.flatMap(({ prefix, fields }) => (path.startsWith(prefix) ? fields : [])),
      own,
    );
}
