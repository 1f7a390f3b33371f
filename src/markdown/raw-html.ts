import type { Html } from "../base/html.js";
import { html } from "../base/html.js";
import type { Holes } from "./holes.js";
import { type Lines, numberAt } from "./lines.js";
import type { Omissions } from "./omissions.js";
import type { RenderOptions } from "./options.js";
import { playerFor } from "./players.js";
import type { Rewriter } from "./sanitise.js";

/** A piece of HTML as its author typed it. `index` is that of its first line in the passage. */
export type RawHtml = { readonly text: string; readonly index: number };

type Input = {
  readonly rawHtml: readonly RawHtml[];
  readonly lines: Lines;
  readonly holes: Holes;
  readonly omissions: Omissions;
  readonly options: RenderOptions;
  headingId(text: string): string | null;
};

/** What the sanitiser needs for one passage. */
export function rewriterFor({ rawHtml, lines, holes, omissions, options, headingId }: Input): Rewriter {
  /** The sanitiser has no positions, so the line is that of the first raw HTML that matches. */
  const lineOf = (pattern: RegExp): number => {
    for (const { text, index } of rawHtml) {
      const at = text.search(pattern);
      if (at >= 0) return numberAt(lines, index + text.slice(0, at).split("\n").length - 1);
    }
    return numberAt(lines, 0);
  };
  return {
    headingId,
    attribute: (name, value, use) => holes.attribute(name, value, use),
    url: (name, value) => holes.url(name, value),
    comment: (text) => holes.comment(text),
    asTyped: (value) => holes.asTyped(value),
    frame(tag, embed): Html {
      const { address, label } = embed;
      const line = holes.lineOf(address);
      const link = (): Html =>
        html`<a${holes.attribute("href", address, { newlyRead: `<${tag}>` }, line)}>${label || address}</a>`;
      return playerFor(embed, { options, omissions, line }) ?? link();
    },
    omit(kind, typed, value = "") {
      const name = kind === "attribute" ? typed.replace(/^(data-|on).+/s, "$1…") : typed;
      if (!omissions.wants({ kind, name })) return;
      const start = literal(/^[\w -]{0,40}/.exec(value)?.[0] ?? "");
      const pattern =
        kind === "attribute"
          ? `(?<=[\\s"'/])${literal(typed)}${value === "" ? "(?=[\\s/>=])" : `\\s*=\\s*["']?${start}`}`
          : `<${literal(typed)}(?=[\\s/>]|$)`;
      omissions.add({ kind, name, line: lineOf(new RegExp(pattern, "i")) });
    },
  };
}

/** A pattern for the start of a text. */
function literal(text: string): string {
  return text.slice(0, 200).replace(/[^\w\s]/g, "\\$&");
}
