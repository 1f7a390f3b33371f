import type { Guards } from "../acl/can.js";
import { allOf, type Guard } from "../acl/guard.js";
import { RIGHTS } from "../acl/rights.js";
import { Report } from "../base/diagnostic.js";
import type { FilePath, PageName } from "../base/paths.js";
import { guardsOfPage } from "../model/rules.js";
import type { GuardedPassage } from "../wiki/sections.js";
import type { WikiModel } from "../wiki/wiki.js";

/** Something that has readers of its own. Sections and attachments have no right but `read`. */
export type AccessTarget = {
  readonly kind: "page" | "section" | "attachment";
  /** The page's name, for a section too, or the file's path. */
  readonly name: PageName | FilePath;
  /** Where a section starts. */
  readonly line?: number;
  readonly guards: Guards;
};

/** Every page, sidebars and footers included. Pages with the same rules share one `guards`. */
export function pageTargets(wiki: WikiModel): AccessTarget[] {
  const numbers = new Map<Guard, number>();
  const shared = new Map<string, Guards>();
  return wiki.pages.map(({ name }) => {
    const own = guardsOfPage(wiki, name);
    for (const guard of Object.values(own)) numbers.set(guard, numbers.get(guard) ?? numbers.size);
    const signature = RIGHTS.map((right) => numbers.get(own[right])).join();
    const guards = shared.get(signature) ?? own;
    shared.set(signature, guards);
    return { kind: "page", name, guards };
  });
}

export function sectionTargets({ passages, rules }: WikiModel): AccessTarget[] {
  const within = (name: PageName, { sections }: GuardedPassage, outer: Guard): AccessTarget[] =>
    sections.flatMap((section) => {
      const read = allOf([outer, section.guard]);
      return [{ kind: "section", name, line: section.line, guards: { read } }, ...within(name, section, read)];
    });
  return [...passages].flatMap(([{ name }, passage]) => within(name, passage, rules.guard(name, "read")));
}

/** Takes the attachments that `linkWiki` finds. */
export function attachmentTargets(attachments: ReadonlyMap<FilePath, Guard>): AccessTarget[] {
  return Array.from(attachments, ([name, read]) => ({ kind: "attachment", name, guards: { read } }));
}

export function guardsOf(targets: readonly AccessTarget[]): Guard[] {
  return [...new Set(targets.map(({ guards }) => guards))].flatMap((guards) => Object.values(guards));
}

/** Each published file, and who may fetch it. This renders every page. */
export async function attachmentsOf(wiki: WikiModel): Promise<ReadonlyMap<FilePath, Guard>> {
  const { linkWiki } = await import("../site/link-wiki.js");
  return (await linkWiki(wiki, new Report())).attachments;
}
