import { allOf, anyOf, type Guard, not } from "../../acl/guard.js";
import type { FilePath } from "../../base/paths.js";
import type { EditContext } from "../edit-context.js";
import type { Subject } from "./subject.js";

/**
 * The files that the person gets through a link on the subject's pages, in order. Each comes with the guard of those
 * who are shown such a link, and whom the rules of the file's place refuse.
 */
export async function filesShownBy(
  context: EditContext,
  { pages }: Pick<Subject, "pages">,
): Promise<Map<FilePath, Guard>> {
  if (context.wiki.listing.attachment.length === 0) return new Map();
  const [linked, own] = [await context.snapshot.linked(), new Set(pages.map(({ file }) => file))];
  const shown = [...linked.linker.attachments.mentions].flatMap(([file, mentions]): [FilePath, Guard][] => {
    const known = mentions.filter(({ at, readers }) => own.has(at.file) && context.passes(readers));
    if (known.length === 0 || !context.mayFetch(linked, file)) return [];
    return [[file, allOf([anyOf(known.map(({ readers }) => readers)), not(linked.linker.attachments.guardOf(known))])]];
  });
  return new Map(shown.sort(([a], [b]) => (a < b ? -1 : 1)));
}
