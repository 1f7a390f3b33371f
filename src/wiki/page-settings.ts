// The settings on which the reading and rendering of one page depend. Code whose results are cached takes
// `PageSettings` and not `Settings`, so it cannot use a setting that the caches' key leaves out.
import type { Settings } from "../model/settings.js";

export type PageSettings = Readonly<ReturnType<typeof pageSettingsOf>>;

/** Plain data, which can be sent to a thread. */
export function pageSettingsOf(settings: Settings) {
  const {
    links,
    generator,
    markup,
    titles,
    embeds,
    ownKeys,
    strict,
    publish,
    properties,
    basePath,
    oldUrls,
    timezone,
  } = settings;
  return {
    links,
    generator,
    markup,
    titles,
    embeds,
    ownKeys,
    strict,
    publish,
    properties,
    basePath,
    oldUrls,
    timezone,
  };
}

/** What was cached about a page holds for as long as its file and this key stay the same. */
export function pageSettingsKey(settings: Settings): string {
  return JSON.stringify([settings.dialect.name, pageSettingsOf(settings)], (_, value) =>
    value instanceof Set ? [...value] : value,
  );
}
