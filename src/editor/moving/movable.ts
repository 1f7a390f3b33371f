import { foldPath, type PageName, pageName } from "../../base/paths.js";
import type { Mover } from "../../changes/move/mover.js";
import { RIGHT_FOR } from "../../format/actions.js";
import type { Page } from "../../model/page.js";
import type { EditContext } from "../edit-context.js";
import { PageNotFound } from "../errors.js";

/** A page, or a folder that has none for this person. `urlAs` is where it is shown under a name. */
export type Movable = { readonly name: PageName; readonly page?: Page; urlAs(name: PageName): string };

/** What the request names. A folder is there for those who may read a page in it. */
export function requireMovable(context: EditContext): Movable {
  if (context.findPage()) {
    const page = context.requirePage("rename");
    return { name: page.name, page, urlAs: (name) => context.viewUrl({ name, role: page.role }) };
  }
  const { name: typed } = context.request;
  const inside = context.wiki.pages.filter(
    ({ name }) => foldPath(name).startsWith(`${foldPath(typed)}/`) && context.readable(name),
  );
  const [first] = inside;
  if (!first) throw new PageNotFound();
  if (!inside.every(({ name }) => context.may("rename", name))) throw context.lacks(RIGHT_FOR.rename);
  const name = pageName(first.name.split("/", typed.split("/").length).join("/"));
  return { name, urlAs: (each) => context.pageUrl(each) };
}

export async function moverOf(context: EditContext): Promise<Mover> {
  const linked = await context.snapshot.linked();
  return {
    passes: context.passes,
    reads: ({ name }) => context.readable(name) !== undefined,
    fetches: (file) => context.mayFetch(linked, file),
    writes: ({ name }) => context.may("edit", name),
  };
}
