import type { Site } from "../site.js";

/** Memoizes by build. The value is collected with the build, so it never outlives a change of rules. */
export function perSite<Value>(make: (site: Site) => Value): (site: Site) => Value {
  const made = new WeakMap<Site, Value>();
  return (site) => {
    if (!made.has(site)) made.set(site, make(site));
    return made.get(site) as Value;
  };
}
