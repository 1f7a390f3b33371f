// What MoinMoin's links and embeds point at, in wiki markup and in Creole.
import { baseName, normalisePath } from "../../base/paths.js";
import { decodeOrKeep } from "../../base/url.js";
import type { PageLinks } from "../links.js";
import { element, type MarkupNode, unconverted } from "../markup-tree.js";

export type MoinContext = {
  readonly links: PageLinks;
  /** The address of each other wiki, by name. */
  readonly interwiki: ReadonlyMap<string, string>;
  /** Before 1.6, `[[Name]]` called a macro, and `_` in a name was a space. */
  readonly hasOldSyntax: boolean;
};

/** Parses a `{{{#!format … }}}` region, which may be in any other format. */
export type ParseRegion = (format: string, text: string) => MarkupNode[];

export const SCHEMES =
  "https?|ftp|file|mailto|nntp|news|ssh|telnet|ircs?|xmpp|mumble|webcal|ed2k|apt|rootz|gopher|notes|rtsp";
export const PICTURE = /\.(png|jpe?g|gif|svg|webp|bmp|ico)$/i;

const URL_START = new RegExp(`^(${SCHEMES}):`, "i");
const ATTACHMENT = /^(attachment|drawing|inline):(.*)$/s;

/** The old page that a link means, which may be relative to this one. */
export function resolvePage(typed: string, { links }: MoinContext): string {
  const isRelative = /^(\.\.)?\//.test(typed) || typed === "";
  const name = normalisePath((isRelative ? `${links.oldName}/${typed}` : typed).replace(/ *\/ */g, "/")) ?? typed;
  return [name, name.replaceAll("_", " "), name.replaceAll(" ", "_")].find((each) => links.find(each)) ?? name;
}

/** `label` is null where the target is its own label. */
export function linkTo(target: string, label: MarkupNode[] | null, context: MoinContext): MarkupNode[] {
  const { links, interwiki } = context;
  if (URL_START.test(target)) return [element("a", label ?? [target.replace(/^mailto:/, "")], { href: target })];
  const file = attachmentIn(target, context);
  if (file) return [element("a", label ?? [file.name], { href: file.url })];
  const [, wiki = "", rest = ""] = /^([A-Za-z]\w*):(.*)$/s.exec(target) ?? [];
  if (wiki === "Self") return linkTo(rest.replace(/^(Self:)+/, ""), label, context);
  const address = interwiki.get(wiki);
  if (address !== undefined) {
    const tail = rest.replaceAll(" ", "%20");
    const href = address.includes("$PAGE") ? address.replace("$PAGE", () => tail) : address + tail;
    return [element("a", label ?? [rest || wiki], { href })];
  }
  const [, typed = "", anchor = ""] = /^([^#]*)#?(.*)$/s.exec(target) ?? [];
  const name = resolvePage(typed, context);
  const isOtherWiki = wiki !== "" && !links.find(name) && !rest.startsWith(" ");
  if (isOtherWiki) return [...(label ? [...label, " "] : []), unconverted(target)];
  return [links.page(name, label ?? [target], decodeOrKeep(anchor))];
}

/** `{{target|text|parameters}}`. Null for what cannot be shown or linked to. */
export function embed(target: string, text: string, parameters: string, context: MoinContext): MarkupNode[] | null {
  const file = attachmentIn(target, context);
  const isOutside = /^https?:/i.test(target);
  if (file ? !PICTURE.test(file.name) : !isOutside && URL_START.test(target))
    return linkTo(target, text ? [text] : null, context);
  if (file ?? isOutside) {
    const size = Array.from(
      parameters.matchAll(/\b(width|height|align)=["']?(\d+%?|left|right)/g),
      ([, side, amount]) => [side, amount],
    );
    return [
      element("img", [], {
        src: file?.url ?? target,
        alt: text || (file?.name ?? baseName(target)),
        ...Object.fromEntries(size),
      }),
    ];
  }
  const include = context.links.include(resolvePage(target, context));
  return include && [include];
}

function attachmentIn(target: string, context: MoinContext): { name: string; url: string } | null {
  const [, scheme, typed] = ATTACHMENT.exec(target) ?? [];
  if (typed === undefined) return null;
  const path = decodeOrKeep(typed.replace(/^"(.*)"$/, "$1"));
  const slash = path.lastIndexOf("/");
  const page = resolvePage(path.slice(0, Math.max(slash, 0)), context);
  const base = path.slice(slash + 1);
  const spellings = scheme === "drawing" ? [`${base}.png`, `${base}.tdraw`, base] : [base, base.replaceAll(" ", "_")];
  const name = spellings.find((each) => context.links.hasFile(page, each)) ?? base;
  return { name, url: context.links.fileUrl(page, name) };
}
