import { printable } from "../base/diagnostic.js";
import { HeadMoved, HttpError, PageNotFound, Unanswered } from "./errors.js";
import type { FormContext } from "./form-context.js";
import type { EditorHost } from "./host.js";
import { OutOfCalls } from "./store/call-budget.js";
import { HostBusy } from "./store/host-quota.js";
import { StoreFailure } from "./store/store.js";

/** What to tell the visitor of something that an action threw. A fault of the host goes to the log. */
export function httpErrorFor({ say, request }: FormContext, host: EditorHost, error: unknown): HttpError {
  if (error instanceof HttpError) return error;
  if (error instanceof PageNotFound)
    return new HttpError(404, say(request.caller ? "not_found_signed_in" : "not_found"), "sign-in");
  if (error instanceof HeadMoved || error instanceof OutOfCalls) return new HttpError(503, say("store_busy"));
  if (error instanceof HostBusy) return new HttpError(503, say("store_quota", { minutes: String(error.minutes) }));
  host.log(`The editor could not answer: ${printable(error instanceof Error ? error.message : String(error))}`);
  const key = error instanceof StoreFailure ? error.key : "store_down";
  return new HttpError(key === "store_uncommitted" ? 409 : 503, say(key));
}

/** Whether the action threw only to be run again. */
export function isRestart(error: unknown): boolean {
  return error instanceof HeadMoved || error instanceof OutOfCalls || error instanceof Unanswered;
}
