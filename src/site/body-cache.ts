import { dequal } from "dequal";
import type { Report } from "../base/diagnostic.js";
import { required } from "../base/invariant.js";
import type { FilePath } from "../base/paths.js";
import type { Passage } from "../markdown/passages.js";
import type { Renderer } from "../markdown/render.js";
import type { Page } from "../model/page.js";
import { pageSettingsKey } from "../wiki/page-settings.js";
import { syntaxOfPage } from "../wiki/page-syntax.js";
import { readBodies, type WikiModel, type WikiOutline } from "../wiki/wiki.js";
import type { PassageRenderer, RenderedAs } from "./passages.js";

type Entry = Pick<Page, "body" | "bodyLine"> & {
  /** It depends on the front matter. */
  readonly isCommonMark: boolean | undefined;
  /** It depends on other files than the page's. */
  readonly expanded: Passage | undefined;
  /** Whether the body has no section, no stray and no diagnostic, and so need not be read again. */
  isPlain: boolean;
  /** In the order in which they are rendered. They keep their references and headings, and none of their HTML. */
  readonly passages: RenderedAs<never>[];
};

/** The entries of the cache that was made last in this process. */
let last = { key: "", byFile: new Map<FilePath, Entry>() };

/** For reviews and diffs, whose trees differ in a few pages. Each tree reuses the other bodies from the one before. */
export class BodyCache {
  readonly #byFile: ReadonlyMap<FilePath, Entry>;

  constructor(private readonly outline: WikiOutline) {
    const { settings, rules, pages } = outline;
    const { users, groups } = rules.directory;
    const names = [
      users.map(({ name, displayName, emails }) => [name, displayName, emails]),
      groups.map(({ name }) => name),
    ];
    // A word such as `::: cy` is a fault only if it is someone's name.
    const key = JSON.stringify([pageSettingsKey(settings), names]);
    const byFile = new Map(
      pages.map((page): [FilePath, Entry] => {
        const { file, body, bodyLine } = page;
        const expanded = outline.expansionOf(page)?.passage;
        const isCommonMark = syntaxOfPage(page, settings).markup?.isCommonMark;
        const known = key === last.key ? last.byFile.get(file) : undefined;
        const isSame =
          known?.body === body &&
          known.bodyLine === bodyLine &&
          known.isCommonMark === isCommonMark &&
          dequal(known.expanded, expanded);
        return [file, isSame ? known : { body, bodyLine, isCommonMark, expanded, isPlain: false, passages: [] }];
      }),
    );
    this.#byFile = byFile;
    last = { key, byFile };
  }

  readBodies(report: Report): WikiModel {
    const wiki = readBodies(this.outline, report, ({ file }) => this.#entry(file).isPlain);
    const faulty = new Set([...report.added.map(({ file }) => file), ...wiki.strays.map(([page]) => page?.file)]);
    for (const [{ file }, { sections }] of wiki.passages) {
      this.#entry(file).isPlain = sections.length === 0 && !faulty.has(file);
    }
    return wiki;
  }

  rendererFor({ file }: Page, renderer: Renderer): PassageRenderer<never> {
    const { passages } = this.#entry(file);
    let next = 0;
    return {
      render(passage, surroundings) {
        const number = next++;
        if (passages[number]) return passages[number];
        const rendered = renderer.render(passage, surroundings);
        passages[number] = { ...rendered, pieces: rendered.pieces.filter((piece) => typeof piece !== "string") };
        return passages[number];
      },
    };
  }

  #entry(file: FilePath): Entry {
    return required(this.#byFile.get(file), `the page ${file}`);
  }
}
