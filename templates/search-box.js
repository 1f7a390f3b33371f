// Results as you type, with the arrow keys. The worker searches; in an export, a module beside the pages does.
const PAUSE_MS = 120;
const SHOWN = 7;

const form = document.querySelector(".search");
const field = form.querySelector("input");
const exported = form.dataset.module && import(form.dataset.module);
const list = Object.assign(document.createElement("div"), {
  id: ":suggestions",
  className: "suggestions",
  hidden: true,
});
const set = (element, attributes) => {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
};
form.append(set(list, { role: "listbox", "aria-label": field.ariaLabel }));
set(field, { role: "combobox", "aria-controls": list.id, "aria-expanded": false, "aria-autocomplete": "list" });

async function find(query) {
  if (exported) return (await (await exported).find(query, 1)).results;
  const response = await fetch(`${form.action}?${new URLSearchParams({ q: query })}`, {
    headers: { Accept: "application/json" },
  });
  return response.ok ? (await response.json()).results : [];
}

let chosen = -1;
function choose(index) {
  chosen = index;
  for (const [at, option] of [...list.children].entries()) option.ariaSelected = String(at === index);
  set(field, { "aria-activedescendant": list.children[index]?.id ?? "" });
  list.children[index]?.scrollIntoView({ block: "nearest" });
}

function show(results) {
  list.replaceChildren(
    ...results.slice(0, SHOWN).map(({ url, titleHtml, snippetHtml }, index) => {
      const option = set(document.createElement("a"), {
        href: url,
        id: `:suggestion-${index}`,
        role: "option",
        tabindex: -1,
        dir: "auto",
      });
      // Both are escaped where they are made.
      option.innerHTML = `<strong>${titleHtml}</strong><span>${snippetHtml}</span>`;
      return option;
    }),
  );
  list.hidden = results.length === 0;
  field.ariaExpanded = String(!list.hidden);
  choose(-1);
}

let timer;
function suggest() {
  clearTimeout(timer);
  timer = setTimeout(async () => {
    const query = field.value;
    const results = query.trim() === "" ? [] : await find(query).catch(() => []);
    if (field.value === query && document.activeElement === field) show(results);
  }, PAUSE_MS);
}

field.addEventListener("input", suggest);
if (document.activeElement === field && field.value !== field.defaultValue) suggest();
field.addEventListener("blur", () => show([]));
// Keeps the focus in the field, so that the list is still there when the click lands.
list.addEventListener("mousedown", (event) => event.preventDefault());
field.addEventListener("keydown", (event) => {
  if (list.hidden || event.isComposing) return;
  const places = list.children.length + 1;
  const step = { ArrowDown: 1, ArrowUp: places - 1 }[event.key];
  if (step) choose(((chosen + 1 + step) % places) - 1);
  else if (event.key === "Escape") show([]);
  else if (event.key === "Enter" && chosen >= 0) list.children[chosen].click();
  else return;
  event.preventDefault();
});

const results = exported && document.querySelector("[data-results]");
if (results) {
  const asked = new URLSearchParams(location.search);
  field.value = asked.get("q") ?? "";
  results.innerHTML = await (await exported).findAsHtml(field.value, Math.max(1, Math.floor(asked.get("page")) || 1));
}
