// Runs the review that a push gets, and tells the person only as much of the result as they may know.

import type { FilePath, PageName } from "../base/paths.js";
import type { FileChanges, FileMove } from "../changes/file-changes.js";
import type { StringKey } from "../format/strings.js";
import { EMPTY_COMMENT } from "../markdown/comments.js";
import { isTextFile } from "../model/file-roles.js";
import { placeInRepository, placeInWiki } from "../model/path-map.js";
import type { Tree } from "../model/tree.js";
import { reviewChange } from "../policy/review/review-change.js";
import { formatViolation, type Violation, WOULD_NOT_BUILD } from "../policy/review/violation.js";
import { Snapshot } from "../policy/snapshot.js";
import { pieceReader } from "../policy/text/pieces.js";
import { TextReaders } from "../policy/text/readers.js";
import { missingRightProblem } from "./access/attempt-words.js";
import type { EditContext } from "./edit-context.js";
import { type FormProblem, HttpError, MAX_PROBLEMS } from "./errors.js";
import type { FileList } from "./store/store.js";
import { storedPast } from "./undo/stored-past.js";

/** An error quotes a line with this in place of each comment, which would reveal a comment that was redacted. */
const COMMENT_REMNANT = new RegExp(` ?${EMPTY_COMMENT}`, "g");

/** Errors in the site's own files, by code. Their words may name anything, but their kind can be told. */
const KINDS_TOLD: ReadonlyMap<string, StringKey> = new Map([
  ["unmet-expectation", "breaks_assertion"],
  ["idle-glob", "named_by_rules"],
]);

export type ProposedChange = FileChanges & {
  /** An earlier commit, from which some of `files` come back as they were. */
  readonly restores?: {
    readonly commit: string;
    readonly files: FileList;
    /** Nobody has changed the pages' text since, so the readers that they had then need no confirming. */
    readonly isExact?: boolean;
  };
  readonly page: PageName;
  /** The file that the person typed, and for each of its lines the number that it had in the form, if any. */
  readonly typed?: { readonly file: FilePath; line(line: number): number | undefined };
  /** The message if every violation is withheld because it may name something hidden. */
  readonly genericRefusal?: StringKey;
};

/** Throws if the review finds a violation in going from `base` to `head`. */
export async function requireApproval(
  context: EditContext,
  base: Tree,
  head: Tree,
  { moves = [], restores, page, typed, genericRefusal = "change_refused" }: ProposedChange,
): Promise<void> {
  await fetchShownTexts(context, base);
  const past = storedPast(context, restores?.commit);
  const found = await reviewChange(base, head, context.request.caller, { clone: null, past });
  if (found.length === 0) return;
  const violations = found.map((each) => placeInWiki(each, context.wiki.paths));
  const lineOf = ({ file, line }: Violation): number | undefined =>
    file === typed?.file ? typed.line(line) : undefined;
  const isKnown = await knownViolations(context, moves);
  // A build error may quote its line, which may be one that was redacted.
  const isShown = (violation: Violation): boolean =>
    context.isSiteAdmin ||
    (isKnown(violation) && (violation.right !== null || !typed || lineOf(violation) !== undefined));

  const withheld = violations.find((violation) => !isShown(violation));
  if (withheld)
    context.host.log(
      `A change to ${page} by ${context.actor.name} was refused.\n${formatViolation(placeInRepository(withheld, context.wiki.paths))}`,
    );
  const shown = violations.filter(isShown);
  // What was typed can name hidden things, and the kind of refusal would tell more of them.
  const kind = typed ? undefined : KINDS_TOLD.get(withheld?.code ?? "");
  if (shown.length === 0) throw new HttpError(403, context.say(kind ?? genericRefusal));
  const problems = shown.slice(0, MAX_PROBLEMS).map((violation): FormProblem => {
    const { file, right } = violation;
    if (right !== null) return missingRightProblem(context, violation);
    const place = context.isSiteAdmin && file !== typed?.file ? `${context.wiki.paths.inRepository(file)}: ` : "";
    const line = lineOf(violation);
    const cause = line === undefined ? violation.cause : violation.cause.replace(WOULD_NOT_BUILD, "");
    return { cause: place + cause.replace(COMMENT_REMNANT, ""), fix: fixInForm(context, violation), line };
  });
  // An assertion's own message describes the wiki after the change, which reads backwards in a form.
  if (shown.some(({ code }) => code === "unmet-expectation"))
    problems.unshift({ cause: context.say("assertion_first") });
  throw new HttpError(shown.some(({ right }) => right !== null) ? 403 : 422, distinct(problems));
}

/** Tells whether a violation, with its path in the wiki, is only about what the person may read. */
export async function knownViolations(
  context: EditContext,
  moves: readonly FileMove[],
): Promise<(violation: Violation) => boolean> {
  const oldPaths = new Map(
    moves
      .filter(({ isEdited }) => !isEdited)
      .flatMap(({ from, to }) => [from, to].map((path) => [path, from] as const)),
  );
  const linked = oldPaths.size > 0 ? await context.snapshot.linked() : undefined;
  // A rename also moves pages and files that the person cannot see, and a violation may name or quote one.
  const isAboutHiddenFile = ({ file, right }: Violation): boolean => {
    const oldPath = oldPaths.get(file);
    if (oldPath === undefined) return false;
    const moved = context.snapshot.pageAt(oldPath);
    const isKnown = moved ? context.readable(moved.name) : linked && context.mayFetch(linked, oldPath);
    return right === null || !isKnown;
  };
  return (violation) => !violation.secret && !isAboutHiddenFile(violation);
}

/** A move can break one rule in many files, and a form names none of them. */
function distinct(problems: readonly FormProblem[]): FormProblem[] {
  return [...new Map(problems.map((problem) => [JSON.stringify(problem), problem])).values()];
}

/** A violation's own fix is for someone who has pushed a commit, and can edit the site's files. */
function fixInForm({ say, isSiteAdmin }: EditContext, { code, fix }: Violation): string {
  return code === "unknown-principal" && !isSiteAdmin && fix.includes("_users.yml")
    ? (/^.*\?/.exec(fix)?.[0] ?? say("fix_unknown_name"))
    : fix.replace(/someone who has `admin`( on the page)?/, "a site admin");
}

/** The comments and text files that the person could copy from. A host with little memory goes by their bytes alone. */
async function fetchShownTexts(context: EditContext, stored: Tree): Promise<void> {
  if (context.isSiteAdmin || Number.isFinite(context.host.maxTextBytes)) return;
  const snapshot = Snapshot.of(stored);
  const { tree } = snapshot;
  const { attachment, comment } = snapshot.wiki.listing;
  const [readers, piecesIn] = [await TextReaders.of(snapshot), pieceReader(snapshot)];
  const pieces = [...attachment.filter(isTextFile), ...comment].flatMap(piecesIn);
  const shown = pieces.filter((piece) => context.passes(readers.of(piece))).map(({ file }) => file);
  // A file that is served but not committed is not in the store.
  const committed = shown.filter((file) => tree.get(file)?.id === context.snapshot.tree.get(file)?.id);
  await context.repository.fetch(tree, committed);
}
