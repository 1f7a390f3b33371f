const MAX_FORM_BYTES = 32 * 1024;

/** A request's body, or null if it is larger than a form may be. */
export async function readSmallBody(request: Request): Promise<Blob | null> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body ?? []) {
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
