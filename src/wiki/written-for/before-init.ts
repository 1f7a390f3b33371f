import { SETTINGS_FILE, SETTINGS_FILE_PATTERN } from "../../model/file-roles.js";
import type { Settings } from "../../model/settings.js";
import { fileOf, type Tree } from "../../model/tree.js";

/**
 * A commit from before there was a gatefold.yml is read as a site for today's tool. Read as a plain wiki, it would have
 * other names for its pages, and would publish all that the tool hid.
 */
export function withToolOf({ generator, siteFolder }: Settings, tree: Tree): Tree {
  if (!generator || [...tree.keys()].some((path) => SETTINGS_FILE_PATTERN.test(path))) return tree;
  const text = JSON.stringify({ written_for: generator, site: siteFolder || "." });
  return new Map([...tree, [SETTINGS_FILE, fileOf(new TextEncoder().encode(text))]]);
}
