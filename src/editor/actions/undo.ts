import { html } from "../../base/html.js";
import type { Outcome, Undo } from "../../format/editor-protocol.js";
import { confirmNewReaders } from "../access/new-readers.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { logBatchAt } from "../history/log.js";
import { refusalHtml } from "../html/parts.js";
import { save } from "../save.js";
import { idInOwnRepository } from "../store/joined-stores.js";
import { changedSince, reversalOf } from "../undo/reversal.js";
import type { Action } from "./action.js";

/** Takes back one of the person's own commits, with a new one. The worker vouches for `request.undone`. */
export const undo: Action = {
  async show(context, refused) {
    const { say } = context;
    const { text, undo } = requireUndone(context);
    const button = html`<button class="button primary">${say("undo")}</button>`;
    const content = html`<form class="editor brief" method="post"><p dir="auto">${text}</p>${refusalHtml(context, refused)}
      <div class="buttons">${(!refused || refused.remedy || refused.status === 503) && button}<a class="button" href="${undo.from}">${say("back_to_page")}</a></div></form>`;
    return context.page(say("undo"), content, refused?.status);
  },

  async submit(context) {
    const { repository, wiki, say } = context;
    const undone = requireUndone(context);
    const { commit: id, file, page, from, to } = undone.undo;
    const log = await logBatchAt(context, { tip: context.commit, file, index: 0 });
    const commit = log.find((each) => idInOwnRepository(each.id) === id);
    const parent = commit?.parents[0];
    if (!commit || parent === undefined) throw changedSince(context);
    const [before, after] = [await repository.list(parent), await repository.list(commit.id)];
    const { files, moves, isMerged } = await reversalOf(context, before, after);
    return save(context, {
      files,
      moves,
      restores: { commit: parent, files: before, isExact: !isMerged },
      verb: "Undo",
      message: `Undo a change to ${page}`,
      page,
      to,
      // To undo an Undo is to make the change again.
      done: say(undone.text === say("done_undo") ? "done_redo" : "done_undo"),
      undoTo: from,
      typed: { file: wiki.paths.inWiki(file), line: () => undefined },
      genericRefusal: "cannot_undo",
      confirm: confirmNewReaders(),
    });
  },
};

function requireUndone({ request, say }: EditContext): Outcome & { readonly undo: Undo } {
  const { undone } = request;
  if (!undone?.undo) throw new HttpError(410, say("undo_expired"));
  return { text: undone.text, undo: undone.undo };
}
