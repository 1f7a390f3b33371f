import { required } from "../../base/invariant.js";
import { all } from "../dom.js";

/** The server never sees a #fragment, so only the browser can carry it through signing in. */
export function keepFragmentThroughSignIn(): void {
  for (const link of all<HTMLAnchorElement>("a[data-sign-in]")) {
    link.addEventListener("click", () => {
      link.hash = location.hash;
    });
  }
  for (const link of all<HTMLAnchorElement>("a[data-provider]")) {
    const query = new URLSearchParams(link.search);
    if (location.hash) {
      const next = required(query.get("next"), "the page to go to after signing in");
      if (!next.includes("#")) query.set("next", next + location.hash);
    }
    link.search = String(query);
  }
}
