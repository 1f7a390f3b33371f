// Every change from the browser ends here: it is reviewed as a push would be, and becomes one commit.

import { admits, NO_ONE } from "../acl/guard.js";
import { oneLine } from "../base/one-line.js";
import { withPerson, withRestored } from "../format/commit-trailer.js";
import type { Caller, EditResponse } from "../format/editor-protocol.js";
import { overlayTree } from "../model/overlay.js";
import type { Tree } from "../model/tree.js";
import { Snapshot } from "../policy/snapshot.js";
import type { EditContext } from "./edit-context.js";
import { HeadMoved, HttpError } from "./errors.js";
import { requireEnabledAccount } from "./own-account.js";
import { prepareCommit } from "./pending-commit.js";
import { type ProposedChange, requireApproval } from "./review.js";
import { requireNoneExcluded, requireStorablePaths } from "./storable-paths.js";
import { idInOwnRepository } from "./store/joined-stores.js";
import { type NewCommit, pathsOf, StoreFailure, type Write } from "./store/store.js";
import { mayUndo } from "./undo/offer.js";

export const MAX_SUMMARY_CHARACTERS = 200;
/** Git needs an email address for every author. */
const INVENTED_DOMAIN = "users.gatefold.invalid";

/**
 * Asks the person about `head`, a tree that has passed the review. It gives the page that asks, or throws for the action's
 * own form to ask. The change is saved only if it gives undefined. `isFinal` says that they could not take it back.
 */
export type Confirmation = (
  context: EditContext,
  head: Tree,
  change: ProposedChange & { readonly isFinal: boolean },
) => Promise<EditResponse | undefined>;

export type SaveRequest = ProposedChange & {
  /** For the commit's message and the audit trail, such as "Edit". */
  readonly verb: string;
  /** The commit's message, if the person gave no summary. By default it is the verb and the page. */
  readonly message?: string;
  /** The URL to go to afterwards. */
  readonly to: string;
  /** What that page says has happened. By default, that the change is saved. */
  readonly done?: string;
  /** With this, that page offers Undo if the review would pass it. Undo leads to this URL. */
  readonly undoTo?: string;
  /** Such as `confirmEffects` or `confirmNewReaders`. Without it, the change is saved unasked. */
  readonly confirm?: Confirmation;
};

export async function save(context: EditContext, change: SaveRequest): Promise<EditResponse> {
  const { snapshot, request, host } = context;
  const { verb, page, to, done = context.say("done"), undoTo, confirm } = change;
  const { files, writes } = prepareCommit(context, change.files, change.moves ?? [], change.restores?.files);
  if (writes.length === 0) return unchanged(context, to);
  await requireEnabledAccount(context);
  requireStorablePaths(context, writes);
  const [store, another] = new Set(writes.flatMap(pathsOf).map((path) => host.storeFor(path)));
  if (!store || another) throw new HttpError(409, context.say("two_repositories"));

  const tree = await withIncludesFetched(context, overlayTree(snapshot.stored, files));
  requireNoneExcluded(context, tree, writes);
  await requireApproval(context, snapshot.stored, tree, change);
  const served = servedTree(context, writes);
  if (served) await requireApproval(context, served, overlayTree(served, files), change);
  // This is a second review, so it is made only if something uses the answer.
  const isFinal =
    (undoTo !== undefined || confirm !== undefined) && !(await mayUndo(context, tree, change.moves ?? []));
  const question = await confirm?.(context, tree, { ...change, isFinal });
  if (question) return question;

  const commit = await store.commit({
    parent: context.commit,
    writes,
    author: commitAuthor(request.caller),
    message: withPerson(messageFor(context, change, writes), request.caller),
  });
  if (commit === null) throw new HeadMoved();
  context.repository.noteCommitted(tree, writes);
  const paths = writes.flatMap(pathsOf);
  context.written = paths.map((path) => [path, tree.get(path)?.id ?? null]);
  // The shortest, so that the length of the sealed Undo does not depend on hidden files that moved with a page.
  const file = paths.reduce((one, other) => (other.length < one.length ? other : one));
  const undo = undoTo !== undefined && !isFinal ? { commit, file, page, from: to, to: undoTo } : undefined;
  // Not the person's own summary, which could tell an auditor anything.
  const described = change.message && cutToSummary(oneLine(change.message));
  const committed = { what: verb.toLowerCase(), page, commit, change: described };
  return { kind: "moved", to, committed, outcome: { text: done, undo } };
}

