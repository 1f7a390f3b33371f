// The theme's script.js, which every page loads. Conveniences only: every page works without it.

import { all } from "./dom.js";
import { addCopyButtons, addHeadingAnchors, makeWideBlocksFocusable, selectTabsOfTarget } from "./page/article.js";
import { localiseDates } from "./page/dates.js";
import { showCurrentPageInMenu } from "./page/menu.js";
import { setUpSearchField } from "./page/search-field.js";
import { keepFragmentThroughSignIn } from "./page/sign-in.js";

keepFragmentThroughSignIn();
localiseDates();
showCurrentPageInMenu();
addHeadingAnchors();
makeWideBlocksFocusable();
for (const event of ["load", "hashchange"]) addEventListener(event, selectTabsOfTarget);
if (navigator.clipboard) addCopyButtons();
if (matchMedia("(max-width: 899px)").matches)
  for (const details of all(".outline details")) details.removeAttribute("open");

// These two stay files of their own, so that only a page that needs them fetches them.
if (document.querySelector("pre.mermaid")) import("./diagrams.js");
setUpSearchField(() => import("./search-box.js"));
