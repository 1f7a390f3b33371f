import { can } from "../../acl/can.js";
import type { Right } from "../../acl/rights.js";
import { rightsFor } from "../../format/actions.js";
import type { Page } from "../../model/page.js";
import { parentPageOf } from "../../policy/review/mentions.js";
import type { Snapshot } from "../../policy/snapshot.js";
import type { EditContext } from "../edit-context.js";
import type { Write } from "../store/store.js";

/** Whether the person may remove the pages and files that a change adds. If not, its Undo could only be refused. */
export function mayRemoveAdded(context: EditContext, after: Snapshot, writes: readonly Write[]): boolean {
  // What is added may then be what was removed, under a new name.
  if (writes.some(({ kind }) => kind === "remove")) return true;
  const { paths, rules, settings, listing } = after.wiki;
  const { removePage, removeFile } = settings.dialect.writePolicy;
  const holds = ({ name }: Page, rights: readonly Right[]): boolean =>
    rights.every((right) => can(right, (each) => context.passes(rules.guard(name, each))));
  return writes.every(({ path, oldId }) => {
    if (oldId) return true;
    const file = paths.inWiki(path);
    const page = after.pageAt(file);
    if (page) return holds(page, rightsFor("delete", removePage));
    const parentPage = listing.attachment.includes(file) && parentPageOf(after, file);
    return !parentPage || holds(parentPage, removeFile);
  });
}
