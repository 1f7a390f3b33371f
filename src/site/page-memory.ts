import type { Report } from "../base/diagnostic.js";
import type { Renderer } from "../markdown/render.js";
import type { Page } from "../model/page.js";
import { readBodies, type WikiModel, type WikiOutline } from "../wiki/wiki.js";
import type { PassageRenderer, RenderedAs } from "./passages.js";

/** What was learnt from one page's body. Its passages keep their references and headings, and none of their HTML. */
type Known = Pick<Page, "body" | "bodyLine"> & { isPlain: boolean; readonly passages: RenderedAs<never>[] };

let last = { context: "", byFile: new Map<string, Known>() };

/** Two trees that are judged differ in a few pages, so each takes what it can from the one that was read before it. */
export class PageMemory {
  readonly #byFile: ReadonlyMap<string, Known>;

  constructor(private readonly outline: WikiOutline) {
    const { settings, rules, pages } = outline;
    const names = [...rules.directory.users, ...rules.directory.groups].map(({ name }) => name);
    const { links, basePath, oldUrls, dialect, ownKeys } = settings;
    const context = JSON.stringify([links, basePath, oldUrls, dialect, [...ownKeys], names]);
    const byFile = new Map(
      pages.map(({ file, body, bodyLine }): [string, Known] => {
        const known = context === last.context ? last.byFile.get(file) : undefined;
        const isSame = known?.body === body && known.bodyLine === bodyLine;
        return [file, isSame ? known : { body, bodyLine, isPlain: false, passages: [] }];
      }),
    );
    this.#byFile = byFile;
    last = { context, byFile };
  }

  readBodies(report: Report): WikiModel {
    const wiki = readBodies(this.outline, report, ({ file }) => this.#byFile.get(file)?.isPlain === true);
    const faulty = new Set(report.diagnostics.map(({ file }) => file));
    for (const [{ file }, { sections }] of wiki.passages) {
      const known = this.#byFile.get(file);
      if (known) known.isPlain = sections.length === 0 && !faulty.has(file);
    }
    return wiki;
  }

  rendererFor({ file }: Page, renderer: Renderer): PassageRenderer<never> {
    const passages = this.#byFile.get(file)?.passages ?? [];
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
}
