import type { Right } from "../src/acl/rights.js";
import { pageUrl } from "../src/markdown/url.js";
import { linkHtml } from "./lists.js";
import type { Visit } from "./visit.js";

/** The buttons beside a page's title. Each is a route under `/-/`, and is labelled by the string of the same name. */
const ACTIONS: readonly { readonly route: string; readonly right: Right }[] = [{ route: "access", right: "admin" }];

export function actionsHtml({ site, viewer, exporting }: Visit, key: string): string {
  const page = site.pages.get(key);
  if (!page || exporting) return "";
  return ACTIONS.filter(({ right }) => site.allows(viewer, page, right))
    .map(({ route }) => linkHtml(pageUrl(site.basePath, `-/${route}/${page[0]}`), site.say(route), ' class="button"'))
    .join("");
}
