import { type Fill, html } from "../../src/base/html.js";
import type { PageName } from "../../src/base/paths.js";
import type { EditorAction } from "../../src/format/actions.js";
import { keyedHash } from "../auth/keys.js";
import { isBrowser, type VisitorContext } from "../context.js";

/**
 * The name and the key under which a browser keeps this person's unsaved text for this form. They come only with the
 * form, so whoever uses that browser next can neither read the text nor tell which page it is for.
 */
export async function unsavedKeyHtml(context: VisitorContext, action: EditorAction, name: PageName): Promise<Fill> {
  const { env, site, viewer } = context;
  if (!viewer.user || !isBrowser(context) || (action !== "edit" && action !== "new")) return null;
  const form = [site.settings.origin ?? "", site.basePath, viewer.user.id, action, name];
  const [id, key] = await Promise.all(["unsaved id", "unsaved key"].map((use) => keyedHash(env, use, ...form)));
  return html`<div hidden data-unsaved="${id}" data-key="${key}"></div>`;
}
