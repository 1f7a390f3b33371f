import { baseName, foldPath } from "../../base/paths.js";
import { withNames } from "../../changes/move/names.js";
import type { Page } from "../../model/page.js";
import { textsUnder } from "../../model/properties.js";
import type { EditContext } from "../edit-context.js";

/** An earlier text of a page, with the aliases that its renames have given it since. Going back undoes no rename. */
export function withOldNames({ wiki }: EditContext, page: Page, text: string): string {
  const earlier = new Set(
    wiki.moveLog.earlierPathsOf(page.name).flatMap((name) => [name, baseName(name)].map(foldPath)),
  );
  const aliases = textsUnder(page, "aliases").flatMap((alias) => (earlier.has(foldPath(alias.text)) ? alias.text : []));
  return withNames(page, text, { name: page.name, aliases }, wiki.settings);
}
