/** A long menu scrolls on its own, and should start where the reader is. */
export function showCurrentPageInMenu(): void {
  const menu = document.querySelector(".docs > .sidebar");
  const current = menu?.querySelector("[aria-current]");
  if (!menu || !current) return;
  const scroll = (): void => {
    const below = current.getBoundingClientRect().top - menu.getBoundingClientRect().top;
    if (below > menu.clientHeight * 0.75) menu.scrollTop += below - menu.clientHeight / 2;
  };
  scroll();
  menu.addEventListener("toggle", scroll);
}
