// Other tools' includes, which name a file by its path.

import { ANYONE, allOf, type Guard } from "../../acl/guard.js";
import { lazy } from "../../base/collections.js";
import { Report } from "../../base/diagnostic.js";
import { filePath, normalisePath, pageNameOf, relativePath } from "../../base/paths.js";
import type { Include } from "../../markdown/directives/directive.js";
import { directivesIn, findersOf } from "../../markdown/directives/index.js";
import { IndexedText, type Span } from "../../markdown/indexed-text.js";
import { numberAt } from "../../markdown/lines.js";
import type { LinkTarget } from "../../markdown/targets.js";
import type { Page } from "../../model/page.js";
import type { Settings } from "../../model/settings.js";
import { IncludedFiles } from "../../wiki/expansion/included-files.js";
import { type GuardedPassage, readPassage } from "../../wiki/sections.js";
import type { Destinations } from "./destinations.js";
import type { TextEdit } from "./text-edits.js";

type WrittenInclude = { readonly include: Include & Span; readonly line: number; readonly within: Guard };

/** Gives the edits that keep a page's includes naming the same files. `text` is its file. */
export function includeMender(destinations: Destinations): (page: Page, text: () => string) => TextEdit[] {
  const { base, head, relocation, mover } = destinations;
  const [before, after] = [new IncludedFiles(base.wiki), new IncludedFiles(head.wiki)];

  /** Undefined if the include must stay as it is. */
  const newPathOf = ({ include, within }: WrittenInclude, page: Page): string | undefined => {
    const file = mover.passes(within) ? before.find(include, page.file, page) : undefined;
    if (!file?.exists) return undefined;
    const [from, now] = [relocation.newFileOf(page.file), relocation.newFileOf(file.path)];
    const targetAt = (path: typeof now): LinkTarget =>
      file.kind === "page" ? { kind: "page", path: pageNameOf(path) } : { kind: "file", path };
    const isSecret =
      (file.kind === "page" && !destinations.isKnown(targetAt(file.path))) ||
      (now !== file.path && !destinations.isOpenToReaders(targetAt(now), page, within));
    const [stored, folders] = [head.wiki.paths.inRepository(now), after.basesOf(include, from)];
    const isRight = folders.some((folder) => normalisePath(filePath(`${folder}/${include.path}`)) === stored);
    if (isSecret || isRight) return undefined;
    const paths = folders.map((folder) => relativePath(folder, stored));
    const path = paths.find((each) => !each.startsWith("../")) ?? paths[0];
    if (path === undefined || path.startsWith("../")) return path;
    return include.path.startsWith("/") ? `/${path}` : /^\.\.?\//.test(include.path) ? `./${path}` : path;
  };

  return (page, text) => {
    const { rules, settings, expansionOf } = base.wiki;
    const isAffected = ({ kind, name }: { kind: string; name: string }): boolean =>
      kind !== "setting" && [page.file, filePath(name)].some((file) => relocation.newFileOf(file) !== file);
    if (!expansionOf(page)?.uses.some(isAffected)) return [];
    return includesIn(readPassage(page, rules, settings, new Report()), settings).flatMap((written) => {
      const path = newPathOf(written, page);
      const from = path === undefined ? undefined : placeOf(written, text());
      return path === undefined || from === undefined
        ? []
        : { from, to: from + written.include.path.length, text: path };
    });
  };
}

function includesIn(
  { lines, sections }: GuardedPassage,
  settings: Settings,
  within = ANYONE,
  outer = "",
): WrittenInclude[] {
  const text = new IndexedText(lines, settings.generator);
  const prose = lazy(() => text.prose());
  const own = directivesIn({ source: text.source, prose, outer: () => outer }, findersOf(settings)).flatMap(
    (include) =>
      include.kind === "include" ? { include, line: numberAt(lines, text.lineAt(include.from)), within } : [],
  );
  const inner = sections.flatMap((section) =>
    includesIn(section, settings, allOf([within, section.guard]), `${outer}\n${prose()}`),
  );
  return [...own, ...inner];
}

/** In MDX the path stands in an `import`, and not where the file is shown. */
function placeOf({ include, line }: WrittenInclude, text: string): number | undefined {
  const start = text.split(/(?<=\n)/, line - 1).join("").length;
  const end = `${text}\n`.indexOf("\n", start) + include.to - include.from;
  const found = text.slice(start, end).indexOf(include.path);
  if (found >= 0) return start + found;
  const imported = [...text.matchAll(/^import\s.*/gm)].find(([statement]) => statement.includes(include.path));
  return imported && imported.index + imported[0].indexOf(include.path);
}
