// The theme's script.js, which every page loads. Conveniences only: every page works without it.

import { element, stylesHavePopovers } from "./dom.js";
import {
  addCopyButtons,
  addHeadingAnchors,
  fitWideBlocks,
  prepareForPrint,
  selectTabsOfTarget,
} from "./page/article.js";
import { localiseDates } from "./page/dates.js";
import { keepMenuInPlace } from "./page/menu.js";
import { followReaderInOutline } from "./page/outline.js";
import { letPicturesEnlarge } from "./page/pictures.js";
import { closePopupsWhenLeft } from "./page/popups.js";
import { setUpSearchField } from "./page/search-field.js";
import { showWordsOfHits } from "./page/search-hit.js";
import { keepFragmentThroughSignIn } from "./page/sign-in.js";

keepFragmentThroughSignIn();
localiseDates();
keepMenuInPlace();
addHeadingAnchors();
if (navigator.clipboard) addCopyButtons();
fitWideBlocks();
followReaderInOutline();
if (stylesHavePopovers()) letPicturesEnlarge();
closePopupsWhenLeft();
prepareForPrint();
for (const event of ["load", "hashchange"]) addEventListener(event, selectTabsOfTarget);
showWordsOfHits();

// It stays a file of its own, so that only a page with a diagram fetches Mermaid.
if (document.querySelector("pre.mermaid")) import("./diagrams.js");
// A module that fails to load fails for good, so this one is fetched while the network is surely there.
document.head.append(element("link", { rel: "modulepreload", href: new URL("search-box.js", import.meta.url).href }));
setUpSearchField(() => import("./search-box.js"));
