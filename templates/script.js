// Conveniences only: every page works without this.
const words = document.body.dataset;
const each = (selector, work) => document.querySelectorAll(selector).forEach(work);
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

// The server never sees a #fragment, so only the browser can carry it through signing in.
each("a[data-sign-in]", (link) => {
  link.addEventListener("click", () => {
    link.hash = location.hash;
  });
});
each("a[data-provider]", (link) => {
  const query = new URLSearchParams(link.search);
  if (location.hash && !query.get("next").includes("#")) query.set("next", query.get("next") + location.hash);
  link.search = query;
});

each("time[datetime]:not(.markdown *)", (time) => {
  const date = new Date(time.dateTime);
  time.title = date.toLocaleString(document.documentElement.lang);
  if (!time.textContent.includes(":"))
    time.textContent = date.toLocaleDateString(document.documentElement.lang, { dateStyle: "medium" });
});

// The table of contents offers the same links to a keyboard and a screen reader.
each("article.markdown :is(h1, h2, h3, h4, h5, h6)[id]", (heading) => {
  heading.append(
    element("a", { className: "anchor", href: `#${encodeURIComponent(heading.id)}`, tabIndex: -1, ariaHidden: "true" }),
  );
});

// What scrolls sideways must be reachable by keyboard.
each(".markdown :is(table, math)", (block) => {
  if (block.scrollWidth > block.clientWidth) block.tabIndex = 0;
});

if (navigator.clipboard) {
  each(".markdown pre:has(> code)", (block) => {
    const button = element("button", {
      className: "button",
      type: "button",
      textContent: words.copy,
      ariaLive: "polite",
    });
    const frame = element("div", { className: "code" });
    block.replaceWith(frame);
    frame.append(block, button);
    button.addEventListener("click", async () => {
      await navigator.clipboard.writeText(block.textContent);
      button.textContent = words.copied;
      setTimeout(() => {
        button.textContent = words.copy;
      }, 2000);
    });
  });
}

if (matchMedia("(max-width: 899px)").matches) each(".outline details", (details) => details.removeAttribute("open"));

if (document.querySelector("pre.mermaid")) import("./diagrams.js");

const searchField = document.querySelector(".search input");
if (searchField) {
  const startSearch = () => import("./search-box.js");
  searchField.addEventListener("focus", startSearch, { once: true });
  if (document.querySelector("[data-results]") || document.activeElement === searchField) startSearch();
  addEventListener("keydown", (event) => {
    const isTyping = event.target.closest?.("input, textarea, select, [contenteditable]");
    if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    searchField.focus();
    searchField.select();
  });
}
