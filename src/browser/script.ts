// The theme's script.js, which every page loads. Conveniences only: every page works without it.

import { stylesHavePopovers } from "./dom.js";
import {
  addCopyButtons,
  addHeadingAnchors,
  fitWideBlocks,
  selectTabsOfTarget,
  unfoldForPrint,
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
unfoldForPrint();
for (const event of ["load", "hashchange"]) addEventListener(event, selectTabsOfTarget);
showWordsOfHits();

// These two stay files of their own, so that only a page that needs them fetches them.
if (document.querySelector("pre.mermaid")) import("./diagrams.js");
setUpSearchField(() => import("./search-box.js"));
