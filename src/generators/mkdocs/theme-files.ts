// MkDocs serves the pictures and other files of `theme.custom_dir` as if they lay beside the pages.

import { type FilePath, pageExtensionOf } from "../../base/paths.js";
import { pathFrom, plainText, settingAt } from "../common/settings-file.js";
import { isPublishable } from "../common/site-files.js";
import { pathWithin } from "../common/site-paths.js";
import type { Docs } from "./docs.js";

/** `home` holds mkdocs.yml. Undefined for a folder that overlaps the pages', or from which Gatefold never publishes. */
export function themeFolderOf({ settings, top, folder }: Docs, home: FilePath): FilePath | undefined {
  const written = plainText(settingAt(settings, "theme", "custom_dir"));
  const theme = written && !written.startsWith("/") ? pathFrom(home, written) : null;
  if (!theme || !isPublishable(theme, top)) return undefined;
  return (pathWithin(folder, theme) ?? pathWithin(theme, folder)) === undefined && theme !== folder ? theme : undefined;
}

export function isCopiedFromTheme(path: string): boolean {
  return pageExtensionOf(path) === "" && !/^(\.|locales\/|mkdocs_theme\.yml$)|readme|\.(html|pyc?)$/i.test(path);
}
