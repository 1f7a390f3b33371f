import { allOf } from "../acl/guard.js";
import type { Hole } from "../markdown/document.js";
import { excerptOf } from "../markdown/excerpts.js";
import { withoutIncludeMarks } from "../markdown/include-marks.js";
import { highlighted, type RenderOptions } from "../markdown/options.js";
import type { GuardedInclude } from "../wiki/expansion/expansion.js";
import type { GuardedPassage, GuardedSection } from "../wiki/sections.js";
import type { Excerpt, IncludedSize, Includes } from "./includes.js";
import type { Linker } from "./linker.js";
import type { RenderedPassage } from "./passages.js";
import { onlyFor, type Segment } from "./segments.js";
import { sourceTextOf } from "./source-text.js";

type Mark = Extract<Hole, { kind: "mark" }>;

/** Fills the marks of other tools' includes. Whoever may not read what one names gets nothing, as if it were missing. */
export class MarkedIncludes {
  constructor(
    private readonly linker: Linker,
    private readonly includes: Includes,
    private readonly options: RenderOptions,
  ) {}

  fill({ key, language }: Mark, from: RenderedPassage, added: IncludedSize): readonly Segment[] {
    const include = this.linker.wiki.expansionOf(from.page)?.guarded.get(key);
    const excerpt = include && this.#excerptOf(include, from);
    if (!include || !excerpt) return [];
    const at = { file: from.page.file, line: include.line };
    if (language === undefined) return onlyFor(excerpt.passage.readers, this.includes.expand(excerpt, at, added) ?? []);
    const code = highlighted(codeOf(include, excerpt.source()), language, this.options).text;
    return onlyFor(excerpt.passage.readers, this.includes.counted([code], at, added));
  }

  #excerptOf(include: GuardedInclude, from: RenderedPassage): Excerpt | undefined {
    if (include.kind === "file") {
      const readers = allOf([
        from.readers,
        this.linker.attachments.placeGuard(include.path, from.readers, from.page.name),
      ]);
      const source = (): GuardedPassage => ({ lines: include.lines, sections: [] });
      return { passage: { ...from, readers }, name: include.path, identity: include, directive: include, source };
    }
    const { name, numbers } = include;
    const page = this.linker.pages.get(name);
    if (!page) return undefined;
    const source = (): GuardedPassage => (numbers ? excerptOf<GuardedSection>(page.source, numbers) : page.source);
    return { passage: page, name, identity: numbers ? include : page, directive: include, source };
  }
}

/** A page's code is what all its readers get at `/Page.md`. */
function codeOf({ kind }: GuardedInclude, source: GuardedPassage): string {
  if (kind === "file") return withoutIncludeMarks(source.lines.text).join("\n");
  const own = sourceTextOf(source).filter(({ passage }) => passage === 0);
  return own
    .map(({ text }) => text)
    .join("")
    .trimEnd();
}
