// The server never sees a #fragment, so only the browser can carry it through signing in.
for (const link of document.querySelectorAll("a[data-sign-in]")) {
  link.addEventListener("click", () => {
    link.hash = location.hash;
  });
}
