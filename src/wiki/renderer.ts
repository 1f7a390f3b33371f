import type { RenderOptions } from "../markdown/options.js";
import { Renderer } from "../markdown/render.js";
import type { PageSettings } from "./page-settings.js";

/** What changes how pages look, and never what they refer to. */
export type RenderHelpers = Pick<RenderOptions, "strings" | "highlight" | "typeset">;

/** Whatever `appearance` leaves out is done without: no wording, no highlighting, no maths. */
export function createRenderer(
  { links, generator, markup: { breaks }, basePath, oldUrls, embeds }: PageSettings,
  appearance: Partial<RenderHelpers> = {},
): Renderer {
  const { strings = {}, highlight = () => null, typeset = () => null } = appearance;
  return new Renderer({ style: links, generator, breaks, basePath, oldUrls, embeds, strings, highlight, typeset });
}
