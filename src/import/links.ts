import { slug } from "github-slugger";
import { baseName, type PageName, pageExtensionOf } from "../base/paths.js";
import { pagePath } from "../base/url.js";
import type { PageAnchors } from "./anchors.js";
import type { ImportLayout } from "./layout.js";
import { element, type MarkupElement, type MarkupNode, textOf } from "./markup-tree.js";
import type { OldPage } from "./model.js";

/** What may stand between `[[` and `]]` and mean only itself. */
const PLAIN_NAME = /^[\p{L}\p{N}]([\p{L}\p{M}\p{N} /_,'()?&+-]*[\p{L}\p{M}\p{N})?])?$/u;

/** Makes the links of one revision of a page, from the names that the old wiki used. */
export class PageLinks {
  readonly newName: PageName;

  constructor(
    private readonly layout: ImportLayout,
    readonly oldName: string,
    private readonly isCurrent: boolean,
    private readonly anchorsOf?: (page: OldPage) => PageAnchors,
  ) {
    this.newName = layout.paths.page(oldName);
  }

  find(name: string): OldPage | undefined {
    return this.layout.live.get(name);
  }

  /** A missing page keeps its old name. */
  newNameOf(name: string): string {
    return this.find(name) ? this.layout.paths.page(name) : name;
  }

  page(name: string, label: MarkupNode[], anchor = ""): MarkupElement {
    const attributes = { href: this.pageUrl(name, anchor), page: name };
    const text = label.every((node) => typeof node === "string") ? textOf(label) : "";
    const isShort = anchor === "" && this.#leadsOnlyTo(text, this.newNameOf(name));
    return element("a", label, isShort ? { ...attributes, wiki: text } : attributes);
  }

  pageUrl(name: string, anchor = ""): string {
    const path = this.newNameOf(name);
    const fragment = anchor === "" ? "" : `#${encode(this.#anchor(name, anchor))}`;
    if (name === this.oldName && fragment) return fragment;
    return this.urlOf(pagePath(pageExtensionOf(path) !== "" ? `${path}.md` : path)) + fragment;
  }

  /** The new anchor that an old link's fragment means, if the page has it. */
  findAnchor(name: string, anchor: string): string | undefined {
    const page = this.find(name);
    return page && this.anchorsOf?.(page).find(anchor);
  }

  hasFile(page: string, name: string): boolean {
    return this.layout.findFile(page, name) !== undefined;
  }

  fileUrl(page: string, name: string): string {
    return this.urlOf(this.layout.findFile(page, name) ?? `${this.newNameOf(page)}/${name}`);
  }

  /** Relative for a path in this page's folder or below, and else from the wiki's top. */
  urlOf(path: string): string {
    const folder = this.newName.slice(0, this.newName.lastIndexOf("/") + 1);
    return encode(pagePath(path).startsWith(pagePath(folder)) ? path.slice(folder.length) : `/${path}`);
  }

  /** Null where the page is missing, or the build could not expand the include. */
  include(name: string, heading = ""): MarkupElement | null {
    const path = this.newNameOf(name);
    if (!this.find(name) || !PLAIN_NAME.test(path)) return null;
    const target = [baseName(path), path].find((short) => this.#leadsOnlyTo(short, path)) ?? `/${path}`;
    const candidates = [...this.layout.candidates(target, this.newName)];
    if (!this.layout.includes.allows(this.newName, candidates)) return null;
    if (this.isCurrent) this.layout.includes.add(this.newName, candidates);
    const part = PLAIN_NAME.test(heading) ? heading : slug(heading);
    return element("include", [], { target: part ? `${target}#${part}` : target });
  }

  /** Whether `[[typed]]` can mean no other page, whatever the visitor may read. */
  #leadsOnlyTo(typed: string, path: string): boolean {
    if (!PLAIN_NAME.test(typed)) return false;
    let isFound = false;
    for (const candidate of this.layout.candidates(typed, this.newName)) {
      if (candidate !== path) return false;
      isFound = true;
    }
    return isFound;
  }

  /** For an anchor that the page lacks, that of a heading with those words. Both engines write spaces as `_`. */
  #anchor(name: string, anchor: string): string {
    return this.findAnchor(name, anchor) ?? (/[\s_]/.test(anchor) ? slug(anchor.replaceAll("_", " ").trim()) : anchor);
  }
}

/** Encodes only what would change the meaning of an address, so that it stays easy to read. */
function encode(path: string): string {
  return path.replace(/[%#?:<>\\\s]/g, encodeURIComponent);
}
