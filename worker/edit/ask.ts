import type { EditorAction } from "../../src/format/actions.js";
import { type EditRequest, type EditResponse, FORM_TEXT_BYTES } from "../../src/format/editor-protocol.js";
import { networkOf } from "../auth/network.js";
import type { VisitorContext } from "../context.js";
import type { Env } from "../env.js";
import type { RequestPath } from "../request-path.js";
import { editablePage, mayCreate } from "./offers.js";

const MEBIBYTE = 1024 * 1024;
/** Room to give a page's text back to someone who is signed out and may change nothing. */
const STRANGERS_BYTES = MEBIBYTE;
/** A browser shows no answer until it has sent all, so this much of a form that is too long is read and dropped. */
const MAX_DROPPED_BYTES = 256 * MEBIBYTE;

export type Posted = {
  readonly type: string;
  readonly body: Blob;
  readonly isCutShort: boolean;
  form(): Promise<FormData>;
};

export async function readPosted(context: VisitorContext, { rest }: RequestPath): Promise<Posted> {
  const { request, site, viewer } = context;
  const page = editablePage(context, rest);
  const isStranger = !viewer.user && !(page && site.allows(viewer, page, "write")) && !mayCreate(context);
  const limit = isStranger ? STRANGERS_BYTES : (site.manifest.editing?.uploadBytes ?? 0) + FORM_TEXT_BYTES;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body ?? []) {
    if (size < limit) chunks.push(chunk);
    size += chunk.length;
    if (size > (isStranger ? limit : MAX_DROPPED_BYTES)) break;
  }
  const [type, body] = [request.headers.get("Content-Type") ?? "", new Blob(chunks)];
  return {
    type,
    body,
    isCutShort: size >= limit,
    form: () => new Response(body, { headers: { "Content-Type": type } }).formData(),
  };
}

/** Each call to a Durable Object may make its own 50 calls, so one that runs out is simply asked again. */
export async function ask(
  context: VisitorContext,
  action: EditorAction,
  name: string,
  posted: Posted | null,
): Promise<EditResponse> {
  const { env, url, viewer, client } = context;
  const { user } = viewer;
  const question: Omit<EditRequest, "round"> = {
    action,
    name,
    query: url.search,
    caller: user,
    mayCreate: mayCreate(context),
    actor: user && !user.isStranger ? `person ${user.id}` : networkOf(client.address),
    formType: posted?.type ?? null,
    isCutShort: posted?.isCutShort ?? false,
  };
  for (let round = 0; ; round++) {
    const body = new Blob([`${JSON.stringify({ ...question, round })}\n`, posted?.body ?? ""]);
    const headers = { Authorization: `Bearer ${env.EDITOR_TOKEN}` };
    const response = await editorOf(env).fetch("http://editor.invalid/", { method: "POST", headers, body });
    if (!response.ok) throw new Error(`it answered ${response.status}`);
    const answer = await response.json<EditResponse>();
    if (answer.kind !== "again") return answer;
  }
}

function editorOf({ LOCAL_EDITOR, EDITOR }: Env): Pick<Fetcher, "fetch"> {
  const editor = LOCAL_EDITOR ?? EDITOR?.get(EDITOR.idFromName("editor"));
  if (!editor) throw new Error("the worker has no binding to it");
  return editor;
}
