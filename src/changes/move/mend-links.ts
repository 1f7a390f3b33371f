import { baseName } from "../../base/paths.js";
import type { Reference } from "../../markdown/document.js";
import type { Renderer } from "../../markdown/render.js";
import type { LinkTarget } from "../../markdown/targets.js";
import type { Page } from "../../model/page.js";
import type { Destinations } from "./destinations.js";
import { encodePath, spellingsOf } from "./spellings.js";
import { type TextEdit, withEdits } from "./text-edits.js";
import { endOfPath, linksInText, type WrittenLink, writtenLinksIn } from "./written-links.js";

/** `served` are the references that lead to the right place once the edit is made. */
export type LinkEdit = TextEdit & { readonly served: readonly Reference[] };

/** The edits that keep a page's links leading where they did. `text` is its file. */
export function linkEditsFor(page: Page, text: string, destinations: Destinations, renderer: Renderer): LinkEdit[] {
  const { base, mover } = destinations;
  const edits = writtenLinksIn(text, page, base.wiki, renderer).flatMap((link) => {
    const shown = link.uses.filter(({ within }) => mover.passes(within)).map(({ reference }) => reference);
    const [reference] = shown;
    const meant = reference && destinations.meantBy(reference, page);
    if (!meant || destinations.holds(meant, reference, page)) return [];
    if (!link.uses.every(({ within }) => destinations.isOpenToReaders(meant, page, within))) return [];
    const edit = respelt({ page, text, link, reference, meant }, destinations);
    return edit ? { ...edit, served: shown } : [];
  });
  // A new name could hold something that ends the syntax around it. The redirect is then the better way.
  const countIn = (each: string): number => linksInText(each, page, base.wiki, renderer).length;
  return edits.length > 0 && countIn(withEdits(text, edits)) === countIn(text) ? edits : [];
}

type Stale = {
  readonly page: Page;
  readonly text: string;
  readonly link: WrittenLink;
  readonly reference: Reference;
  readonly meant: LinkTarget;
};

function respelt(stale: Stale, destinations: Destinations): TextEdit | undefined {
  const { page, text, link, reference, meant } = stale;
  const { syntax } = reference;
  const typed = pathAsTyped(reference, meant);
  const to = endOfPath(text, link.from, typed.slice(link.prefix.length), syntax);
  if (to === undefined) return undefined;
  const from = destinations.relocation.newFileOf(page.file);
  const path = spellingsOf(meant, { typed, syntax, from }, destinations.head).find(
    (target) =>
      target.startsWith(link.prefix) &&
      !(syntax === "wiki" && (link.isInFrontMatter ? /[[\]|"']/ : /[[\]|]/).test(target)) &&
      destinations.leadsTo(meant, withTarget(reference, target), page),
  );
  if (path === undefined) return undefined;
  if (syntax === "wiki") return { from: link.from, to, text: path, ...withLabel(stale, to, path, destinations) };
  if (link.isInHelper) return { from: link.from, to, text: path.slice(link.prefix.length) };
  const keepsSpaces = text[link.from - 1] === "<" || text.slice(link.from, to).includes(" ");
  return { from: link.from, to, text: encodePath(path.slice(link.prefix.length), keepsSpaces) };
}

/** With any `#` that is a part of the name, as in `[[C# tips#Loops]]`. */
function pathAsTyped({ target, typed }: Reference, { fragment }: LinkTarget): string {
  if (fragment === undefined || typed === undefined) return target;
  return (fragment === "" ? typed : typed.slice(0, typed.lastIndexOf("#"))).trim();
}

function withTarget(reference: Reference, path: string): Reference {
  const isCut = reference.syntax === "wiki" && path.includes("#");
  return { ...reference, target: isCut ? path.replace(/#.*/s, "") : path, typed: isCut ? path : undefined };
}

/** `[[Notes]]` that must now name its folder goes on showing just the name. */
function withLabel(
  { text, link, reference }: Stale,
  to: number,
  path: string,
  { base }: Destinations,
): Partial<TextEdit> {
  const isBare = /(?<!!)\[\[$/.test(text.slice(Math.max(0, link.from - 3), link.from)) && text.startsWith("]]", to);
  if (
    !isBare ||
    reference.attribute !== "href" ||
    reference.target.includes("/") ||
    !path.includes("/") ||
    link.isInFrontMatter
  )
    return {};
  const line = text.slice(text.lastIndexOf("\n", to) + 1, `${text}\n`.indexOf("\n", to));
  const bar = line.replace(/\[\[.*?\]\]/g, "").includes("|") ? "\\|" : "|";
  const parts = [path, baseName(path)];
  return { text: (base.wiki.settings.links === "github" ? parts.reverse() : parts).join(bar) };
}
