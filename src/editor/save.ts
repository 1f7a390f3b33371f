// Every change from the browser ends here: it is judged as a push would be, and becomes one commit.

import { html } from "../base/html.js";
import { withPerson } from "../format/commit-trailer.js";
import type { Answer, Caller } from "../format/editor-protocol.js";
import type { Tree } from "../model/tree.js";
import { Hearing } from "../policy/review/change-review.js";
import { judge } from "../policy/review/review-change.js";
import { formatObjection, type Objection } from "../policy/review/violation.js";
import { Snapshot } from "../policy/snapshot.js";
import type { Sitting } from "./edit-context.js";
import { HeadMoved, type Problem, Refused } from "./errors.js";
import { oneLine } from "./form.js";
import type { Call } from "./form-context.js";
import type { Draft } from "./pending-commit.js";
import { requireSoundPlaces } from "./places.js";
import { pathsOf, StoreFailure } from "./store/store.js";

const MOST_PROBLEMS = 10;
const MOST_SUMMARY_CHARACTERS = 200;

export type Change = {
  readonly draft: Draft;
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
  readonly vaguely?: string;
  /** They may not foresee whom this lets in, so they are asked first. */
  readonly mayOpen?: boolean;
};

export async function save(sitting: Sitting, change: Change): Promise<Answer> {
  const { snapshot, question, form, workplace } = sitting;
  const { draft, verb, page, to } = change;
  if (draft.writes.length === 0) return { kind: "moved", to };
  requireSoundPlaces(sitting, draft);
  const [store, another] = new Set(draft.writes.flatMap(pathsOf).map((path) => workplace.storeFor(path)));
  if (!store || another) throw new Refused(409, sitting.say("two_repositories"));

  const tree = draft.appliedTo(snapshot.tree);
  requireNone(sitting, change, await judge(snapshot.tree, tree, question.caller));
  const served = servedTree(sitting, draft);
  if (served) requireNone(sitting, change, await judge(served, draft.appliedTo(served), question.caller));
  if (change.mayOpen) requireConsent(sitting, tree);

  const summary = [...form.line("summary")].slice(0, MOST_SUMMARY_CHARACTERS).join("");
  const commit = await store.commit({
    parent: sitting.commit,
    writes: draft.writes,
    author: authorOf(question.caller),
    message: withPerson(summary || oneLine(change.message ?? `${verb} ${page}`), question.caller),
  });
  if (commit === null) throw new HeadMoved();
  // An upload is not held on to, though that means reading the wiki again.
  const uploads = draft.writes.filter(({ kind }) => kind === "put").length > draft.texts.size;
  sitting.library.expect(uploads ? new Map() : tree, draft.texts);
  return { kind: "moved", to, deed: { what: verb.toLowerCase(), page, commit } };
}

/** Stands in for the page while it is not yet live. */
export function beingPublished(call: Call, to: string): Answer {
  const { say } = call;
  const content = html`<p class="notice" role="status">${say("publishing")}</p>
    <p><a class="button primary" href="${to}">${say("go_on")}</a></p>`;
  return call.page(say("saved"), content, 202);
}

/** The next build keeps what the served one has and git does not, so a change must be right under that too. */
function servedTree({ workplace, snapshot }: Sitting, draft: Draft): Tree | undefined {
  const uncommitted = workplace.uncommitted?.();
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

function requireNone(sitting: Sitting, change: Change, objections: readonly Objection[]): void {
  const { draft, typed, vaguely, page } = change;
  if (objections.length === 0) return;
  const lineOf = ({ file, line }: Objection): number | undefined =>
    file === typed?.file ? typed.line(line) : undefined;
  const origins = new Map(
    draft.writes.flatMap((write) =>
      write.kind === "move" ? pathsOf(write).map((path) => [path, write.from] as const) : [],
    ),
  );
  // A rename takes along pages and files that they cannot see, and an objection to one may name or quote it.
  const isAboutUnseen = ({ file, right }: Objection): boolean => {
    const origin = origins.get(file);
    const moved = sitting.snapshot.pageAt(origin ?? null);
    return origin !== undefined && (right === null || !moved || !sitting.readable(moved.name));
  };
  // An error may quote its line, and that may be one that they were not shown.
  const isShown = (objection: Objection): boolean =>
    sitting.isSiteAdmin ||
    (!objection.secret &&
      !isAboutUnseen(objection) &&
      (objection.right !== null || !typed || lineOf(objection) !== undefined));
  const problems: Problem[] = objections.filter(isShown).map((objection) => {
    const { file, cause, fix, right } = objection;
    const place = sitting.isSiteAdmin && file !== typed?.file ? `${file}: ` : "";
    // A quoted line has this mark where a note was, and they may not know of the note.
    return {
      cause: place + cause.replace(/ ?<!---->/g, ""),
      fix,
      line: right === null ? lineOf(objection) : undefined,
    };
  });
  const withheld = objections.find((objection) => !isShown(objection));
  if (withheld)
    sitting.workplace.log(`A change to ${page} by ${sitting.actor.name} was refused.\n${formatObjection(withheld)}`);
  if (problems.length === 0) throw new Refused(403, sitting.say(vaguely ?? "change_refused"));
  const isForbidden = objections.some((objection) => isShown(objection) && objection.right !== null);
  throw new Refused(isForbidden ? 403 : 422, problems.slice(0, MOST_PROBLEMS));
}

function requireConsent(sitting: Sitting, tree: Tree): void {
  if (sitting.form.has("confirm")) return;
  const hearing = new Hearing(sitting.snapshot, Snapshot.of(tree), sitting.actor);
  const problems = hearing.head.wiki.pages.flatMap((page): Problem[] => {
    const before = hearing.changes.predecessorOf(page);
    const readers = hearing.head.wiki.rules.guard(page.name, "read");
    const who =
      before && sitting.readable(before.name) && hearing.newcomer(hearing.rules.guard(before.name, "read"), readers);
    return who ? [{ cause: sitting.say("would_open", { name: page.name, who }) }] : [];
  });
  if (problems.length > 0) throw new Refused(409, problems.slice(0, MOST_PROBLEMS), "confirm");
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
