// An Excalidraw drawing is shown as the picture that the plugin exports beside it.
import { html } from "../base/html.js";
import { baseName } from "../base/paths.js";
import type { RenderOptions } from "../markdown/options.js";
import { obsidianPlaceholder } from "../markdown/syntax/bases.js";
import type { Page } from "../model/page.js";
import type { Linker } from "./linker.js";
import type { RenderedPassage } from "./passages.js";
import { onlyFor, type Segment } from "./segments.js";

const DRAWING = /\.excalidraw$/i;
const EXPORTS = ["svg", "png", "light.svg", "light.png", "dark.svg", "dark.png"];

export function isDrawing({ name, own }: Page): boolean {
  return DRAWING.test(name) || own.some(({ key }) => key === "excalidraw-plugin");
}

/** The first exported picture that the visitor may fetch, else a placeholder. `label` may end in a width. */
export function drawingOf(passage: RenderedPassage, label: string, linker: Linker, options: RenderOptions): Segment[] {
  const name = baseName(passage.page.name);
  const title = name.replace(DRAWING, "");
  const width = /(?:^|\|)(\d{1,5})(?:x\d+)?$/.exec(label)?.[1];
  return EXPORTS.reduceRight<Segment[]>(
    (fallback, extension) => {
      const target = `/${passage.page.name}.${extension}`;
      // As with an outside address, only that very path counts, and it is no fault if nothing is there.
      const reference = { attribute: "src", syntax: "url", target, fragment: "", line: 1, outside: "" } as const;
      const { choices, otherwise } = linker.resolve({ ...reference, newlyRead: "an Excalidraw drawing" }, passage);
      const pictures = choices.flatMap(({ option, when }) => {
        const source = linker.urlOf(option, reference, passage);
        return onlyFor(when, [html`<img src="${source}" alt="${title}"${width && html` width="${width}"`}>`.text]);
      });
      return otherwise === undefined ? pictures : [...pictures, ...onlyFor(otherwise, fallback)];
    },
    [obsidianPlaceholder(name, options).text],
  );
}
