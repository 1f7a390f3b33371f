// The theme's search-box.js: results as you type, chosen with the arrow keys.
// The worker searches. In an export, static-search.ts does, and the form gives its address.
import { wordingFrom } from "../base/wording.js";
import { noticesOf } from "../search/notices.js";
import type { Hit, Results } from "../search/results.js";
import { element, one } from "./dom.js";
import type * as StaticSearch from "./static-search.js";

const PAUSE_MS = 120;
const PATIENCE_MS = 10_000;
const SHOWN = 8;
/** For a layout of the wiki's own that does not give the form its wording. */
const ENGLISH = {
  no_results: "Nothing that you may read matches.",
  one_result: "1 page matches.",
  count: "{count} pages match.",
  search_all: "Show all {count} results",
  search_keys: "",
  search_failed: "The search could not be reached.",
  search_corrected: "Searched for {words} in place of {typed}.",
  search_left_out: "Searched without {words}.",
};

const form = one<HTMLFormElement>(".search");
const field = one<HTMLInputElement>("input", form);
const staticSearch: Promise<typeof StaticSearch> | null = form.dataset.module ? import(form.dataset.module) : null;
const say = wordingFrom<keyof typeof ENGLISH>({ ...ENGLISH, ...form.dataset });
const panel = element("div", { className: "suggestions", hidden: true });
const notice = element("p", { dir: "auto", ariaLive: "polite" });
const status = element("p", { className: "unseen", ariaLive: "polite" });
const toAll = element("button", { className: "to-all" });
const foot = element("div", { className: "search-foot" });
const list = element("div", { id: ":suggestions" });

function setAttributes(target: Element, attributes: Record<string, string | null>): void {
  for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, String(value));
}

setAttributes(list, { role: "listbox", "aria-label": field.ariaLabel });
foot.append(element("span", { textContent: say("search_keys"), ariaHidden: "true" }), toAll);
panel.append(notice, list, foot);
form.append(panel, status);
setAttributes(field, {
  role: "combobox",
  "aria-controls": list.id,
  "aria-expanded": "false",
  "aria-autocomplete": "list",
});

async function find(query: string): Promise<Results> {
  if (staticSearch) return (await staticSearch).find(query, 1);
  const response = await fetch(`${form.action}?${new URLSearchParams({ q: query })}`, {
    headers: { Accept: "application/json" },
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  if (!response.ok) throw new Error(`the search answered ${response.status}`);
  return response.json();
}

let options: HTMLElement[] = [];
/** An index into `options`, or -1 for the field itself. */
let chosen = -1;

function choose(index: number): void {
  chosen = index;
  for (const [at, option] of options.entries()) option.ariaSelected = String(at === index);
  field.setAttribute("aria-activedescendant", options[index]?.id ?? "");
  options[index]?.scrollIntoView({ block: "nearest" });
}

function optionFor({ url, titleHtml, snippetHtml, section }: Hit, index: number): HTMLElement {
  const option = element("a");
  setAttributes(option, {
    href: section?.url ?? url,
    id: `:suggestion-${index}`,
    role: "option",
    tabindex: "-1",
    dir: "auto",
  });
  // All this HTML is escaped where it is made.
  const heading = section ? `${titleHtml} › ${section.titleHtml}` : titleHtml;
  option.append(element("strong", { innerHTML: heading }), element("span", { innerHTML: snippetHtml }));
  return option;
}

function show(hits: readonly Hit[], notices: readonly string[] = [], total = 0): void {
  const count = String(total);
  options = hits.slice(0, SHOWN).map(optionFor);
  list.replaceChildren(...options);
  list.hidden = hits.length === 0;
  panel.hidden = list.hidden && notices.length === 0;
  notice.textContent = notices.join(" ");
  status.textContent = total > 0 ? say(total === 1 ? "one_result" : "count", { count }) : "";
  toAll.textContent = say("search_all", { count });
  toAll.hidden = total <= options.length;
  field.ariaExpanded = String(!list.hidden);
  choose(-1);
}

let timer: number | undefined;

function suggest(): void {
  clearTimeout(timer);
  timer = setTimeout(async () => {
    const query = field.value;
    if (query.trim() === "") return show([]);
    const found = await find(query).catch(() => undefined);
    if (field.value !== query || !form.contains(document.activeElement)) return;
    if (!found) show([], [say("search_failed")]);
    else show(found.results, found.total === 0 ? [say("no_results")] : noticesOf(found, say), found.total);
  }, PAUSE_MS);
}

field.addEventListener("input", suggest);
const isInDialog = (): boolean => form.closest("dialog") !== null;
if (document.activeElement === field && (isInDialog() || field.value !== field.defaultValue)) suggest();
field.addEventListener("focus", () => (isInDialog() ? suggest() : show([])));
form.addEventListener("focusout", ({ relatedTarget }) => {
  if (!isInDialog() && !form.contains(relatedTarget as Node | null)) show([]);
});
// From page/search-field.ts: the form is back in the header, where its list would cover the page.
form.addEventListener("leftdialog", () => show([]));
// A hit on the page that is open loads no other, and so would leave the list in view.
list.addEventListener("click", () => field.blur());
// Keeps the focus in the field, so that the list is still there when the click lands.
panel.addEventListener("mousedown", (event) => event.preventDefault());
field.addEventListener("keydown", (event) => {
  if (panel.hidden || event.isComposing) return;
  // The arrows go round through the options and the field.
  const stops = options.length + 1;
  const step = { ArrowDown: 1, ArrowUp: stops - 1 }[event.key];
  if (step) choose(((chosen + 1 + step) % stops) - 1);
  else if (event.key === "Escape") show([]);
  else if (event.key === "Enter" && chosen >= 0) options[chosen]?.click();
  else return;
  event.preventDefault();
});

// An export has no worker to fill its page of results.
const results = document.querySelector("[data-results]");
if (staticSearch && results) {
  const asked = new URLSearchParams(location.search);
  field.value = asked.get("q") ?? "";
  const page = Math.max(1, Math.floor(Number(asked.get("page"))) || 1);
  try {
    results.innerHTML = await (await staticSearch).findAsHtml(field.value, page);
  } catch {
    results.textContent = say("search_failed");
  }
}
