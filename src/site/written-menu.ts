import { entryOf } from "../base/collections.js";
import { Report } from "../base/diagnostic.js";
import type { GeneratorName } from "../base/generator-names.js";
import { type FilePath, foldPath, pageName, pageNameOf } from "../base/paths.js";
import type { MenuEntry } from "../format/navigation.js";
import { readAddress } from "../markdown/address.js";
import { fragmentAsTyped } from "../markdown/anchors.js";
import type { LinkTargets } from "../markdown/targets.js";
import type { MenuItem } from "../model/menu.js";
import type { Page } from "../model/page.js";
import { labelOf } from "../model/placing.js";
import type { WikiOutline } from "../wiki/wiki.js";
import { writtenPageOf } from "../wiki/written-for/facts.js";

/** The tools that show a group at the top of the menu as a heading, which does not fold. */
const WITH_PARTS: readonly (GeneratorName | null)[] = ["mdbook", "gitbook", "jekyll"];

/** The menu that the site's tool shows, if it has one. Pages are numbered by their place in `pages`. */
export function readMenu(
  { writtenFor, paths, settings, moveLog }: WikiOutline,
  pages: readonly Page[],
  targets: LinkTargets,
  report: Report,
): MenuEntry[] | undefined {
  const own = new Report();
  const items = writtenFor?.site.menuOf?.(
    pages.map((page) => writtenPageOf(page, paths, settings)),
    own,
  );
  for (const found of own.diagnostics) report.add({ ...found, file: paths.inWiki(found.file) });
  if (!items) return undefined;
  const numbers = new Map(pages.map(({ name }, number) => [foldPath(name), number]));
  const numbersOf = (name: string): number[] => [numbers.get(foldPath(name)) ?? []].flat();
  /** A menu may still name the place that a page was moved from. */
  const numbersAt = (file: FilePath): number[] => [
    ...new Set([file, moveLog.laterFileOf(file)].flatMap((each) => numbersOf(pageNameOf(each)))),
  ];

  const linkEntry = (label: string, url: string): MenuEntry[] => {
    const address = readAddress({ attribute: "href", value: url, wiki: false, line: 0 }, settings.oldUrls);
    if (address === null) return [];
    if (typeof address === "string") return [{ label, url: address }];
    const outside = address.outside ?? address.onGithub?.url;
    if (outside !== undefined) return [{ label, url: outside }];
    // Its label must go with its page, like any other.
    const meant = [...targets.candidates(address, pageName(""))].filter(({ kind }) => kind === "page");
    const fragment = fragmentAsTyped(address);
    return [
      { pages: [...new Set(meant.flatMap(({ path }) => numbersOf(path)))], label, ...(fragment && { fragment }) },
    ];
  };
  const entriesOf = (level: readonly MenuItem[], hasParts = false): MenuEntry[] =>
    level.flatMap((item): MenuEntry[] => {
      if (item.kind === "link") return linkEntry(item.label, item.url);
      if (item.kind === "folder") return [{ folder: foldPath(paths.inWiki(item.folder)) }];
      const below = entriesOf(item.items ?? []);
      if (item.kind === "group") return [{ label: item.label, items: below, ...(hasParts && { isPart: true }) }];
      const found = numbersAt(paths.inWiki(item.file));
      const [number] = found;
      const isOwnLabel = number === undefined || item.label === labelOf(entryOf(pages, number), settings.links);
      const label = isOwnLabel ? undefined : item.label || undefined;
      if (found.length === 1 && number !== undefined && label === undefined && below.length === 0) return [number];
      return [
        {
          pages: found,
          label,
          ...(below.length > 0 && { items: below, takesItems: item.takesItems, group: item.group }),
        },
      ];
    });
  return entriesOf(items, WITH_PARTS.includes(settings.generator));
}
