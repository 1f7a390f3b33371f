const MAX_FORM_BYTES = 32 * 1024;
const BLOCK_BYTES = 256 * 1024;

/** For a body that may be large. Its own iterator would wake the script for every 4 KiB, and so use up its CPU time. */
export async function* blocksOf({ body }: Request): AsyncGenerator<Uint8Array> {
  if (!body) return;
  const reader = body.getReader({ mode: "byob" });
  try {
    for (;;) {
      const { value, done } = await reader.readAtLeast(BLOCK_BYTES, new Uint8Array(BLOCK_BYTES));
      if (done) return;
      yield value;
    }
  } finally {
    await reader.cancel();
  }
}

/** A request's body, or null if it is larger than a form may be. The rest of such a body can still be read. */
export async function readSmallBody(request: Request): Promise<Blob | null> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
    size += chunk.length;
    if (size > MAX_FORM_BYTES) return null;
    chunks.push(chunk);
  }
  return new Blob(chunks);
}

/** A posted form's text fields, or null if it is too large or is not a form. */
export async function readForm(request: Request): Promise<URLSearchParams | null> {
  const body = await readSmallBody(request);
  if (!body) return null;
  const fields = new URLSearchParams();
  try {
    const headers = { "Content-Type": request.headers.get("Content-Type") ?? "" };
    for (const [name, value] of await new Response(body, { headers }).formData()) {
      if (typeof value === "string") fields.append(name, value);
    }
    return fields;
  } catch {
    return null;
  }
}
