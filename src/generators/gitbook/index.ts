import { slug } from "github-slugger";
import { memoize } from "../../base/collections.js";
import { Report, startOf } from "../../base/diagnostic.js";
import { baseName, type FilePath, folderOf, inFolder, pageExtensionOf, TOP } from "../../base/paths.js";
import { booleanOf } from "../../model/fields.js";
import type { Exclusion, Generator, GeneratorSite, PageFacts, WrittenPage } from "../../model/generator.js";
import type { MenuItem } from "../../model/menu.js";
import type { Source } from "../../model/source.js";
import type { Field } from "../../model/yaml.js";
import { exists, fieldsOf, findFile, plainText, readSettingsFile, settingAt } from "../common/settings-file.js";
import { addressOf, pathWithin } from "../common/site-paths.js";
import { readBookIgnore } from "./book-ignore.js";
import { conditionFinder } from "./conditions.js";
import { listedSpaces, readSiteFile, readSpace, SPACE_FILES, type Space } from "./spaces.js";

export const gitbook: Generator = {
  label: "GitBook",
  isMarked: (repository, folder) =>
    findFile(repository, folder, [...SPACE_FILES, ".gitbook"]) !== undefined ||
    readSiteFile(repository, folder, new Report()) !== undefined ||
    (exists(repository, inFolder(folder, "book.json")) && exists(repository, inFolder(folder, "SUMMARY.md"))),
  mayRead: (file) =>
    /^(\.gitbook\.ya?ml|(gitbook-)?docs\.yaml|\.bookignore|book\.json|.*summary.*\.md|readme\.md)$/i.test(
      baseName(file),
    ),
  readSite,
  keys: "icon hidden noIndex noRobotsIndex layout coverY vars metaLinks if".split(" "),
  rulesInService: true,
};

function readSite(repository: Source, folder: FilePath, report: Report): GeneratorSite {
  const site = readSiteFile(repository, folder, report);
  const only = site ? undefined : readSpace(repository, folder, { label: "", route: "" }, report);
  const spaces = only ? [only] : site ? listedSpaces(repository, folder, site, report) : [];
  const innermostFirst = spaces.toSorted((a, b) => b.root.length - a.root.length);
  const spaceOf = (file: FilePath): Space | undefined =>
    innermostFirst.find(({ root }) => pathWithin(root, file) !== undefined);
  const ignoresIn = memoize((space: Space) => readBookIgnore(repository, space.root, report));
  for (const space of spaces) ignoresIn(space);
  const conditionOf = conditionFinder(repository);
  const title = plainText(settingAt(site, "title"));

  const exclusionOf = (file: FilePath): Exclusion | undefined => {
    const space = spaceOf(file);
    if (!space) return { cause: "it lies in none of the site's spaces", at: site?.at ?? startOf(file) };
    const exclusion = space.exclusion ?? ignoresIn(space)(file);
    if (exclusion || !(pageExtensionOf(file) || /\.mdx$/i.test(file))) return exclusion;
    if (file === space.summaryFile) return { cause: "it is the menu" };
    if (/(^|\/)\.gitbook\//.test(file)) return { cause: "it lies in .gitbook" };
    if (file === space.readme || !space.summary || space.summary.files.has(file)) return undefined;
    return { cause: `${baseName(space.summaryFile)} does not list it`, at: startOf(space.summaryFile) };
  };
  const factsOf = (page: WrittenPage, pageReport: Report): PageFacts => {
    const space = spaceOf(page.file);
    if (!space) return { addresses: [] };
    const isOn = (key: string): boolean => {
      const flag = settingAt(page.fields, key);
      return flag !== undefined && booleanOf(flag.value) !== false;
    };
    const draft = conditionOf(page, space, pageReport);
    const name =
      page.heading ?? plainText(settingAt(page.fields, "title")) ?? space.summary?.files.get(page.file)?.text;
    return {
      ...(name && { title: name }),
      addresses: [...new Set([menuAddressOf(space, page.file), fileAddressOf(space, page.file)])],
      ...(draft && { draft }),
      leftOutOf: [...(isOn("hidden") ? (["menu"] as const) : []), ...(isOn("noIndex") ? (["search"] as const) : [])],
    };
  };
  const menuIn = ({ summary, root }: Space): readonly MenuItem[] => summary?.menu ?? [{ kind: "folder", folder: root }];

  return {
    folders: [{ path: only?.root ?? folder, at: TOP, holds: "pages" }],
    ...(title && { title }),
    ...(only?.summary && { summary: { file: only.summaryFile, base: only.root } }),
    menuFiles: spaces.map(({ summaryFile }) => summaryFile),
    redirects: spaces.flatMap(({ redirects }) => redirects),
    values: only ? variablesOf(repository, only.root) : {},
    exclusionOf,
    factsOf,
    menuOf: () =>
      only
        ? menuIn(only)
        : spaces.flatMap((space) =>
            space.isHidden || space.exclusion ? [] : { kind: "group", label: space.label, items: menuIn(space) },
          ),
  };
}

/** A page's address is that of its place in the menu. */
function menuAddressOf(space: Space, file: FilePath): string {
  const entry = space.summary?.files.get(file);
  if (!entry || file === space.readme) return fileAddressOf(space, file);
  const { parent, group, id } = entry;
  const above =
    parent === undefined
      ? addressOf(space.route, group ? (group.id ?? slug(group.label).replace(/^-+|-+$/g, "")) : "")
      : menuAddressOf(space, parent);
  return addressOf(above, id ?? baseName(fileAddressOf(space, file)));
}

function fileAddressOf({ root, readme, route }: Space, file: FilePath): string {
  const path = pathWithin(root, file) ?? "";
  if (file === readme) return addressOf(route);
  return addressOf(route, /^readme\.md$/i.test(baseName(path)) ? folderOf(path) : path.replace(/\.md$/i, ""));
}

function variablesOf(repository: Source, root: FilePath): Record<string, string> {
  const file = findFile(repository, root, [".gitbook/vars.yaml"]);
  const fields: readonly Field[] = fieldsOf(file && readSettingsFile(repository, file, new Report()).value);
  return Object.fromEntries(fields.map((field) => [`space.vars.${field.key}`, plainText(field) ?? ""]));
}
