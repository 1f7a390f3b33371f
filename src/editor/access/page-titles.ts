import { groupBy, lazy } from "../../base/collections.js";
import { pageName } from "../../base/paths.js";
import type { EditContext } from "../edit-context.js";

export type TitleOf = (name: string) => string;

/**
 * What to call pages in a sentence. The path stands in for a title that the person may not read, and comes with one that
 * they also see on another page.
 */
export function titlesFor(context: EditContext): TitleOf {
  const byTitle = lazy(() => groupBy(context.wiki.pages, ({ title }) => title));
  return (name) => {
    const page = context.readable(pageName(name));
    if (!page) return name;
    const hasNamesake = byTitle()
      .get(page.title)
      ?.some((other) => other !== page && context.readable(other.name));
    return hasNamesake && page.title !== page.name ? `${page.title} (${page.name})` : page.title;
  };
}
