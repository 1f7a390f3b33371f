// The theme's editor.js, which every page of the editor loads. Only the form for a page's text fetches the rest.

import { all, element } from "./dom.js";
import { offerFolders } from "./folders.js";
import { offerCopy, suggestNames } from "./sharing.js";

function loadStyles(name: string): Promise<unknown> {
  const link = element("link", { rel: "stylesheet", href: new URL(name, import.meta.url).href });
  // Before the theme's styles, so that a wiki's custom.css has the last word.
  document.head.prepend(link);
  return new Promise((resolve, reject) => Object.assign(link, { onload: resolve, onerror: reject }));
}

for (const input of all<HTMLInputElement>("input[data-suggest]")) suggestNames(input);
for (const input of all<HTMLInputElement>("input[data-copy]")) offerCopy(input);

// This page answers a post, so Back would lead to the browser's "resubmit the form" error. Replaced, it leads to the form.
if (document.querySelector("form[data-question]")) history.replaceState(null, "", location.href);

// If either fails to load, the plain form stays.
if (document.querySelector("form[data-editor]")) {
  const [{ enhanceForm }] = await Promise.all([import("./writing.js"), loadStyles("writing.css")]);
  await enhanceForm();
}

// Last, since the editor may bring back a name that was not saved.
for (const form of all<HTMLFormElement>("form:has([data-slash])")) offerFolders(form);
