import type { Right } from "../src/acl/rights.js";
import { escapeHtml } from "../src/base/html.js";
import { folderOf } from "../src/base/paths.js";
import type { PageAction } from "../src/format/actions.js";
import type { VisitorContext } from "./context.js";
import { actionUrl, hasHistory, mayEdit } from "./edit/offers.js";
import { linkHtml } from "./lists.js";

type Action = {
  readonly route: PageAction;
  readonly right: Right;
  readonly isOffered: (context: VisitorContext) => boolean;
  /** It is in the menu, and has no button of its own. */
  readonly isRare?: true;
};

/** The buttons beside a page's title. Each is a route under `/-/`, and is labelled by the string of the same name. */
const ACTIONS: readonly Action[] = [
  { route: "edit", right: "write", isOffered: mayEdit },
  { route: "history", right: "history", isOffered: hasHistory },
  { route: "access", right: "admin", isOffered: () => true },
  { route: "new", right: "create", isOffered: mayEdit, isRare: true },
  { route: "files", right: "upload", isOffered: mayEdit, isRare: true },
  { route: "rename", right: "rename", isOffered: mayEdit, isRare: true },
  { route: "rules", right: "admin", isOffered: mayEdit, isRare: true },
  { route: "delete", right: "delete", isOffered: mayEdit, isRare: true },
];

export function actionsHtml(context: VisitorContext, key: string): string {
  const { site, viewer, exporting } = context;
  const page = site.pages.get(key);
  if (!page || exporting) return "";
  let [buttons, menu] = ["", ""];
  for (const { route, right, isOffered, isRare } of ACTIONS) {
    if (!isOffered(context) || !site.allows(viewer, page, right)) continue;
    const url = actionUrl(context, route, route === "new" ? folderOf(page[0]) : page[0]);
    if (isRare) menu += linkHtml(url, site.say(route));
    else buttons += linkHtml(url, site.say(route), ' class="button"');
  }
  return menu
    ? `${buttons}<details class="menu"><summary class="button">${escapeHtml(site.say("more"))}</summary><div>${menu}</div></details>`
    : buttons;
}
