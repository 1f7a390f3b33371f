// The page that a filter names, through its renames.

import { withoutPageExtension } from "../../base/paths.js";
import { decodeOrKeep } from "../../base/url.js";
import type { Page } from "../../model/page.js";
import type { WikiLog } from "../../model/wiki-log.js";
import { PageNames } from "../../policy/readers/page-names.js";
import { findPage } from "../../wiki/select.js";
import type { EditContext } from "../edit-context.js";
import { stepsOf } from "../history/steps.js";

/** `names` is undefined for a folder, and for what no commit has. */
export type AskedPage = { readonly name: string; readonly names: PageNames | undefined; readonly log: WikiLog | null };

/** `typed` is a name, a file's path, or an address that was copied from the browser. */
export async function askedPage(context: EditContext, typed: string): Promise<AskedPage> {
  const { wiki, host, commit, manifest } = context;
  const path =
    URL.canParse(typed) && /^https?:/.test(typed)
      ? decodeOrKeep(new URL(typed).pathname.slice(manifest.site.basePath.length))
      : typed;
  const name = withoutPageExtension(path.replace(/^\//, ""));
  if (name.endsWith("/")) return { name, names: undefined, log: null };
  const page = findPage(wiki, name);
  const log = host.wikiLog?.(commit) ?? null;
  const names = log ? PageNames.find(log, page?.name ?? name) : page && (await namesByHistory(context, page));
  return { name: page?.name ?? name, names, log };
}

async function namesByHistory(context: EditContext, page: Page): Promise<PageNames | undefined> {
  const steps = [];
  for await (const [{ commit, file }] of stepsOf(context, page.storedAs ?? page.file))
    steps.unshift({ revision: commit.id, time: commit.time * 1000, file });
  steps.sort((a, b) => a.time - b.time);
  return steps.length > 0 ? PageNames.along(steps, context.snapshot) : undefined;
}
