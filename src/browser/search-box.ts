// The theme's search-box.js: results as you type, chosen with the arrow keys.
// The worker searches. In an export, static-search.ts does, and the form gives its address.
import type { Hit, Results } from "../search/results.js";
import { element, one } from "./dom.js";
import type * as StaticSearch from "./static-search.js";

const PAUSE_MS = 120;
const SHOWN = 7;

const form = one<HTMLFormElement>(".search");
const field = one<HTMLInputElement>("input", form);
const staticSearch: Promise<typeof StaticSearch> | null = form.dataset.module ? import(form.dataset.module) : null;
const list = element("div", { id: ":suggestions", className: "suggestions", hidden: true });

function setAttributes(target: Element, attributes: Record<string, string | null>): void {
  for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, String(value));
}

setAttributes(list, { role: "listbox", "aria-label": field.ariaLabel });
form.append(list);
setAttributes(field, {
  role: "combobox",
  "aria-controls": list.id,
  "aria-expanded": "false",
  "aria-autocomplete": "list",
});

async function find(query: string): Promise<readonly Hit[]> {
  if (staticSearch) return (await (await staticSearch).find(query, 1)).results;
  const response = await fetch(`${form.action}?${new URLSearchParams({ q: query })}`, {
    headers: { Accept: "application/json" },
  });
  return response.ok ? ((await response.json()) as Results).results : [];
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

function optionFor({ url, titleHtml, snippetHtml }: Hit, index: number): HTMLElement {
  const option = element("a");
  setAttributes(option, { href: url, id: `:suggestion-${index}`, role: "option", tabindex: "-1", dir: "auto" });
  // Both are escaped where they are made.
  option.append(element("strong", { innerHTML: titleHtml }), element("span", { innerHTML: snippetHtml }));
  return option;
}

function show(hits: readonly Hit[]): void {
  options = hits.slice(0, SHOWN).map(optionFor);
  list.replaceChildren(...options);
  list.hidden = hits.length === 0;
  field.ariaExpanded = String(!list.hidden);
  choose(-1);
}

let timer: number | undefined;

function suggest(): void {
  clearTimeout(timer);
  timer = setTimeout(async () => {
    const query = field.value;
    const hits = query.trim() === "" ? [] : await find(query).catch(() => []);
    if (field.value === query && document.activeElement === field) show(hits);
  }, PAUSE_MS);
}

field.addEventListener("input", suggest);
if (document.activeElement === field && field.value !== field.defaultValue) suggest();
field.addEventListener("blur", () => show([]));
// Keeps the focus in the field, so that the list is still there when the click lands.
list.addEventListener("mousedown", (event) => event.preventDefault());
field.addEventListener("keydown", (event) => {
  if (list.hidden || event.isComposing) return;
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
  results.innerHTML = await (await staticSearch).findAsHtml(field.value, page);
}
