import type { Token } from "markdown-it";
import { type Html, html } from "../base/html.js";
import { decodeOrKeep } from "../base/url.js";
import type { Reference } from "./document.js";

/** A link may open any application, as `obsidian://` does, or use one of the schemes that have no `//`. */
const LINK =
  /^([a-z][a-z\d+.-]+:\/\/|(https?|mailto|tel|sms|callto|sip|geo|ftp|ircs?|xmpp|matrix|magnet|msteams|spotify):)/i;
/** Schemes that run script, reach into the browser or the reader's disk, or have been used to start programs on it. */
const UNSAFE_SCHEME =
  /^(.*script|mocha|data|blob|file|filesystem|about|view-source|jar|mhtml|mk|its|res|resource|chrome.*|edge|.*-extension|intent|shell|search|search-ms|ms-(?!word$|excel$|powerpoint$|visio$|outlook$).*)$/;
const INLINE_PICTURE = /^data:image\/(png|gif|jpeg|webp);/i;
const GITHUB_WIKI_FILE = /^https?:\/\/raw\.github(?:usercontent)?\.com\/wiki\/([^/]+\/[^/]+)(\/.+)$/i;
const GITHUB_WIKI_PAGE = /^https?:\/\/(?:www\.)?(github\.com\/[^/?#]+\/[^/?#]+\/wiki)(\/[^/?#]*)?\/?([?#].*)?$/is;
/** GitHub's editor and history have no counterpart at the same path here. */
const GITHUB_ACTION = /\/_(new|edit|history|compare|pages)([/?#]|$)/;

/** An `href`, a `src` or the target of a wiki link, as its author typed it. */
export type TypedAddress = Pick<Reference, "attribute" | "line" | "isBare" | "isUnsized" | "newlyRead"> & {
  readonly value: string;
  readonly wiki: boolean;
};

/** A reference into the wiki, an outside URL to keep, or null if it is unsafe. */
export function readAddress(
  { value, wiki, ...written }: TypedAddress,
  oldUrls: readonly string[],
): Reference | string | null {
  const { attribute } = written;
  // Browsers pass over these characters when they look for a scheme.
  const url = value
    .replace(/[\t\n\r]/g, "")
    .replace(/^[\p{Cc} ]+/u, "")
    .trimEnd();
  if (wiki && !/^([a-z][a-z\d+.-]+:\/\/|mailto:)/i.test(url)) {
    const [target = "", ...headings] = url.split("#");
    return {
      ...written,
      syntax: "wiki",
      target: target.trim(),
      fragment: headings.at(-1)?.trim() ?? "",
      ...(target !== "" && headings.length > 0 && { typed: url }),
      ...(headings.length > 1 && { under: headings.slice(0, -1).map((heading) => heading.trim()) }),
    };
  }
  const local = (relative: string): Reference => {
    const [, path = "", query, fragment = ""] = /^([^?#]*)([^#]*)#?(.*)$/s.exec(relative) ?? [];
    const target = decodeOrKeep(path).replaceAll("\\", "/");
    return { ...written, syntax: "url", target, fragment: decodeOrKeep(fragment), ...(query && { query }) };
  };
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(url)?.[1]?.toLowerCase();
  if (url.startsWith("//")) return url;
  // Docusaurus's way to say that an address is no page of its own.
  if (scheme === "pathname") return local(url.replace(/^pathname:(\/\/)?/i, ""));
  // On GitHub, `/acme/app/wiki/Page` is a way to write the old address too.
  if (scheme === undefined) return local((url.startsWith("/") && pathAfter(`github.com${url}`, oldUrls)) || url);
  if (/^https?$/.test(scheme) && GITHUB_ACTION.test(url)) return url;

  const [, repository, file] = GITHUB_WIKI_FILE.exec(url) ?? [];
  const rest = pathAfter(file === undefined ? url : `https://github.com/${repository}/wiki${file}`, oldUrls);
  if (rest !== undefined) return local(rest);
  // Even with no old address known, a file at the very same path is this wiki's own, and must not bypass the gate.
  if (file !== undefined) return { ...local(file), outside: url };
  const [, address, page = "/", after = ""] = (attribute === "href" && GITHUB_WIKI_PAGE.exec(url)) || [];
  if (address) return { ...local(page + after), onGithub: { wiki: address.toLowerCase(), url } };
  const isPicture = /^https?$/.test(scheme) || INLINE_PICTURE.test(url);
  return (attribute === "href" ? LINK.test(url) && !UNSAFE_SCHEME.test(scheme) : isPicture) ? url : null;
}

/** A syntax marks a link or picture in a newly read form by naming the form in its token's `meta.newlyRead`. */
export function newlyReadIn({ meta }: Token): Pick<Reference, "newlyRead"> {
  return typeof meta?.newlyRead === "string" ? { newlyRead: meta.newlyRead } : {};
}

/** What fills a reference's hole once its URL is known. */
export function writeReference({ attribute, isBare }: Pick<Reference, "attribute" | "isBare">, url: string): Html {
  return isBare ? html`${url}` : html` ${attribute}="${url}"`;
}

/** An address without its scheme, `www.` or last slash. Old addresses are compared in this form, in lower case. */
export function bareUrl(url: string): string {
  return url.replace(/^https?:\/\/(www\.)?/i, "").replace(/\/$/, "");
}

/** What follows one of the wiki's old addresses in `url`, from its `/`. */
function pathAfter(url: string, oldUrls: readonly string[]): string | undefined {
  const bare = bareUrl(url);
  for (const old of oldUrls) {
    const rest = bare.slice(old.length);
    if (bare.slice(0, old.length).toLowerCase() === old && /^([/?#]|$)/.test(rest))
      return `/${rest.replace(/^\//, "")}`;
  }
  return undefined;
}
