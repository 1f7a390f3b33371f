import { baseName, foldPath, withoutPageExtension } from "../base/paths.js";
import { urlOf } from "../base/url.js";
import { mebibytes } from "../model/limits.js";
import type { EditContext } from "./edit-context.js";
import { HttpError } from "./errors.js";
import type { FormContext } from "./form-context.js";
import { fileNameFrom } from "./names.js";
import type { PendingCommit } from "./pending-commit.js";

export const MAX_UPLOADS = 20;
const PICTURE = /\.(png|jpe?g|gif|webp|avif|svg|bmp)$/i;

/** `given` is the name that the file had in the browser. */
export type Attached = { readonly given: string; readonly path: string };

export function uploadLimit({ manifest }: FormContext): string {
  return mebibytes(manifest.editing?.uploadBytes ?? 0);
}

export function requireFit(context: FormContext): void {
  const { uploads } = context.form;
  const size = uploads.reduce((sum, { bytes }) => sum + bytes.length, 0);
  if (
    context.request.isCutShort ||
    uploads.length > MAX_UPLOADS ||
    size > (context.manifest.editing?.uploadBytes ?? 0)
  ) {
    throw new HttpError(
      413,
      context.say("upload_too_large", { size: uploadLimit(context), count: String(MAX_UPLOADS) }),
    );
  }
}

/** The folder in which a page's own files lie. */
export function folderFor(file: string): string {
  return withoutPageExtension(file);
}

/** Adds the form's files to a page's folder. One whose name is taken gets a number, unless it is `replaceable`. */
export function attach(
  context: EditContext,
  draft: PendingCommit,
  file: string,
  replaceable: readonly string[] = [],
): Attached[] {
  if (context.form.uploads.length === 0) return [];
  const taken = new Set([...context.snapshot.tree.keys()].map((path) => foldPath(withoutPageExtension(path))));
  const unreplaced = new Map(replaceable.map((path) => [foldPath(path), path]));
  return context.form.uploads.map(({ name: given, bytes }) => {
    const wanted = `${folderFor(file)}/${fileNameFrom(context, given)}`;
    let path = unreplaced.get(foldPath(wanted)) ?? wanted;
    const replaces = unreplaced.delete(foldPath(wanted));
    for (let number = 2; !replaces && taken.has(foldPath(path)); number++)
      path = wanted.replace(/(?=\.[^.]*$)/, `-${number}`);
    taken.add(foldPath(path));
    draft.put(path, bytes);
    return { given, path };
  });
}

/** How a page's text refers to a file in its own folder. */
export function addressOf(path: string): string {
  const relative = path.normalize("NFC").split("/").slice(-2).join("/");
  return relative.replace(/[^\p{L}\p{N}\p{M}/._-]/gu, (character) =>
    /[()]/.test(character) ? `%${character.charCodeAt(0).toString(16)}` : urlOf("", character).slice(1),
  );
}

/** The browser's script writes `(upload:NAME)` where a file belongs. Files with no such place are linked at the end. */
export function withLinksTo(text: string, files: readonly Attached[]): string {
  return files.reduce((linked, { given, path }) => {
    const standIn = `(upload:${encodeURIComponent(given).replace(/[()]/g, "")})`;
    if (linked.includes(standIn)) return linked.replaceAll(standIn, () => `(${addressOf(path)})`);
    if (linked.includes(`(${addressOf(path)})`)) return linked;
    const link = `${PICTURE.test(path) ? "!" : ""}[${baseName(path)}](${addressOf(path)})`;
    return `${linked}${linked === "" ? "" : "\n"}${link}\n`;
  }, text);
}
