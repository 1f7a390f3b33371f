import type { HttpContext } from "../context.js";
import { type ExtraHeaders, isUnchanged, REVALIDATE, respond } from "../respond.js";
import type { VisibleFile } from "../visible/file.js";

/** Types that a browser shows without running anything of the file's. */
const INERT = /^(image\/(png|jpeg|gif|webp|avif|bmp)|audio\/|video\/|application\/pdf|text\/plain)/;
const INERT_POLICY =
  "default-src 'none'; img-src 'self'; media-src 'self'; object-src 'self'; style-src 'unsafe-inline'; frame-ancestors 'none'";
const SANDBOX_POLICY = "sandbox; default-src 'none'; img-src data:; style-src 'unsafe-inline'; frame-ancestors 'none'";

export function sendAttachment(context: HttpContext, file: VisibleFile, extra: ExtraHeaders): Promise<Response> {
  // Under its own type, a script would be one that the pages' `script-src 'self'` allows.
  const type = file.type.replace(/^[^;]*(java|ecma)script/, "text/plain");
  const inert = INERT.test(type);
  return sendFile(context, file, {
    "Content-Type": type,
    "Content-Disposition": inert || type === "image/svg+xml" ? "inline" : "attachment",
    "Content-Security-Policy": inert ? INERT_POLICY : SANDBOX_POLICY,
    "Cache-Control": REVALIDATE,
    ...extra,
  });
}

export function sendThemeFile(context: HttpContext, file: VisibleFile): Promise<Response> {
  return sendFile(context, file, {
    "Content-Type": file.type,
    "Cache-Control": "public, max-age=31536000, immutable",
    Vary: "Accept-Encoding",
  });
}

async function sendFile(
  context: HttpContext,
  { size, digest, open }: VisibleFile,
  extra: ExtraHeaders,
): Promise<Response> {
  const { request } = context;
  const etag = `"${digest}"`;
  const headers = { ...extra, ETag: etag, "Accept-Ranges": "bytes" };
  if (isUnchanged(context, etag)) return respond(context, 304, null, headers);

  const isCurrent = (request.headers.get("If-Range") ?? etag) === etag;
  const range = isCurrent ? readRange(request.headers.get("Range"), size) : null;
  if (range && range.start >= range.end) return respond(context, 416, null, { "Content-Range": `bytes */${size}` });
  const { start, end } = range ?? { start: 0, end: size };
  const body = request.method === "HEAD" ? null : await open(start, end);
  return respond(context, range ? 206 : 200, body, {
    ...headers,
    "Content-Length": String(end - start),
    ...(range && { "Content-Range": `bytes ${start}-${end - 1}/${size}` }),
  });
}

/** One range, kept inside the file. Null for any other header, which HTTP lets a server answer with the whole. */
function readRange(header: string | null, size: number): { start: number; end: number } | null {
  const [, first = "", last = ""] = /^bytes=(\d*)-(\d*)$/i.exec(header ?? "") ?? [];
  if (first === "") return last === "" ? null : { start: Math.max(0, size - Number(last)), end: size };
  if (last === "") return { start: Number(first), end: size };
  return Number(last) < Number(first) ? null : { start: Number(first), end: Math.min(size, Number(last) + 1) };
}
