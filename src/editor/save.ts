// Every change from the browser ends here: it is judged as a push would be, and becomes one commit.

import { html } from "../base/html.js";
import { withPerson } from "../format/commit-trailer.js";
import type { Caller, EditResponse } from "../format/editor-protocol.js";
import type { StringKey } from "../format/strings.js";
import type { Tree } from "../model/tree.js";
import { ChangeReview } from "../policy/review/change-review.js";
import { reviewChange } from "../policy/review/review-change.js";
import { formatViolation, type Violation } from "../policy/review/violation.js";
import { Snapshot } from "../policy/snapshot.js";
import type { EditContext } from "./edit-context.js";
import { type FormProblem, HeadMoved, HttpError } from "./errors.js";
import { oneLine } from "./form.js";
import type { FormContext } from "./form-context.js";
import type { PendingCommit } from "./pending-commit.js";
import { requireSoundPlaces } from "./places.js";
import { pathsOf, StoreFailure } from "./store/store.js";

const MAX_PROBLEMS = 10;
const MAX_SUMMARY_CHARACTERS = 200;

export type SaveRequest = {
  readonly draft: PendingCommit;
  /** For the commit's message and the audit trail, such as "Edit". */
  readonly verb: string;
  readonly page: string;
  /** The commit's message, if the person gave no summary. By default it is the verb and the page. */
  readonly message?: string;
  /** Where they go afterwards. */
  readonly to: string;
  /** The file that they typed, and which of their lines each of its lines is. */
  readonly typed?: { readonly file: string; line(line: number): number | undefined };
  /** All that is said of an objection which may name something hidden. */
  readonly vaguely?: StringKey;
  /** They may not foresee whom this lets in, so they are asked first. */
  readonly mayOpen?: boolean;
};

export async function save(context: EditContext, change: SaveRequest): Promise<EditResponse> {
  const { snapshot, request, form, host } = context;
  const { draft, verb, page, to } = change;
  if (draft.writes.length === 0) return { kind: "moved", to };
  requireSoundPlaces(context, draft);
  const [store, another] = new Set(draft.writes.flatMap(pathsOf).map((path) => host.storeFor(path)));
  if (!store || another) throw new HttpError(409, context.say("two_repositories"));

  const tree = draft.appliedTo(snapshot.tree);
  requireNone(context, change, await reviewChange(snapshot.tree, tree, request.caller));
  const served = servedTree(context, draft);
  if (served) requireNone(context, change, await reviewChange(served, draft.appliedTo(served), request.caller));
  if (change.mayOpen) requireConsent(context, tree);

  const summary = [...form.line("summary")].slice(0, MAX_SUMMARY_CHARACTERS).join("");
  const commit = await store.commit({
    parent: context.commit,
    writes: draft.writes,
    author: authorOf(request.caller),
    message: withPerson(summary || oneLine(change.message ?? `${verb} ${page}`), request.caller),
  });
  if (commit === null) throw new HeadMoved();
  // An upload is not held on to, though that means reading the wiki again.
  const uploads = draft.writes.filter(({ kind }) => kind === "put").length > draft.texts.size;
  context.repository.expect(uploads ? new Map() : tree, draft.texts);
  return { kind: "moved", to, deed: { what: verb.toLowerCase(), page, commit } };
}

/** Stands in for the page while it is not yet live. */
export function beingPublished(context: FormContext, to: string): EditResponse {
  const { say } = context;
  const content = html`<p class="notice" role="status">${say("publishing")}</p>
    <p><a class="button primary" href="${to}">${say("go_on")}</a></p>`;
  return context.page(say("saved"), content, 202);
}

