import type { Right } from "../acl/rights.js";
import type { SiteAction } from "./site-actions.js";

/**
 * What can be done to a page, and the right that each takes. Each is a route, such as `/-/edit/Page`. The page's
 * buttons, the worker's refusals, the editor and the review of a push all read this table.
 */
export const RIGHT_FOR = {
  edit: "write",
  new: "create",
  history: "history",
  comment: "comment",
  files: "upload",
  rename: "rename",
  delete: "delete",
  rules: "admin",
  access: "admin",
} as const satisfies Record<string, Right>;

export type PageAction = keyof typeof RIGHT_FOR;

/** The actions that the worker passes on to the editor. It answers `access` itself. */
export type EditorPageAction = Exclude<PageAction, "access">;

export type EditorAction = EditorPageAction | SiteAction | "undo";

/** All the rights that an action takes. `alsoToDelete` are those that the wiki's dialect adds, as MoinMoin does `write`. */
export function rightsFor(action: PageAction, alsoToDelete: readonly Right[] = []): Right[] {
  return [RIGHT_FOR[action], ...(action === "delete" ? alsoToDelete : [])];
}

/** An owner may narrow a page's rules, and an author may remove their comment. Only the editor knows who those are. */
const DECIDED_BY_EDITOR: readonly PageAction[] = ["rules", "comment"];

/** The right without which the worker refuses an action before it asks the editor. */
export function rightToAttempt(action: PageAction): Right {
  return DECIDED_BY_EDITOR.includes(action) ? "read" : RIGHT_FOR[action];
}

/** In the query of `/-/rules/Name`, it means the folder even if a page has the same name. */
export const FOLDER_PARAMETER = "folder";

/** Going back to an old revision is an edit, made from the page's history. */
export const RIGHTS_TO_REVERT = ["revert", RIGHT_FOR.edit] as const satisfies readonly Right[];

/** Removing someone else's comment takes this right on its page. */
export const RIGHT_TO_MODERATE = "admin" satisfies Right;
