import { printable } from "../base/diagnostic.js";
import { html } from "../base/html.js";
import { type ActionName, type Answer, MOST_ROUNDS, type Question } from "../format/editor-protocol.js";
import type { Action } from "./actions/action.js";
import { comment } from "./actions/comment.js";
import { remove } from "./actions/delete.js";
import { edit } from "./actions/edit.js";
import { files } from "./actions/files.js";
import { history } from "./actions/history.js";
import { rename } from "./actions/rename.js";
import { rules } from "./actions/rules.js";
import { Sitting } from "./edit-context.js";
import { HeadMoved, Missing, Refused } from "./errors.js";
import { Form } from "./form.js";
import { Call } from "./form-context.js";
import type { Workplace } from "./host.js";
import { refusalHtml } from "./html/parts.js";
import { Pace } from "./rate-limiter.js";
import { Library } from "./repository-cache.js";
import { beingPublished } from "./save.js";
import { OutOfCalls, StoreFailure } from "./store/store.js";
import { requireFit } from "./uploads.js";

const ACTIONS: Readonly<Record<ActionName, Action>> = {
  edit,
  new: edit,
  history,
  comment,
  files,
  rename,
  delete: remove,
  rules,
};
const MOST_TRIES = 4;
const MOST_WAITING = 50;

/** The editor. It answers the worker's questions one at a time, so that no two saves start from one head. */
export class Desk {
  readonly #library: Library;
  readonly #pace = new Pace();
  #queue: Promise<unknown> = Promise.resolve();
  #waiting = 0;

  constructor(private readonly workplace: Workplace) {
    this.#library = new Library(workplace);
  }

  /** `message` is a `Question` on one line, and then the form. */
  async answer(message: Uint8Array): Promise<Answer> {
    const end = message.indexOf("\n".charCodeAt(0));
    const question: Question = JSON.parse(new TextDecoder().decode(message.subarray(0, end)));
    const form = await Form.read(question, message.subarray(end + 1));
    const call = new Call(question, form ?? Form.EMPTY, this.workplace.manifest());
    if (!form)
      return turnAway(
        call,
        new Refused(question.isCutShort ? 413 : 400, call.say(question.isCutShort ? "form_too_large" : "bad_form")),
      );
    const isSave = question.formType !== null && form.get("do") !== "preview";
    const isInTime =
      question.round > 0 ||
      (this.#pace.allows("questions", question) && (!isSave || this.#pace.allows("saves", question)));
    if (!isInTime || this.#waiting >= MOST_WAITING) return turnAway(call, new Refused(429, call.say("too_fast")));

    this.#waiting++;
    const turn = this.#queue.then(() => this.#take(call)).finally(() => this.#waiting--);
    this.#queue = turn.catch(() => {});
    const answer = await turn;
    if (answer.kind !== "moved" || !answer.deed || (await this.workplace.publish?.())) return answer;
    return { ...beingPublished(call, answer.to), deed: answer.deed };
  }

  async #take({ question, form }: Call): Promise<Answer> {
    const call = new Call(question, form, this.workplace.manifest());
    this.workplace.begin?.();
    if (question.round === 0) this.#library.tidy();
    for (let tries = 1; ; tries++) {
      try {
        return await this.#act(new Sitting(call, await this.#library.head(), this.#library, this.workplace));
      } catch (error) {
        if (error instanceof HeadMoved && tries < MOST_TRIES) continue;
        if (error instanceof OutOfCalls && question.round < MOST_ROUNDS) return { kind: "again" };
        if (error instanceof Missing && form.get("text") === "") return { kind: "missing" };
        return turnAway(call, this.#refusalFor(call, error));
      }
    }
  }

  async #act(sitting: Sitting): Promise<Answer> {
    const action = ACTIONS[sitting.question.action];
    if (sitting.question.formType === null) return action.show(sitting);
    try {
      if (!sitting.manifest.editing) throw new Refused(403, sitting.say("editing_off"));
      requireFit(sitting);
      return await action.submit(sitting);
    } catch (error) {
      if (!(error instanceof Refused || error instanceof StoreFailure)) throw error;
      return action.show(sitting, this.#refusalFor(sitting, error));
    }
  }

  #refusalFor({ say, question }: Call, error: unknown): Refused {
    if (error instanceof Refused) return error;
    if (error instanceof Missing)
      return new Refused(404, say(question.caller ? "not_found_signed_in" : "not_found"), "sign-in");
    if (error instanceof HeadMoved || error instanceof OutOfCalls) return new Refused(503, say("store_busy"));
    this.workplace.log(
      `The editor could not answer: ${printable(error instanceof Error ? error.message : String(error))}`,
    );
    const key = error instanceof StoreFailure ? error.key : "store_down";
    return new Refused(key === "store_uncommitted" ? 409 : 503, say(key));
  }
}

function turnAway(call: Call, refused: Refused): Answer {
  const { question, form, say } = call;
  const givenBack = form.has("text") ? ACTIONS[question.action].giveBack?.(call, refused) : undefined;
  const back = html`<p><a class="button" href="${call.pageUrl(question.name)}">${say("back_to_page")}</a></p>`;
  return givenBack ?? call.page(say(question.action), html`${refusalHtml(call, refused)}${back}`, refused.status);
}
