import type { Mail } from "../../src/format/mail.js";
import { lastMinuteBefore, letter, type Sender } from "../../src/format/mail-text.js";
import type { UserEntry } from "../../src/format/manifest.js";
import { routeUrl } from "../../src/format/routes.js";

type ResetLink = { readonly address: string; readonly secret: string; readonly expires: number };

export function resetMail(sender: Sender, user: UserEntry, { address, secret, expires }: ResetLink): Mail {
  const { say, title, origin, basePath } = sender;
  const values = { title, username: user.name, date: lastMinuteBefore(sender, expires) };
  const paragraphs = [
    say("mail_reset", values),
    `${origin}${routeUrl(basePath, "-/password")}?reset=${secret}`,
    say("mail_link_ends", values),
    say("mail_reset_unasked"),
  ];
  const recipient = { address, displayName: user.displayName, username: user.name };
  return { ...letter(sender, recipient, say("mail_reset_subject", values), paragraphs), expires };
}
