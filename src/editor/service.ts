import { lazy } from "../base/collections.js";
import { type Html, html } from "../base/html.js";
import type { EditorAction } from "../format/actions.js";
import { type EditRequest, type EditResponse, MAX_ROUNDS } from "../format/editor-protocol.js";
import { isSiteAction } from "../format/site-actions.js";
import type { Action } from "./actions/action.js";
import { comment } from "./actions/comment.js";
import { remove } from "./actions/delete.js";
import { deleted } from "./actions/deleted.js";
import { edit } from "./actions/edit.js";
import { files } from "./actions/files.js";
import { history } from "./actions/history.js";
import { people } from "./actions/people.js";
import { rename } from "./actions/rename.js";
import { requests } from "./actions/requests.js";
import { review } from "./actions/review.js";
import { rules } from "./actions/rules.js";
import { undo } from "./actions/undo.js";
import { EditContext } from "./edit-context.js";
import { HeadMoved, HttpError, PageNotFound, Unanswered } from "./errors.js";
import { httpErrorFor } from "./failures.js";
import { Form } from "./form.js";
import { FormContext } from "./form-context.js";
import type { EditorHost } from "./host.js";
import { refusalHtml } from "./html/parts.js";
import { noticeOfDelay, whilePublishing } from "./publishing.js";
import { Queue } from "./queue.js";
import { RateLimiter } from "./rate-limiter.js";
import { RepositoryCache } from "./repository-cache.js";
import { SentForms } from "./sent-forms.js";
import { OutOfCalls } from "./store/call-budget.js";
import { StoreFailure } from "./store/store.js";
import { requireUploadLimits } from "./uploads.js";

const ACTIONS: Readonly<Record<EditorAction, Action>> = {
  edit,
  new: edit,
  history,
  comment,
  files,
  rename,
  delete: remove,
  rules,
  undo,
  deleted,
  people,
  requests,
  review,
};
/** With `do=preview`, these save nothing. Any other action would, outside the queue and the limit of saves. */
const PREVIEWED: readonly EditorAction[] = ["edit", "new", "rename"];
const MAX_TRIES = 4;
const MAX_WAITING = 50;

/** `isSaved` says that the form made a commit, now or when it was first sent. */
type Handled = { readonly response: EditResponse; readonly isSaved: boolean; readonly delay?: Html };

/** The editor's entry point. It handles one save at a time, so that no two saves start from the same commit. */
export class EditorService {
  readonly #repository: RepositoryCache;
  readonly #rateLimiter = new RateLimiter();
  readonly #sentForms: SentForms;
  readonly #saves = new Queue();
  readonly #reads: Queue;

  constructor(private readonly host: EditorHost) {
    this.#repository = new RepositoryCache(host);
    this.#sentForms = new SentForms(host);
    this.#reads = host.readsDuringSaves ? new Queue() : this.#saves;
  }

  /** `message` is an `EditRequest` as one line of JSON, followed by the body of the form. */
  async answer(message: Uint8Array): Promise<EditResponse> {
    const end = message.indexOf("\n".charCodeAt(0));
    const request: EditRequest = JSON.parse(new TextDecoder().decode(message.subarray(0, end)));
    const form = await Form.read(request, message.subarray(end + 1));
    const context = new FormContext(request, form ?? Form.EMPTY, this.host.manifest());
    if (!form) {
      const [status, key] = request.isCutShort ? ([413, "form_too_large"] as const) : ([400, "bad_form"] as const);
      return refusalPage(context, new HttpError(status, context.say(key)));
    }
    const isSave = request.formType !== null && !(form.get("do") === "preview" && PREVIEWED.includes(request.action));
    // A later round continues a request that has already been counted.
    const isWithinRate =
      request.round > 0 ||
      (this.#rateLimiter.allows("requests", request) && (!isSave || this.#rateLimiter.allows("saves", request)));
    const [queue, other] = isSave ? [this.#saves, this.#reads] : [this.#reads, this.#saves];
    if (!isWithinRate || queue.length >= MAX_WAITING)
      return refusalPage(context, new HttpError(429, context.say("too_fast")));

    const { response, isSaved, delay } = await queue.add(() => {
      if (request.round === 0 && (other === queue || other.length === 0)) this.#repository.evict();
      return this.#handle(context);
    });
    const isLive = !isSaved || (await this.host.publish?.());
    return isLive ? response : { ...response, ...whilePublishing(context, response, delay) };
  }

  /** Starts again from the new head if someone else commits first. */
  async #handle({ request, form }: FormContext): Promise<Handled> {
    // A new build may have gone live while the request waited.
    const context = new FormContext(request, form, this.host.manifest());
    this.host.beginRequest?.(request);
    for (let tries = 1; ; tries++) {
      try {
        return await this.#actOnce(context);
      } catch (error) {
        if (error instanceof HeadMoved && tries < MAX_TRIES) continue;
        return { response: this.#answerToFailure(context, error), isSaved: false };
      }
    }
  }

  async #actOnce(form: FormContext): Promise<Handled> {
    const head = lazy(() => this.#repository.head());
    const first = await this.#sentForms.firstAnswerTo(form, async () => (await head()).snapshot.stored);
    if (first) return { response: first, isSaved: true };
    if (form.request.isRefused) return { response: { kind: "missing" }, isSaved: false };
    const context = new EditContext(form, await head(), this.#repository, this.host);
    const response = await this.#runAction(context);
    const isSaved = context.written.length > 0;
    if (isSaved) await this.#sentForms.add(form, context.written, response);
    return { response, isSaved, delay: isSaved ? await noticeOfDelay(context) : undefined };
  }

  #answerToFailure(context: FormContext, error: unknown): EditResponse {
    const { request, form } = context;
    if (error instanceof OutOfCalls && request.round < MAX_ROUNDS) return { kind: "again" };
    if (error instanceof Unanswered && request.round < MAX_ROUNDS) return { kind: "again", question: error.question };
    // The worker's own "not found" would lose any text that was typed.
    if (error instanceof PageNotFound && form.get("text") === "") return { kind: "missing" };
    return refusalPage(context, httpErrorFor(context, this.host, error));
  }

  async #runAction(context: EditContext): Promise<EditResponse> {
    const action = ACTIONS[context.request.action];
    if (context.request.formType === null) return action.show(context);
    try {
      if (!context.manifest.editing) throw new HttpError(403, context.say("editing_off"));
      requireUploadLimits(context);
      return await action.submit(context);
    } catch (error) {
      if (!(error instanceof HttpError || error instanceof StoreFailure)) throw error;
      return action.show(context, httpErrorFor(context, this.host, error));
    }
  }
}

/** For a refusal that the action's own form cannot show. Text that was typed is shown again, so that it is not lost. */
function refusalPage(context: FormContext, refused: HttpError): EditResponse {
  const { request, form, say } = context;
  const unsaved = form.has("text") ? ACTIONS[request.action].showUnsaved?.(context, refused) : undefined;
  const url = isSiteAction(request.action) ? context.actionUrl(request.action) : context.pageUrl(request.name);
  const back = html`<p><a class="button" href="${url}">${say("back_to_page")}</a></p>`;
  return unsaved ?? context.page(say(request.action), html`${refusalHtml(context, refused)}${back}`, refused.status);
}
