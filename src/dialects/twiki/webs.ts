import type { Right } from "../../acl/rights.js";
import { quote, startOf } from "../../base/diagnostic.js";
import type { FilePath, PageName, PathKey } from "../../base/paths.js";
import { baseName, folderOf, foldersAbove, foldPath, inFolder, pageName } from "../../base/paths.js";
import { didYouMean } from "../../base/suggest.js";
import { isFolderRulesPage } from "../../model/dialect.js";
import { fileField } from "../../model/fields.js";
import type { Page } from "../../model/page.js";
import { unwrittenPageIn } from "../../model/page.js";
import type { FolderRenameRights } from "../../model/write-policy.js";
import { readYaml } from "../../model/yaml.js";
import type { EngineInput } from "../common/engine.js";
import { inheritWeb, NO_WEB, type TwikiList, WEB_SETTINGS, type Web } from "./compile.js";
import { ACCESS_SETTINGS, resemblesAccessSetting, WEB_KEYS } from "./set-lines.js";
import {
  firstPlace,
  readSettingMap,
  toLists,
  WEB_PREFERENCES,
  type WrittenSetting,
  type WrittenSettings,
} from "./settings-reader.js";

/** The settings in force in each folder. A web that sets nothing shares the object of the web above it. */
export class Webs {
  readonly #own = new Map<PathKey, Web>();
  readonly #inForce = new Map<PathKey, Web>();
  readonly #folders: ReadonlySet<PathKey>;

  constructor(
    private readonly input: EngineInput,
    bodies: ReadonlyMap<Page, WrittenSettings>,
    private readonly convert: (setting: WrittenSetting) => TwikiList,
  ) {
    const { source, listing, settings, report } = input;
    for (const file of listing.acl) {
      const value = readYaml(source, file, report);
      if (value?.kind === "empty") {
        report.error(startOf(file), "no-value", "this file is empty", "write `ALLOWWEBVIEW: SomeGroup`, or remove it");
      }
      this.#add(file, readSettingMap(fileField(value, file, report), WEB_KEYS, report));
    }
    for (const [page, written] of bodies) {
      const at = isFolderRulesPage(page, settings.dialect) ? firstPlace(written, WEB_KEYS) : undefined;
      if (at && this.#own.has(foldPath(folderOf(page.file)))) {
        report.error(at, "two-forms", "this web has an _acl.yml too", "keep the web's settings in one of the two");
      } else if (at) this.#add(page.file, written);
    }
    const folders = new Set([...listing.page, ...listing.attachment].flatMap(foldersAbove));
    this.#folders = new Set([...folders].map(foldPath));
    for (const folder of folders) this.#checkPreferencesAreRead(folder);
    for (const [folder, own] of this.#own) this.#warnOfFinal(own, this.inForce(folder));
  }

  exists(folder: PageName): boolean {
    return this.#folders.has(foldPath(folder)) || this.#own.has(foldPath(folder));
  }

  inForce(folder: FilePath | PageName | PathKey): Web {
    const key = foldPath(folder);
    const known = this.#inForce.get(key);
    if (known) return known;
    const above = key === "" ? NO_WEB : this.inForce(folderOf(key));
    const own = this.#own.get(key);
    if (!own) return above;
    const web = inheritWeb(above, own);
    this.#inForce.set(key, web);
    return web;
  }

  #add(file: FilePath, written: WrittenSettings): void {
    const items = written.get("FINALPREFERENCES")?.items ?? [];
    // The list may also name preferences that have nothing to do with access.
    for (const { text, at } of items) {
      if (!resemblesAccessSetting(text) || /^[A-Z]+MANAGE$/.test(text) || ACCESS_SETTINGS.includes(text)) continue;
      const fix = didYouMean(text, WEB_SETTINGS, "remove it");
      this.input.malformed(at, "unknown-setting", `there is no access setting called ${quote(text)}`, fix);
    }
    this.#own.set(foldPath(folderOf(file)), {
      lists: toLists(written, WEB_SETTINGS, this.convert),
      final: WEB_SETTINGS.filter((name) => items.some(({ text }) => text === name)),
    });
  }

  /** A web whose preferences were left out, by `ignore` say, would be open to the world. */
  #checkPreferencesAreRead(folder: FilePath): void {
    const { source, index, report } = this.input;
    if (index.get(pageName(inFolder(folder, WEB_PREFERENCES)))) return;
    for (const { name, kind } of source.list(folder)) {
      const file = inFolder(folder, name);
      if (kind === "folder" || !/^WebPreferences(\.(md|markdown|txt))?$/i.test(baseName(file))) continue;
      const fix =
        "make it a plain WebPreferences.md that `ignore` does not match; to hide it, write `draft: true` in it";
      report.error(startOf(file), "unread-preferences", "this file is not read, so its web has lost its rules", fix);
    }
  }

  #warnOfFinal(own: Web, inForce: Web): void {
    for (const name of WEB_SETTINGS) {
      const list = own.lists[name];
      if (!list?.origin.at || list.empty || inForce.lists[name] === list) continue;
      const cause = `${name} has no effect here, because a web above makes it final`;
      this.input.report.warn(list.origin.at, "final-setting", cause, "remove it, or take it out of FINALPREFERENCES");
    }
  }
}

/** Renaming a web takes RENAME on it. Unless both names are at the top, it takes CHANGE on the parents too. */
export function rightsToRenameWeb(from: FilePath, to: FilePath): FolderRenameRights {
  const on = (web: FilePath, right: Right) => ({ right, on: unwrittenPageIn(web) });
  const [leavesWeb, entersWeb] = [folderOf(from) !== "", folderOf(to) !== ""];
  return {
    doing: "renaming this web",
    needs: [
      on(from, "rename"),
      ...(leavesWeb ? [on(folderOf(from), "write")] : []),
      ...(leavesWeb || entersWeb ? [on(to, "create")] : []),
    ],
  };
}
