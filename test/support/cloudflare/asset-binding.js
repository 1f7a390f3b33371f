// A worker that stands in for Cloudflare's asset binding, after packages/workers-shared/asset-worker of
// cloudflare/workers-sdk. It ignores Range, names no length, and sends small chunks.

const CHUNK_BYTES = 4096;

export default {
  async fetch(request, env) {
    if (!["GET", "HEAD"].includes(request.method)) return new Response(null, { status: 405 });
    const { ok, body } = await env.FILES.fetch(request.url);
    if (!ok) return new Response(null, { status: 404 });
    const { readable, writable } = new IdentityTransformStream();
    (env.IS_TIMED ? body.pipeTo(writable) : trickle(body, writable)).catch(() => {});
    return new Response(readable, { headers: { "Cache-Control": "public, max-age=0, must-revalidate" } });
  },
};

/** This shares the worker's thread, so a benchmark does without it. A default reader gets small chunks all the same. */
async function trickle(body, writable) {
  const [reader, writer] = [body.getReader({ mode: "byob" }), writable.getWriter()];
  for (;;) {
    const { value, done } = await reader.read(new Uint8Array(CHUNK_BYTES));
    if (done) return writer.close();
    await writer.write(value);
  }
}
