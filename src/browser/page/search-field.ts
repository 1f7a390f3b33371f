/** Makes "/" focus the search field, and loads the search box when it is first needed. */
export function setUpSearchField(loadSearchBox: () => void): void {
  const field = document.querySelector<HTMLInputElement>(".search input");
  if (!field) return;
  field.addEventListener("focus", loadSearchBox, { once: true });
  if (document.querySelector("[data-results]") || document.activeElement === field) loadSearchBox();
  addEventListener("keydown", (event) => {
    const { target } = event;
    const isTyping = target instanceof Element && target.closest("input, textarea, select, [contenteditable]");
    if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    field.focus();
    field.select();
  });
}
