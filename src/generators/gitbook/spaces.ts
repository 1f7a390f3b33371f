// A GitBook site is one space, or those that docs.yaml lists.

import { quote, type Report, startOf } from "../../base/diagnostic.js";
import { type FilePath, inFolder } from "../../base/paths.js";
import { withinEdits } from "../../base/suggest.js";
import { booleanOf } from "../../model/fields.js";
import type { Exclusion, Redirect } from "../../model/generator.js";
import { listOrNone } from "../../model/mount.js";
import type { Source } from "../../model/source.js";
import type { Field, Value } from "../../model/yaml.js";
import {
  exists,
  fieldsOf,
  findFile,
  itemsOf,
  pathFrom,
  pathSetting,
  plainText,
  readSettingsFile,
  settingAt,
} from "../common/settings-file.js";
import { addressOf } from "../common/site-paths.js";
import { readSummary, type Summary } from "../common/summary.js";
import { reportMisspeltKeys } from "../common/unread-keys.js";

export type Space = Listed & {
  readonly root: FilePath;
  readonly readme: FilePath;
  readonly summaryFile: FilePath;
  /** Without one, every page is published. */
  readonly summary: Summary | undefined;
  readonly redirects: readonly Redirect[];
};

/** What docs.yaml says of a space. */
type Listed = {
  readonly label: string;
  readonly route: string;
  readonly isHidden?: boolean;
  readonly exclusion?: Exclusion | undefined;
};

export const SPACE_FILES = [".gitbook.yaml", ".gitbook.yml"];
export const SITE_FILES = ["gitbook-docs.yaml", "docs.yaml"];

/** The `site` of docs.yaml. Other tools have a file of that name too. */
export function readSiteFile(repository: Source, folder: FilePath, report: Report): Field | undefined {
  const file = findFile(repository, folder, SITE_FILES);
  const site = file && settingAt(readSettingsFile(repository, file, report), "site");
  return settingAt(site, "structure") && site;
}

export function listedSpaces(repository: Source, folder: FilePath, site: Field, report: Report): Space[] {
  const visit = (node: Value, outer: Listed): Space[] => {
    const fields = fieldsOf(node);
    const [type, title = "", path = ""] = ["type", "title", "path"].map((key) => plainText(settingAt(fields, key)));
    const [draft, hidden, isDefault] = ["draft", "hidden", "default"].map((key) => settingAt(fields, key));
    const isOn = (flag: Field | undefined): flag is Field => flag !== undefined && booleanOf(flag.value) !== false;
    const restriction = isOn(draft) ? draft : (settingAt(fields, "condition") ?? settingAt(fields, "if"));
    const isPlain = type === "section-group" || isOn(isDefault);
    const listed = {
      label: type === "space" && outer.label !== "" ? (isPlain ? outer.label : `${outer.label}: ${title}`) : title,
      route: addressOf(outer.route, isPlain ? "" : path),
      isHidden: outer.isHidden || isOn(hidden),
      exclusion:
        outer.exclusion ?? (restriction && { cause: `its space has \`${restriction.key}\``, at: restriction.at }),
    };
    const directory = pathSetting(settingAt(fields, "content", "directory"), folder, report);
    const below = itemsOf(settingAt(fields, "children")?.value).flatMap((child) => visit(child, listed));
    return directory === undefined ? below : [readSpace(repository, directory, listed, report), ...below];
  };
  return itemsOf(settingAt(site, "structure")?.value).flatMap((node) => visit(node, { label: "", route: "" }));
}

export function readSpace(repository: Source, folder: FilePath, listed: Listed, report: Report): Space {
  // GitBook's old command line has the same two keys in book.json.
  const file = findFile(repository, folder, [...SPACE_FILES, "book.json"]);
  const settings = file && readSettingsFile(repository, file, report);
  reportMisspeltKeys(fieldsOf(settings?.value), ["root", "structure"], report);
  reportMisspeltKeys(fieldsOf(settingAt(settings, "structure")?.value), ["summary"], report);
  if (!file) reportMisnamed(repository, folder, ".gitbook.yaml", report);
  const root = pathSetting(settingAt(settings, "root"), folder, report) ?? folder;
  const [readme, named] = ["readme", "summary"].map((key) =>
    pathSetting(settingAt(settings, "structure", key), root, report),
  );
  const summaryFile =
    named ?? findFile(repository, root, ["SUMMARY.md", "summary.md", "Summary.md"]) ?? inFolder(root, "SUMMARY.md");
  // One that is named and missing is an error, since all would be published without it.
  const hasSummary = exists(repository, summaryFile) || (named !== undefined && named !== inFolder(root, "SUMMARY.md"));
  if (!hasSummary) reportMisnamed(repository, root, "SUMMARY.md", report);
  return {
    ...listed,
    root,
    readme: readme ?? inFolder(root, "README.md"),
    summaryFile,
    summary: hasSummary ? readSummary(repository, summaryFile, report, root) : undefined,
    redirects: fieldsOf(settingAt(settings, "redirects")?.value).flatMap((field) => {
      const target = plainText(field) ?? "";
      const to = /\.md$/i.test(target) ? pathFrom(root, target) : addressOf(listed.route, target);
      return to === null ? [] : [{ from: addressOf(listed.route, field.key), to, at: field.at }];
    }),
  };
}

/** Without the file that is `meant`, every page is published. */
function reportMisnamed(repository: Source, folder: FilePath, meant: string, report: Report): void {
  const stemOf = (name: string): string => name.toLowerCase().replace(/\.(ya?ml|md|markdown|txt)$/, "");
  for (const { name, kind } of listOrNone(repository, folder)) {
    const isOfKind = name.endsWith("ml") === meant.endsWith("ml");
    if (kind === "folder" || !isOfKind || !withinEdits(stemOf(name), stemOf(meant), 1)) continue;
    const cause = `this looks like ${quote(meant)}, which says what is published, but is not read as that`;
    report.error(
      startOf(inFolder(folder, name)),
      "near-miss-file",
      cause,
      `name it ${quote(meant)}, or give it quite another name`,
    );
  }
}
