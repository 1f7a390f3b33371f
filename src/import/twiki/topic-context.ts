import { dequal } from "dequal";
import { baseName, folderOf } from "../../base/paths.js";
import { withoutControls } from "../characters.js";
import type { PageLinks } from "../links.js";
import type { OldPage } from "../model.js";
import type { TwikiContext } from "./context.js";
import { parseTopic } from "./markup.js";
import { metaOf, splitMeta, type TopicText } from "./meta.js";
import { type Preferences, settingsOf } from "./settings.js";
import { Stash } from "./stash.js";

export type VariableSite = {
  readonly interwiki: ReadonlyMap<string, string>;
  /** A preference of a web, of those above it or of the site. */
  preference(web: string, name: string): string | undefined;
  /** Whether a web, or one above it, says who may view, or may have said so in a file that is damaged. */
  limitsViewing(web: string): boolean;
};

type Revision = {
  readonly page: OldPage;
  readonly topic: TopicText;
  readonly set: Preferences;
  readonly local: Preferences;
};

/** Topics that include each other's sections can grow without end. */
const COPY_LIMITS = { depth: 5, count: 500, characters: 1_000_000 };

/** Makes a fresh context for each piece of one revision's markup. */
export function contextFactory(revision: Revision, links: PageLinks, site: VariableSite): () => TwikiContext {
  const { page, topic, set, local } = revision;
  const copied = { count: 0, characters: 0 };
  const contextFor = (name: string, values: ReadonlyMap<string, string>, around: readonly string[]): TwikiContext => ({
    web: folderOf(name),
    topic: baseName(name),
    links,
    stash: new Stash(),
    interwiki: site.interwiki,
    variable: (key) => values.get(key) ?? local.get(key) ?? set.get(key) ?? site.preference(folderOf(page.name), key),
    fieldOf: (key) =>
      name === page.name ? metaOf(topic, "FIELD").find((field) => field.name === key)?.value : undefined,
    copyOf(source, text, given) {
      copied.count++;
      copied.characters += text.length;
      const isTooMuch =
        around.length >= COPY_LIMITS.depth ||
        copied.count > COPY_LIMITS.count ||
        copied.characters > COPY_LIMITS.characters;
      if (isTooMuch || around.includes(text) || !hasSameReaders(revision, source, site)) return null;
      return parseTopic(
        withoutControls(text),
        contextFor(source.name, new Map([...values, ...given]), [...around, text]),
      );
    },
  });
  return () => contextFor(page.name, new Map(), []);
}

/** A copy is no longer under its source's rules. So neither topic may have a rule for viewing, nor their webs differ in one. */
function hasSameReaders(revision: Revision, source: OldPage, site: VariableSite): boolean {
  const { page, set, local } = revision;
  const text = source.text();
  const topic = splitMeta(text);
  const hasRule = (settings: Preferences): boolean => settings.has("ALLOWTOPICVIEW") || settings.has("DENYTOPICVIEW");
  if (source.damage || text.includes("\0")) return false;
  // A topic may copy from itself, but not into an old revision, which may have had more readers.
  if (source === page && dequal(splitMeta(withoutControls(text)), revision.topic)) return true;
  const webs = [folderOf(page.name), folderOf(source.name)];
  const isOpenAlike = webs[0] === webs[1] || !webs.some(site.limitsViewing);
  return isOpenAlike && ![set, local, settingsOf(topic), settingsOf(topic, "Local")].some(hasRule);
}
