import type { Site } from "../site.js";

/** Memoizes by build and interval. The value is collected with the `Site`, so it never outlives a change of rules. */
export function perSite<Value>(make: (site: Site) => Value): (site: Site) => Value {
  const made = new WeakMap<Site, Value>();
  return (site) => {
    if (!made.has(site)) made.set(site, make(site));
    return made.get(site) as Value;
  };
}
