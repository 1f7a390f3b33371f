// The plugin encryptcontent, which puts pages behind passwords. Gatefold has none for a page, so each stops the build.

import { quote, type Report } from "../../base/diagnostic.js";
import type { Field } from "../../model/yaml.js";
import { plainText, readSettingsFile, settingAt } from "../common/settings-file.js";
import type { Docs } from "./docs.js";
import { named } from "./plugins.js";
import { yamlFileSetting } from "./settings.js";

/** Gives the key that puts a page behind a password, after an error. */
export function readPasswords(
  { repository, top, plugins }: Docs,
  report: Report,
): (fields: readonly Field[], report: Report) => Field | undefined {
  const encrypting = named(plugins, "encryptcontent");
  for (const plugin of encrypting) {
    const file = yamlFileSetting(repository, settingAt(plugin, "password_file"), top, report);
    const inventory =
      file === undefined ? settingAt(plugin, "password_inventory") : readSettingsFile(repository, file, report);
    const global = settingAt(plugin, "global_password") ?? settingAt(inventory, "_global");
    if (global) reportPassword(global, "every page", "in gatefold.yml", report);
  }
  return (fields, pageReport) => {
    const keys = encrypting.length > 0 ? ["password", "level"] : [];
    const field = keys.map((key) => settingAt(fields, key)).find((each) => each && plainText(each) !== "");
    if (field) reportPassword(field, "the page", "in its front matter", pageReport);
    return field;
  };
}

function reportPassword({ key, at }: Field, what: string, where: string, report: Report): void {
  const cause = `${quote(key)} puts ${what} behind a password, and Gatefold does not ask for it`;
  report.error(
    at,
    "page-password",
    cause,
    `name the readers ${where}, as in \`acl: {read: [staff]}\`, and then remove this key`,
  );
}
