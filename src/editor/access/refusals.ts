// The commands' messages may name any page, rule or group, so only a site admin is given them.

import { CommandError, WikiError } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { GrantOverruled } from "../../changes/acl/grant.js";
import { SideEffect } from "../../changes/acl/side-effects.js";
import { windowUntil } from "../../changes/named.js";
import { CannotEdit } from "../../model/yaml-editor.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { effectText } from "./attempt-words.js";

/** Runs one of the functions in `changes/`, and turns its refusal into one that this person may be shown. */
export async function refusingSafely<Result>(context: EditContext, change: () => Promise<Result>): Promise<Result> {
  const { say, actor, isSiteAdmin } = context;
  try {
    return await change();
  } catch (error) {
    if (!(error instanceof CommandError || error instanceof WikiError)) throw error;
    if (error instanceof CannotEdit) throw new HttpError(422, byHandText(context, error.file));
    if (isSiteAdmin && error instanceof SideEffect)
      throw new HttpError(422, [
        {
          cause: `${say("side_effect")} ${effectText(context, error.effect, error.target)}`,
          fix: say("fix_side_effect"),
        },
      ]);
    const details = error instanceof WikiError ? error.diagnostics : [{ cause: error.reason, fix: error.fix }];
    const plain = error instanceof GrantOverruled ? [{ cause: say("share_overruled", { name: error.grantee }) }] : [];
    if (isSiteAdmin) throw new HttpError(422, [...plain, ...details.map(({ cause, fix }) => ({ cause, fix }))]);
    context.host.log(`A change of access by ${actor.name} was refused.\n${error.message}`);
    throw new HttpError(422, plain.length > 0 ? plain : say("change_refused"));
  }
}

/** The moment that a typed end means. Its faults name nothing but what was typed. */
export function requireEnd({ wiki, actor }: EditContext, typed: string | undefined): number {
  try {
    return windowUntil(typed, wiki.settings.timezone, actor.time).until;
  } catch (error) {
    if (error instanceof CommandError) throw new HttpError(422, [{ cause: error.reason, fix: error.fix }]);
    throw error;
  }
}

/** Only a page has a text that can be edited here. Another file is named only to a site admin. */
function byHandText({ say, snapshot, wiki, isSiteAdmin }: EditContext, file: FilePath): string {
  if (snapshot.pageAt(file)) return say("front_matter_by_hand");
  return isSiteAdmin ? say("file_by_hand", { file: wiki.paths.inRepository(file) }) : say("change_refused");
}
