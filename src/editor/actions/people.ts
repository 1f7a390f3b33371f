import { html } from "../../base/html.js";
import { toSecond } from "../../base/time.js";
import { formatWhen } from "../../base/when.js";
import { subjectsOf } from "../../format/session-subjects.js";
import { PageNotFound } from "../errors.js";
import type { Action } from "./action.js";

/** The wiki's users, for site admins. */
export const people: Action = {
  async show(context) {
    const { say, wiki, isSiteAdmin } = context;
    if (!isSiteAdmin) throw new PageNotFound();
    const lastSignIns = new Map(context.ask("lastSignIns", null));
    const rows = wiki.rules.directory.users.map(({ name, displayName }) => {
      const time = lastSignIns.get(name);
      return html`<li><bdi>${displayName}</bdi> <span class="muted">${time !== undefined && formatWhen(toSecond(time), wiki.settings.timezone)}</span>
        <form method="post"><button class="button" name="user" value="${name}">${say("sign_out_everywhere")}</button></form></li>`;
    });
    return context.page(say("people"), html`<ul class="rows">${rows}</ul>`);
  },

  async submit(context) {
    const user = context.wiki.rules.directory.user(context.form.line("user"));
    if (!context.isSiteAdmin || !user) throw new PageNotFound();
    const tasks = [{ name: "signOut", user: user.name, subjects: subjectsOf(user) }] as const;
    return { kind: "moved", to: context.actionUrl("people"), tasks };
  },
};
