import type { Html } from "../../base/html.js";
import { html } from "../../base/html.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import { datalistHtml, SUGGESTIONS_SHOWN, suggestionsFor } from "../access/people-search.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { choiceOf, viewTabsHtml } from "../html/lists.js";
import { refusalHtml } from "../html/parts.js";
import { changeDetails, disable, enable, letIn, resetPassword, setEnd, signOut } from "../people/account-forms.js";
import { addMembers, changeOwners, makeGroup, removeMember } from "../people/group-forms.js";
import { groupHtml, groupListHtml } from "../people/groups-html.js";
import { inviteList, inviteOne } from "../people/invite-forms.js";
import { importHtml, inviteHtml } from "../people/invite-html.js";
import { requireKeptGroup, requireUser } from "../people/scope.js";
import { userHtml, userListHtml } from "../people/users-html.js";
import type { Action } from "./action.js";

type Submit = (context: EditContext) => Promise<EditResponse>;

const TABS = { users: "people", groups: "account_groups", invite: "people_invite", import: "people_import" } as const;

/** By the field `do`. Whoever keeps a group may send these for it. */
const KEEPERS_FORMS = new Map<string, Submit>([
  ["add", addMembers],
  ["remove", removeMember],
]);

const ADMINS_FORMS = new Map<string, Submit>([
  ...KEEPERS_FORMS,
  ["create", makeGroup],
  ["owners", changeOwners],
  ["invite", inviteOne],
  ["import", inviteList],
  ["disable", disable],
  ["enable", enable],
  ["reset", resetPassword],
  ["details", changeDetails],
  ["end", setEnd],
  ["signout", signOut],
  ["letin", letIn],
]);

/** Users and groups. Someone who is no site admin has only the groups that they keep. */
export const people: Action = {
  async show(context, refused) {
    const typed = context.query.get("suggest");
    if (typed !== null)
      return context.page(context.say("people"), datalistHtml(suggestionsFor(context, typed, SUGGESTIONS_SHOWN)));
    const { tab, title, content } = viewOf(context);
    const tabs = context.isSiteAdmin && viewTabsHtml(context, TABS, tab);
    return context.page(title, html`${tabs}${refusalHtml(context, refused)}${content}`, refused?.status);
  },

  async submit(context) {
    const submit = (context.isSiteAdmin ? ADMINS_FORMS : KEEPERS_FORMS).get(context.form.get("do"));
    if (submit) return submit(context);
    throw context.isSiteAdmin
      ? new HttpError(400, context.say("bad_form"))
      : new HttpError(403, context.say("people_admins_only"));
  },
};

function viewOf(context: EditContext): { tab: keyof typeof TABS; title: string; content: Html } {
  const { query, say, isSiteAdmin } = context;
  if (query.has("user")) {
    const user = requireUser(context, query.get("user") ?? "");
    return { tab: "users", title: user.displayName, content: userHtml(context, user) };
  }
  if (query.has("group")) {
    const group = requireKeptGroup(context, query.get("group") ?? "");
    return {
      tab: "groups",
      title: say("people_group_title", { name: group.name }),
      content: groupHtml(context, group),
    };
  }
  const tab = isSiteAdmin ? choiceOf(context, "view", ["users", "groups", "invite", "import"]) : "groups";
  const htmlOf = { users: userListHtml, groups: groupListHtml, invite: inviteHtml, import: importHtml }[tab];
  return { tab, title: say(TABS[tab]), content: htmlOf(context) };
}
