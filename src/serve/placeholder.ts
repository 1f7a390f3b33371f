import { Report } from "../base/diagnostic.js";
import { filePath } from "../base/paths.js";
import { SETTINGS_FILE } from "../model/file-roles.js";
import { NO_HISTORY } from "../model/git-history.js";
import { fileOf, treeSource } from "../model/tree.js";
import type { BuildInput } from "../publish/input.js";
import { folderSource } from "../system/folder-source.js";
import { readSettings } from "../wiki/settings.js";

const HOME = "---\ntitle: This wiki has errors\n---\nMend them, and it appears here as soon as you save.\n";

/** What `dev` serves until a wiki first builds. It has that wiki's address, and none of its text. */
export function placeholderInput(folder: string): BuildInput {
  const { title, origin, basePath } = readSettings(folderSource(folder), new Report());
  const settings = JSON.stringify({ title, acl: { read: "everyone" }, ...(origin && { url: origin + basePath }) });
  const texts = [
    [SETTINGS_FILE, settings],
    [filePath("Home.md"), HOME],
  ] as const;
  const source = treeSource(new Map(texts.map(([path, text]) => [path, fileOf(new TextEncoder().encode(text))])));
  return { source, history: async () => NO_HISTORY, revision: () => null };
}
