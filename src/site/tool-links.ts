// Reads a link as the site's own tool would: as an address on the old site, or as a path in the repository.

import { groupBy } from "../base/collections.js";
import { filePath, folderOf, foldPath, newFileFor, normalisePath, type PageName, type PathKey } from "../base/paths.js";
import { bareAddress, decodeOrKeep } from "../base/url.js";
import { MAX_REDIRECTS } from "../format/navigation.js";
import type { ToolLinks } from "../markdown/targets.js";
import type { WikiOutline } from "../wiki/wiki.js";
import { addressKey, movedAddressOfFile, redirectsOf, standsForFolder, withoutToolsBase } from "./old-addresses.js";

/** Undefined without `written_for`. */
export function toolLinksOf(wiki: WikiOutline): ToolLinks | undefined {
  const { pages, paths, settings } = wiki;
  const { generator, siteFolder } = settings;
  if (generator === null) return undefined;
  const byName = new Map(pages.map((page) => [page.name, page]));
  const claims = pages.flatMap(({ name, facts }) =>
    (facts?.addresses ?? []).map((each) => ({ name, key: addressKey(each) })),
  );
  // Of two pages with one address, the one that has it for its name comes first.
  const isNamed = ({ name, key }: (typeof claims)[number]): number => Number(foldPath(name) === key);
  const byAddress = groupBy(
    claims.sort((a, b) => isNamed(b) - isNamed(a)),
    ({ key }) => key,
  );
  const redirects = new Map(redirectsOf(wiki));
  const movedFiles = groupBy(wiki.listing.attachment, (path) => movedAddressOfFile(path, wiki));
  const versions = (wiki.writtenFor?.site.folders ?? []).filter(({ at, holds }) => holds === "pages" && at !== "");

  /** The folder from which a browser resolves the relative links of a page. */
  const baseOf = (name: PageName): string => {
    const page = byName.get(name);
    // An old name of a page that has moved.
    if (!page) return folderOf(name);
    const address = decodeOrKeep(page.facts?.addresses[0] ?? `/${page.name}`);
    return standsForFolder(page, settings) && !/\.html?$/.test(address) ? address : folderOf(address);
  };
  const addressesMeant = (target: string, from: PageName): string[] => {
    // No relative address climbs above the top.
    const relative = () => normalisePath(`${baseOf(from)}/${target}`) ?? target.replace(/^(\.\.\/)+/, "");
    const meant = target.startsWith("/") ? [target, withoutToolsBase(target, wiki)] : [relative()];
    return [...new Set(meant.flatMap((each) => normalisePath(each) ?? []))];
  };
  const pagesAt = (address: PathKey, hops = 0): string[] => {
    const claimants = byAddress.get(address)?.map(({ name }) => name) ?? [];
    const to = hops < MAX_REDIRECTS ? redirects.get(address) : undefined;
    if (!to?.startsWith("/")) return claimants;
    const path = to.slice(1).replace(/#.*/s, "");
    return [...claimants, ...pagesAt(bareAddress(foldPath(path)), hops + 1), path];
  };
  const storedAs = (target: string, from: PageName): string[] => {
    const inSite = /^(?:@site)?\/(.*)/s.exec(target)?.[1];
    if (inSite !== undefined) return [`${siteFolder ?? ""}/${inSite}`, inSite];
    // Docusaurus also looks for a Markdown file from the site's folder, unless its path starts with a dot.
    const fromSite =
      generator === "docusaurus" && /^[^.].*\.mdx?$/.test(target) ? [`${siteFolder ?? ""}/${target}`] : [];
    const file = from === "" ? undefined : (byName.get(from)?.file ?? newFileFor(from));
    return file ? [`${folderOf(paths.inRepository(file))}/${target}`, ...fromSite] : [];
  };
  /** mdBook turns README.md into index.html, so its links must say `index.md`. */
  const spellingsOf = (target: string): string[] =>
    generator === "mdbook" ? [target, target.replace(/(?<=^|\/)index\.md$/, "README.md")] : [target];

  return {
    generator,
    pagesAt: (name, from) => addressesMeant(name, from).flatMap((each) => pagesAt(bareAddress(foldPath(each)))),
    pathsOf: (target, from) => [
      ...spellingsOf(target)
        .flatMap((each) => storedAs(each, from))
        .flatMap((stored) => normalisePath(filePath(stored)) ?? [])
        .map(paths.inWiki),
      ...addressesMeant(target, from).flatMap((each) => [each, ...(movedFiles.get(foldPath(each)) ?? [])]),
    ],
    namesInVersion: (name, from) =>
      generator === "docusaurus" && name.startsWith("/")
        ? versions.filter(({ at }) => from.startsWith(`${at}/`)).flatMap(({ at }) => normalisePath(at + name) ?? [])
        : [],
  };
}
