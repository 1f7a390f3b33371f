import { allOf, type Guard } from "../acl/guard.js";
import { RIGHTS, type Right } from "../acl/rights.js";
import type { GuardedPassage } from "../wiki/sections.js";
import type { WikiModel } from "../wiki/wiki.js";

/** Something that has readers of its own. Sections and attachments have no right but `read`. */
export type Target = {
  readonly kind: "page" | "section" | "attachment";
  /** The page's name, for a section too, or the file's path. */
  readonly name: string;
  /** Where a section starts. */
  readonly line?: number;
  /** What the rules grant, before "every action also needs `read`". */
  readonly guards: Readonly<Partial<Record<Right, Guard>>> & { readonly read: Guard };
};

/** Every page, sidebars and footers included. Pages with the same rules share one `guards`. */
export function pageTargets({ pages, rules }: WikiModel): Target[] {
  const numbers = new Map<Guard, number>();
  const shared = new Map<string, Target["guards"]>();
  return pages.map(({ name }) => {
    const entries = RIGHTS.map((right) => [right, rules.guard(name, right)] as const);
    for (const [, guard] of entries) numbers.set(guard, numbers.get(guard) ?? numbers.size);
    const signature = entries.map(([, guard]) => numbers.get(guard)).join();
    const guards = shared.get(signature) ?? { ...Object.fromEntries(entries), read: rules.guard(name, "read") };
    shared.set(signature, guards);
    return { kind: "page", name, guards };
  });
}

export function sectionTargets({ passages, rules }: WikiModel): Target[] {
  const within = (name: string, { sections }: GuardedPassage, outer: Guard): Target[] =>
    sections.flatMap((section) => {
      const read = allOf([outer, section.guard]);
      return [{ kind: "section", name, line: section.line, guards: { read } }, ...within(name, section, read)];
    });
  return [...passages].flatMap(([{ name }, passage]) => within(name, passage, rules.guard(name, "read")));
}

/** Takes the attachments that `linkWiki` finds. */
export function attachmentTargets(attachments: ReadonlyMap<string, Guard>): Target[] {
  return Array.from(attachments, ([name, read]) => ({ kind: "attachment", name, guards: { read } }));
}

export function guardsOf(targets: readonly Target[]): Guard[] {
  return [...new Set(targets.map(({ guards }) => guards))].flatMap((guards) => Object.values(guards));
}