function messageFor(
  { form }: EditContext,
  { verb, page, message, restores }: SaveRequest,
  writes: readonly Write[],
): string {
  const summary = cutToSummary(form.line("summary"));
  const subject = summary || oneLine(message ?? `${verb} ${page}`);
  const bringsBack = restores && writes.some(({ kind, oldId }) => kind === "restore" && !oldId);
  return bringsBack ? withRestored(subject, idInOwnRepository(restores.commit)) : subject;
}

function cutToSummary(text: string): string {
  return [...text].slice(0, MAX_SUMMARY_CHARACTERS).join("");
}

/** The answer to a form that asks for what is so already. */
export function unchanged({ say }: EditContext, to: string): EditResponse {
  return { kind: "moved", to, outcome: { text: say("done_nothing") } };
}

/** Refuses a change in the words of `save` if the file that was typed has an error. It saves nothing. */
export async function requireNoErrors(context: EditContext, change: ProposedChange): Promise<void> {
  const base = context.snapshot.stored;
  const tree = overlayTree(base, prepareCommit(context, change.files, []).files);
  const errors = await Snapshot.of(tree).errors();
  if (errors.some(({ file }) => context.wiki.paths.inWiki(file) === change.typed?.file))
    await requireApproval(context, base, tree, change);
}

/** The review must see what a newly included file includes in turn. One that they may not fetch it refuses unread. */
async function withIncludesFetched(context: EditContext, tree: Tree): Promise<Tree> {
  const { snapshot, wiki, actor, isSiteAdmin, repository } = context;
  if (!wiki.writtenFor) return tree;
  const { attachments } = await snapshot.linked();
  const fetchable = [...snapshot.stored].filter(
    ([path]) => isSiteAdmin || admits(attachments.get(wiki.paths.inWiki(path)) ?? NO_ONE, actor.principals),
  );
  // By their bytes, since the change may move them.
  const ids = new Set(fetchable.map(([, { id }]) => id));
  return repository.withIncludes(tree, (path) => ids.has(tree.get(path)?.id ?? ""));
}

/** The served files, if some are not committed. The next build keeps those, so a change must pass with them too. */
function servedTree({ host, snapshot }: EditContext, writes: readonly Write[]): Tree | undefined {
  const uncommitted = host.uncommitted?.();
  if (!uncommitted?.size) return undefined;
  const overlap = writes.flatMap(pathsOf).find((path) => uncommitted.has(path));
  if (overlap) throw new StoreFailure("store_uncommitted", `${overlap} is served with changes that are not committed`);
  return overlayTree(snapshot.stored, uncommitted);
}

/** Narrower than `isEmail`, which admits characters such as `<` that would break a commit's author line. */
const PLAIN_ADDRESS = /^[\w.+-]+@[\w.-]+$/;

/** People choose their own display name at a sign-in provider, so one who is not a listed user is also named by their id. */
function commitAuthor(caller: Caller | null): NewCommit["author"] {
  if (!caller) return { name: "Anonymous", email: `anonymous@${INVENTED_DOMAIN}` };
  const { id, displayName, email } = caller;
  const fullName = caller.name === null && displayName !== id ? `${displayName} (${id})` : displayName;
  const name = oneLine(fullName.replace(/[<>]/g, "")).slice(0, 100);
  return {
    name: /[\p{L}\p{N}]/u.test(name) ? name : "Anonymous",
    email: email && PLAIN_ADDRESS.test(email) ? email : `${id.replace(/[^\w-]+/g, "-")}@${INVENTED_DOMAIN}`,
  };
}
