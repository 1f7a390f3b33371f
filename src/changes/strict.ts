// Turning `strict` on, with the keys and blocks that a wiki already uses.

import { groupBy } from "../base/collections.js";
import { Report } from "../base/diagnostic.js";
import { required } from "../base/invariant.js";
import type { FilePath } from "../base/paths.js";
import { globFor } from "../model/glob.js";
import type { Source } from "../model/source.js";
import { foldKey } from "../model/yaml.js";
import type { YamlPath } from "../model/yaml-editor.js";
import { looksLikeRestriction } from "../wiki/strays/phrases.js";
import type { Stray } from "../wiki/strays/stray.js";
import { readBodies, readOutline } from "../wiki/wiki.js";
import type { FileChanges } from "./file-changes.js";
import { overlayOf, YamlFile } from "./yaml-file.js";

/** What a wiki uses and `strict` has not been told of. `ignore` are the YAML files of other tools. */
export type StrictLists = { readonly keys: string[]; readonly blocks: string[]; readonly ignore: FilePath[] };

const COMMENT =
  "# The build stops at any other front matter key or block, so that a mistyped rule cannot publish a page.";

/** It never lists a name that looks like a restriction, so the wiki may not build afterwards. */
export function turnOnStrict(source: Source): FileChanges & StrictLists & { readonly wasOn: boolean } {
  const outline = readOutline(source, new Report());
  const { settings, listing } = outline;
  const strict = settings.strict ?? { keys: new Set<string>(), blocks: new Set<string>() };
  const strays = readBodies({ ...outline, settings: { ...settings, strict } }, new Report()).strays.map(
    ([, stray]) => stray,
  );
  const [keys, blocks] = [harmlessNames(strays, "keys"), harmlessNames(strays, "blocks")];
  const ignore = strays.flatMap(({ code, at }) => (code === "unlisted-file" ? at.file : []));

  const file = new YamlFile(source, required(listing.settings[0], "the wiki's settings"));
  addToList(file, file.field([], "ignore"), ignore.map(globFor));
  const setting = file.field([], "strict");
  if (file.keys(setting).length === 0)
    file.set(
      setting,
      new Map([
        ["keys", keys],
        ["blocks", blocks],
      ]),
    );
  else {
    addToList(file, file.field(setting, "keys"), keys);
    addToList(file, file.field(setting, "blocks"), blocks);
  }
  if (!settings.fields.strict) file.commentAbove("strict", COMMENT);
  return { files: overlayOf(file), keys, blocks, ignore, wasOn: settings.strict !== null };
}

/** A name with a label among its values, as in `status: draft`, is listed, since its values are checked anyway. */
function harmlessNames(strays: readonly Stray[], list: "keys" | "blocks"): string[] {
  const named = strays.flatMap(({ kind, name }) => (name?.list === list ? [{ kind, text: name.text }] : []));
  return [...groupBy(named, ({ text }) => foldKey(text)).values()]
    .filter((uses) => uses.some(({ kind }) => kind === "unlisted"))
    .filter((uses) => uses.every(({ kind }) => ["unlisted", "label", "hint"].includes(kind)))
    .map(([{ text }]) => text)
    .filter((text) => !looksLikeRestriction(text))
    .sort((a, b) => a.localeCompare(b, "en"));
}

function addToList(file: YamlFile, path: YamlPath, items: readonly string[]): void {
  if (items.length === 0) return;
  const list = file.get(path);
  if (Array.isArray(list)) file.addItems(path, items);
  else file.set(path, typeof list === "string" && list !== "" ? [list, ...items] : items);
}
