import { mebibytes } from "../base/bytes.js";
import { baseName, type FilePath, foldPath, inFolder, withoutPageExtension } from "../base/paths.js";
import { attachmentLink, freePathsIn } from "../changes/pages/attached.js";
import { fileOf, type TreeFile, treeSource } from "../model/tree.js";
import { restrictionIn } from "../wiki/strays/attachments.js";
import type { EditContext } from "./edit-context.js";
import { HttpError } from "./errors.js";
import type { Upload } from "./form.js";
import type { FormContext } from "./form-context.js";
import { fileNameFrom } from "./names.js";

export const MAX_UPLOADS = 20;
const IMAGE = /\.(png|jpe?g|gif|webp|avif|svg|bmp)$/i;

export type PlacedUpload = Upload & { readonly path: FilePath };

/** The limits on one form's uploads, as the theme's strings take them. */
export function uploadLimits(context: FormContext): { size: string; count: string } {
  return { size: mebibytes(maxUploadBytes(context)), count: String(MAX_UPLOADS) };
}

export function requireUploadLimits(context: FormContext): void {
  const { uploads } = context.form;
  const size = uploads.reduce((sum, { bytes }) => sum + bytes.length, 0);
  if (context.request.isCutShort || uploads.length > MAX_UPLOADS || size > maxUploadBytes(context)) {
    throw new HttpError(413, context.say("upload_too_large", uploadLimits(context)));
  }
}

/** 0 while editing is off. */
function maxUploadBytes({ manifest }: FormContext): number {
  return manifest.editing?.uploadBytes ?? 0;
}

/** Gives each of the form's files a path in a page's folder. A name that is taken gets a number, unless it is `replaceable`. */
export function placeUploads(
  context: EditContext,
  pageFile: FilePath,
  replaceable: readonly FilePath[] = [],
): PlacedUpload[] {
  if (context.form.uploads.length === 0) return [];
  const freePath = freePathsIn(context.snapshot);
  const unreplaced = new Map(replaceable.map((path) => [foldPath(path), path]));
  return context.form.uploads.map((upload) => {
    const wanted = inFolder(withoutPageExtension(pageFile), fileNameFrom(context, upload.name));
    const path = unreplaced.get(foldPath(wanted)) ?? freePath(wanted);
    unreplaced.delete(foldPath(wanted));
    // A link to such a file stops the build, and a later save could not tell, since it does not fetch attachments.
    if (restrictionIn(treeSource(new Map([[path, fileOf(upload.bytes)]])), path, context.wiki.settings)) {
      throw new HttpError(422, context.say("upload_has_rules", { name: upload.name }));
    }
    return { ...upload, path };
  });
}

export function uploadedFiles(uploads: readonly PlacedUpload[]): Map<FilePath, TreeFile> {
  return new Map(uploads.map(({ path, bytes }) => [path, fileOf(bytes)]));
}

/** The browser's script writes `(upload:NAME)` where a file belongs. Files with no placeholder are linked at the end. */
export function withUploadLinks(text: string, uploads: readonly PlacedUpload[]): string {
  return uploads.reduce((linked, { name, path }) => {
    const placeholder = `(upload:${encodeURIComponent(name).replace(/[()]/g, "")})`;
    if (linked.includes(placeholder)) return linked.replaceAll(placeholder, () => `(${attachmentLink(path)})`);
    if (linked.includes(`(${attachmentLink(path)})`)) return linked;
    const link = `${IMAGE.test(path) ? "!" : ""}[${baseName(path)}](${attachmentLink(path)})`;
    return `${linked}${linked === "" ? "" : "\n"}${link}\n`;
  }, text);
}
