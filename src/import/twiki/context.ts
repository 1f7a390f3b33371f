import type { PageLinks } from "../links.js";
import type { MarkupNode } from "../markup-tree.js";
import type { OldPage } from "../model.js";
import type { Stash } from "./stash.js";

/** What is known while one topic is converted. */
export type TwikiContext = {
  readonly web: string;
  readonly topic: string;
  readonly links: PageLinks;
  readonly stash: Stash;
  readonly interwiki: ReadonlyMap<string, string>;
  /** The value of a preference or of a variable that never changes. */
  variable(name: string): string | undefined;
  fieldOf(name: string): string | undefined;
  /** Converts a part of another topic for this one. Null if their readers may differ, or copies nest too deep. */
  copyOf(page: OldPage, text: string, values: ReadonlyMap<string, string>): MarkupNode[] | null;
};

export type VariableParameters = { readonly first: string; readonly named: ReadonlyMap<string, string> };

/** Stand-ins for the old site's addresses, which become links inside the new one. */
export const SCRIPT_URL = "http://twiki.invalid/bin";
export const PUB_URL = "http://twiki.invalid/pub";

/** The page that `Topic`, `Web.Topic` or `Web/Sub.Topic` names. */
export function topicName(typed: string, { web, topic, links }: TwikiContext): string {
  const path = typed.replaceAll(".", "/").replace(/^\/+/, "");
  const name = path.includes("/") ? path.replace(/\/$/, "/WebHome") : `${web}/${path || topic}`;
  const singular = [name.replace(/ies$/, "y"), name.replace(/(ss|x)es$/, "$1"), name.replace(/s$/, "")];
  return [name, ...singular, `${web}/${path}`, `${path}/WebHome`].find((each) => links.find(each)) ?? name;
}
