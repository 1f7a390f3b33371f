import type { Principal } from "../../acl/membership.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import { HttpError } from "../errors.js";
import { setAudience } from "../sharing/audience.js";
import { KEEP_OUT } from "../sharing/controls.js";
import { add, change } from "../sharing/giving.js";
import { labelOf } from "../sharing/holder-html.js";
import { makeLink, revokeLink } from "../sharing/links.js";
import { saveLists, setDraft } from "../sharing/lists.js";
import { giveFiles } from "../sharing/missing-files.js";
import { holderPageHtml, sharePageHtml, suggestionsHtml } from "../sharing/share-html.js";
import { requireSharing, type Sharing } from "../sharing/sharing.js";
import { keepOut, letIn, remove } from "../sharing/taking.js";
import type { Action } from "./action.js";

const SUGGESTIONS = 8;

/** By the first word of the field `do`. The rest of it says whom or what the operation is about. */
const OPERATIONS = new Map<string, (sharing: Sharing, about: string) => Promise<EditResponse>>([
  ["add", (sharing) => (sharing.context.form.get("role") === KEEP_OUT ? keepOut(sharing) : add(sharing))],
  ["change", (sharing, about) => change(sharing, requireListed(sharing, about))],
  ["remove", (sharing, about) => remove(sharing, requireListed(sharing, about))],
  ["let-in", (sharing, about) => letIn(sharing, requireListed(sharing, about))],
  [
    "files",
    (sharing, about) =>
      giveFiles(sharing, about === "everyone" || about === "signed-in" ? about : requireListed(sharing, about)),
  ],
  ["audience", setAudience],
  ["draft", (sharing) => setDraft(sharing, true)],
  ["publish", (sharing) => setDraft(sharing, false)],
  ["link", makeLink],
  ["revoke", revokeLink],
  ["lists", saveLists],
]);

/** Sharing a page or a folder. */
export const rules: Action = {
  async show(context, refused) {
    const { say, query } = context;
    const sharing = requireSharing(context);
    const title = say("rules_title", { name: sharing.subject.title });
    const typed = query.get("suggest");
    if (typed !== null) return context.page(title, suggestionsHtml(sharing, typed, SUGGESTIONS));
    const who = sharing.offer && sharing.mayWiden && sharing.holders.named().find((each) => each === query.get("who"));
    if (!who) return context.page(title, await sharePageHtml(sharing, refused), refused?.status);
    const content = holderPageHtml(sharing, sharing.holders.holder(who), refused);
    return context.page(
      say("share_change_title", { who: labelOf(context, who), name: sharing.subject.title }),
      content,
      refused?.status,
    );
  },

  async submit(context) {
    const sharing = requireSharing(context);
    const [name = "", ...about] = (context.form.get("do") || "lists").split(" ");
    const operation = OPERATIONS.get(name);
    if (!operation) throw new HttpError(400, context.say("bad_form"));
    return operation(sharing, about.join(" "));
  },
};

/** Only someone in the list that the person is shown. */
function requireListed({ context, holders }: Sharing, who: string): Principal {
  const listed = [...holders.named(), ...holders.keptOut()].find((each) => each === who);
  if (!listed) throw new HttpError(409, context.say("changed_meanwhile"));
  return listed;
}