/** The next build keeps what the served one has and git does not, so a change must be right under that too. */
function servedTree({ host, snapshot }: EditContext, draft: PendingCommit): Tree | undefined {
  const uncommitted = host.uncommitted?.();
  if (!uncommitted?.size) return undefined;
  const touched = draft.writes.flatMap(pathsOf).find((path) => uncommitted.has(path));
  if (touched) throw new StoreFailure("store_uncommitted", `${touched} is served with changes that are not committed`);
  const tree = new Map(snapshot.tree);
  for (const [path, bytes] of uncommitted) {
    if (bytes) tree.set(path, draft.fileOf(bytes));
    else tree.delete(path);
  }
  return tree;
}

function requireNone(context: EditContext, change: SaveRequest, violations: readonly Violation[]): void {
  const { draft, typed, vaguely, page } = change;
  if (violations.length === 0) return;
  const lineOf = ({ file, line }: Violation): number | undefined =>
    file === typed?.file ? typed.line(line) : undefined;
  const origins = new Map(
    draft.writes.flatMap((write) =>
      write.kind === "move" ? pathsOf(write).map((path) => [path, write.from] as const) : [],
    ),
  );
  // A rename takes along pages and files that they cannot see, and an objection to one may name or quote it.
  const isAboutUnseen = ({ file, right }: Violation): boolean => {
    const origin = origins.get(file);
    const moved = context.snapshot.pageAt(origin ?? null);
    return origin !== undefined && (right === null || !moved || !context.readable(moved.name));
  };
  // An error may quote its line, and that may be one that they were not shown.
  const isShown = (violation: Violation): boolean =>
    context.isSiteAdmin ||
    (!violation.secret &&
      !isAboutUnseen(violation) &&
      (violation.right !== null || !typed || lineOf(violation) !== undefined));
  const problems: FormProblem[] = violations.filter(isShown).map((violation) => {
    const { file, cause, fix, right } = violation;
    const place = context.isSiteAdmin && file !== typed?.file ? `${file}: ` : "";
    // A quoted line has this mark where a note was, and they may not know of the note.
    return {
      cause: place + cause.replace(/ ?<!---->/g, ""),
      fix,
      line: right === null ? lineOf(violation) : undefined,
    };
  });
  const withheld = violations.find((violation) => !isShown(violation));
  if (withheld)
    context.host.log(`A change to ${page} by ${context.actor.name} was refused.\n${formatViolation(withheld)}`);
  if (problems.length === 0) throw new HttpError(403, context.say(vaguely ?? "change_refused"));
  const isForbidden = violations.some((violation) => isShown(violation) && violation.right !== null);
  throw new HttpError(isForbidden ? 403 : 422, problems.slice(0, MAX_PROBLEMS));
}

function requireConsent(context: EditContext, tree: Tree): void {
  if (context.form.has("confirm")) return;
  const review = new ChangeReview(context.snapshot, Snapshot.of(tree), context.actor);
  const problems = review.head.wiki.pages.flatMap((page): FormProblem[] => {
    const before = review.changes.predecessorOf(page);
    const readers = review.head.wiki.rules.guard(page.name, "read");
    const who =
      before &&
      context.readable(before.name) &&
      review.findAccessGain(review.rules.guard(before.name, "read"), readers);
    return who ? [{ cause: context.say("would_open", { name: page.name, who }) }] : [];
  });
  if (problems.length > 0) throw new HttpError(409, problems.slice(0, MAX_PROBLEMS), "confirm");
}

/** At a provider people choose their own display name, so one who is not listed is also named by their id. */
function authorOf(caller: Caller | null): { name: string; email: string } {
  const plain = (text: string): string => oneLine(text.replace(/[<>]/g, "")).slice(0, 100);
  const shown =
    caller &&
    plain(
      caller.name === null && caller.displayName !== caller.id
        ? `${caller.displayName} (${caller.id})`
        : caller.displayName,
    );
  const mailbox = caller?.id.replace(/[^\w-]+/g, "-") ?? "anonymous";
  const email =
    caller?.email && /^[\w.+-]+@[\w.-]+$/.test(caller.email) ? caller.email : `${mailbox}@users.gatefold.invalid`;
  return { name: shown && /[\p{L}\p{N}]/u.test(shown) ? shown : "Anonymous", email };
}
