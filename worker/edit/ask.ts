import { MEBIBYTE } from "../../src/base/bytes.js";
import { RIGHT_FOR } from "../../src/format/actions.js";
import { type EditRequest, type EditResponse, FORM_TEXT_BYTES } from "../../src/format/editor-protocol.js";
import { keyOfQuestion } from "../../src/format/editor-state.js";
import { networkOf } from "../auth/network.js";
import { isInPerson } from "../auth/signed-in-user.js";
import type { VisitorContext } from "../context.js";
import type { Env } from "../env.js";
import { blocksOf } from "../form.js";
import { withRetries } from "../objects/retry.js";
import type { RequestPath } from "../request-path.js";
import { mayCreate, pageOrAside } from "./offers.js";
import { answer } from "./state.js";

/** For someone who is signed out and may change nothing: enough to hand their text back to them. */
const READER_FORM_BYTES = MEBIBYTE;
/** A browser shows no answer until it has sent all, so this much of a form that is too long is read and dropped. */
const MAX_DROPPED_BYTES = 256 * MEBIBYTE;

/** A posted form, which the editor parses. */
export type EditorForm = {
  readonly type: string;
  readonly body: Blob;
  readonly isCutShort: boolean;
  parse(): Promise<FormData>;
};

export type Asked = Pick<EditRequest, "action" | "name" | "isRefused" | "undone">;

export async function readEditorForm(context: VisitorContext, { rest }: RequestPath): Promise<EditorForm> {
  const { request, site, viewer } = context;
  const page = pageOrAside(context, rest);
  const isOnlyReader = !viewer.user && !page?.can(RIGHT_FOR.edit) && !mayCreate(context);
  const limit = isOnlyReader ? READER_FORM_BYTES : (site.manifest.editing?.uploadBytes ?? 0) + FORM_TEXT_BYTES;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of blocksOf(request)) {
    if (size < limit) chunks.push(chunk);
    size += chunk.length;
    if (size > (isOnlyReader ? limit : MAX_DROPPED_BYTES)) break;
  }
  const [type, body] = [request.headers.get("Content-Type") ?? "", new Blob(chunks)];
  return {
    type,
    body,
    isCutShort: size >= limit,
    parse: () => new Response(body, { headers: { "Content-Type": type } }).formData(),
  };
}

/** Asks again while the editor has a question, or has used up the 50 calls that a Durable Object may make for a request. */
export async function askEditor(context: VisitorContext, asked: Asked, form: EditorForm | null): Promise<EditResponse> {
  const { env, url, viewer, client } = context;
  const { user } = viewer;
  const answers: Record<string, unknown> = {};
  const request: Omit<EditRequest, "round"> = {
    ...asked,
    query: url.search,
    caller: user,
    time: Date.now(),
    origin: client.origin,
    isInPerson: !user || isInPerson(user),
    mayCreate: mayCreate(context),
    actor: user && !user.isStranger ? `person ${user.id}` : networkOf(client.address),
    formType: form?.type ?? null,
    isCutShort: form?.isCutShort ?? false,
    answers,
  };
  for (let round = 0; ; round++) {
    const body = new Blob([`${JSON.stringify({ ...request, round })}\n`, form?.body ?? ""]);
    const headers = { Authorization: `Bearer ${env.EDITOR_TOKEN}` };
    const ask = () => editorOf(env).fetch("http://editor.invalid/", { method: "POST", headers, body });
    // A form may have been committed before the call failed.
    const response = await (form ? ask() : withRetries(ask));
    if (!response.ok) throw new Error(`it answered ${response.status}`);
    const reply = await response.json<EditResponse>();
    if (reply.kind !== "again") return reply;
    if (reply.question) answers[keyOfQuestion(reply.question)] = await answer(context, reply.question);
  }
}

function editorOf({ LOCAL_EDITOR, EDITOR }: Env): Pick<Fetcher, "fetch"> {
  const editor = LOCAL_EDITOR ?? EDITOR?.get(EDITOR.idFromName("editor"));
  if (!editor) throw new Error("the worker has no binding to it");
  return editor;
}
