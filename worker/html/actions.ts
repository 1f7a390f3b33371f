import { type Fill, html } from "../../src/base/html.js";
import type { PathKey } from "../../src/base/paths.js";
import { folderOf } from "../../src/base/paths.js";
import { type PageAction, rightsFor } from "../../src/format/actions.js";
import type { RouteContext } from "../context.js";
import { actionUrl, isAvailable, shareButtonHtml } from "../edit/offers.js";
import { linkHtml } from "./lists.js";

const BUTTONS: readonly PageAction[] = ["edit", "history"];
const MENU: readonly PageAction[] = ["files", "rename", "delete"];

/** The buttons beside a page's title. Each is labelled by the string that has its action's name. */
export function actionsHtml(context: RouteContext, key: PathKey): Fill {
  const { site, visible, editor, exporting } = context;
  const page = visible.page(key);
  if (!page || exporting) return null;
  const linksTo = (actions: readonly PageAction[], attributes?: Fill): Fill[] =>
    actions
      .filter(
        (action) =>
          isAvailable(context, action) && rightsFor(action, editor.alsoToDelete).every((right) => page.can(right)),
      )
      .map((action) => {
        const url = actionUrl(context, action, action === "new" ? folderOf(page.name) : page.name);
        return linkHtml(url, site.say(action), attributes);
      });
  const share = page.mayShare() && shareButtonHtml(context, actionUrl(context, "rules", page.name));
  // A phone has room for one of the two, and the Share page links to the other.
  const menu = linksTo(share ? ["access", ...MENU] : MENU);
  // On a phone, New page joins the menu, so that the buttons keep to one row.
  const newInMenu = menu.length > 0 && linksTo(["new"], html` class="new-page"`);
  return [
    linksTo(share ? BUTTONS : [...BUTTONS, "access"], html` class="button"`),
    share,
    linksTo(["new"], html` class="button new-page"`),
    menu.length > 0 &&
      html`<details class="menu"><summary class="button">${site.say("more")}</summary><div>${newInMenu}${menu}</div></details>`,
  ];
}
