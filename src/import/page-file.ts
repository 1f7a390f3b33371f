import { mebibytes } from "../base/bytes.js";
import { memoize } from "../base/collections.js";
import { baseName, type FilePath, folderOf, inFolder, newFileFor, type PageName } from "../base/paths.js";
import { withFrontMatter } from "../model/front-matter.js";
import { LIMITS } from "../model/limits.js";
import { systemReason } from "../model/source.js";
import { PageAnchors } from "./anchors.js";
import { withoutControls } from "./characters.js";
import type { ImportLayout } from "./layout.js";
import { PageLinks } from "./links.js";
import { type WrittenMarkdown, writeMarkdown } from "./markdown/write.js";
import { element, type MarkupNode, unconverted } from "./markup-tree.js";
import type { Conversion, ImportNote, OldPage, OldWiki } from "./model.js";
import { yamlText } from "./yaml-text.js";

/** Null deletes a file. */
export type ImportedFiles = Map<FilePath, string | Buffer | null>;

export type PageFiles = { readonly files: ImportedFiles; readonly notes: readonly ImportNote[] };

/** Leaves room for the front matter. */
const MAX_BODY_BYTES = LIMITS.pageBytes - 2 * LIMITS.frontMatterCharacters;
/** Attachments are published by naming them in the front matter. Any past this many are linked from the body. */
const MAX_NAMED_ATTACHMENTS = 500;

/** Turns one revision of a page into its Markdown file, and any rule file that goes with it. */
export class PageWriter {
  readonly #sourceCopies = new Map<OldPage, FilePath>();
  readonly #aliases = new Map<string, OldPage>();
  readonly #anchorsOf = memoize(
    (page: OldPage) => new PageAnchors(this.#outline(page), (text) => this.wiki.anchorsOfHeading(text, page.name)),
  );

  constructor(
    private readonly wiki: OldWiki,
    private readonly layout: ImportLayout,
  ) {}

  write(page: OldPage, original: string, isCurrent: boolean, damage = page.damage): PageFiles {
    const links = new PageLinks(this.layout, page.name, isCurrent, this.#anchorsOf);
    const file = newFileFor(links.newName);
    const files: ImportedFiles = new Map();
    const notes: ImportNote[] = [];
    const fault = damage ?? (original.includes("\0") ? "it holds NUL bytes" : undefined);
    if (fault) notes.push({ topic: "damaged", file, text: `${page.origin}: ${fault}. Only admins may read it.` });
    const text = withoutControls(original);
    const conversion = this.wiki.convert(page, text, links, fault !== undefined);

    const attachments = page.files.map((each) => links.urlOf(this.layout.pathOf(each)));
    const overflow = attachments.splice(MAX_NAMED_ATTACHMENTS).map((href) => element("li", [link(href, href)]));
    const kind = { dialect: this.wiki.dialect, isGroup: this.wiki.isGroupPage(page.name) };
    const render = (tree: MarkupNode[]): WrittenMarkdown =>
      writeMarkdown([...tree, element("blockquote", [element("ul", overflow)])], kind);
    let body: WrittenMarkdown | undefined;
    try {
      if (text.length <= MAX_BODY_BYTES) body = render(conversion.parse());
    } catch (error) {
      notes.push({ topic: "damaged", file, text: `${page.origin} is shown as source: ${systemReason(error)}.` });
      body = render([unconverted(text)]);
    }
    if (!body || Buffer.byteLength(body.markdown) > MAX_BODY_BYTES) {
      const copy = this.#sourceCopies.get(page) ?? this.layout.paths.file(page.name, "source.txt");
      this.#sourceCopies.set(page, copy);
      files.set(copy, text);
      body = render([link(links.urlOf(copy), "The source of this page")]);
      const size = mebibytes(MAX_BODY_BYTES);
      notes.push({ topic: "damaged", file, text: `${page.origin} is over ${size}, so its source is attached to it.` });
    }
    if (kind.isGroup && !conversion.lastLine && notes.length > 0)
      notes.push({ topic: "closed", file, text: "The members of this group are not known, and a rule may deny them." });
    if (conversion.isUncertain)
      notes.push({ topic: "closed", file, text: "This sub-web must be closed, and a web above it may overrule that." });

    const head = frontMatterText({
      title: baseName(links.newName).replaceAll("-", " ") === baseName(page.name) ? undefined : baseName(page.name),
      ...conversion.frontMatter,
      draft: fault ? true : undefined,
      redirect_from: this.#oldNames(page, links.newName, conversion, isCurrent),
      attachments,
    });
    files.set(file, head + body.markdown + (conversion.lastLine ? `\n${conversion.lastLine}\n` : ""));
    for (const [name, content] of Object.entries(conversion.ruleFiles ?? {}))
      files.set(inFolder(folderOf(file), name), content);

    const offset = head.split("\n").length - 1;
    for (const { text, line } of body.unconverted)
      notes.push({ topic: "unconverted", file, line: line + offset, text });
    for (const text of conversion.accessNotes) notes.push({ topic: "access", file, text });
    return { files, notes };
  }

  /** A page's present text, parsed without following its own links' anchors. Empty if it will be shown as source. */
  #outline(page: OldPage): MarkupNode[] {
    const text = withoutControls(page.text());
    if (text.length > MAX_BODY_BYTES) return [];
    try {
      return this.wiki.convert(page, text, new PageLinks(this.layout, page.name, false), false).parse();
    } catch {
      return [];
    }
  }

  /** Each old name goes to the first page that asks for it. */
  #oldNames(page: OldPage, path: PageName, { oldNames = [] }: Conversion, isCurrent: boolean): string[] {
    return [...new Set([page.name, ...oldNames, ...(page.name === this.wiki.frontPage ? ["Home"] : [])])].filter(
      (name) => {
        if (name === path || this.layout.hasUrl(name) || !/^[\p{L}\p{N}_][^\\\p{Cc}]*$/u.test(name)) return false;
        if (isCurrent && !this.#aliases.has(name)) this.#aliases.set(name, page);
        return this.#aliases.get(name) === page;
      },
    );
  }
}

function link(href: string, label: string): MarkupNode {
  return element("a", [label], { href });
}

function frontMatterText(fields: Readonly<Record<string, unknown>>): string {
  const isSet = (value: unknown): boolean => value !== undefined && !(Array.isArray(value) && value.length === 0);
  const entries = Object.entries(fields).filter(([, value]) => isSet(value));
  return entries.length === 0 ? "" : withFrontMatter(yamlText(Object.fromEntries(entries)), "\n");
}
