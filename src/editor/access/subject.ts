import { foldPath, type PageName, pageName } from "../../base/paths.js";
import { type Page, unwrittenPageIn } from "../../model/page.js";
import type { EditContext } from "../edit-context.js";

/** The page or the folder that is being shared. */
export type Subject = {
  readonly name: PageName;
  readonly title: string;
  /** Undefined for a folder. */
  readonly page: Page | undefined;
  /** As a command would be given it: a folder's name ends with `/`. */
  readonly target: string;
  /** The name under which to ask for its guards. */
  readonly guarded: PageName;
  /** The page itself, or those in the folder that the person may read. */
  readonly pages: readonly Page[];
};

export function pageSubject(page: Page): Subject {
  const { name, title } = page;
  return { name, title, page, target: name, guarded: name, pages: [page] };
}

export function kindOf({ page, name }: Subject): "page" | "folder" | "wiki" {
  return page ? "page" : name === "" ? "wiki" : "folder";
}

/** The top folder. */
export function wikiSubject(context: EditContext): Subject {
  const name = pageName("");
  const pages = context.wiki.pages.filter((page) => page.role === "page" && context.readable(page.name));
  return {
    name,
    title: context.say("whole_wiki"),
    page: undefined,
    target: "/",
    guarded: unwrittenPageIn(name),
    pages,
  };
}

/** Undefined unless the person may read a page in it. Only such a page gives the spelling. */
export function folderSubject(context: EditContext, typed: PageName): Subject | undefined {
  const prefix = `${foldPath(typed)}/`;
  const pages = context.wiki.pages.filter(
    ({ name, role }) => role === "page" && foldPath(name).startsWith(prefix) && context.readable(name),
  );
  const [first] = pages;
  if (!first) return undefined;
  const name = pageName(first.name.split("/").slice(0, typed.split("/").length).join("/"));
  return { name, title: name, page: undefined, target: `${name}/`, guarded: unwrittenPageIn(name), pages };
}
