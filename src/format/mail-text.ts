// The wording of messages.

import { dateWriter } from "../base/date-writer.js";
import { oneLine } from "../base/one-line.js";
import type { Mail } from "./mail.js";
import type { Manifest } from "./manifest.js";
import type { Say } from "./strings.js";

/** What a message says of the wiki that sends it. */
export type Sender = {
  readonly say: Say;
  readonly title: string;
  readonly language: string;
  readonly timezone: string;
  /** From `url`, and never from a request, whose Host anyone can choose. Empty under `dev`, which only prints. */
  readonly origin: string;
  readonly basePath: string;
};

/** `username` is null unless the address is one in a user's entry. */
export type Recipient = { readonly address: string; readonly displayName: string; readonly username: string | null };

/** Null for a wiki that sends no mail. */
export function senderOf({ site, mail }: Pick<Manifest, "site" | "mail">, say: Say): Sender | null {
  if (!mail) return null;
  const { title, language, basePath } = site;
  return { say, title, language, basePath, timezone: mail.timezone, origin: site.origin ?? "" };
}

/** Puts a greeting before the paragraphs, and the wiki's name and address after them. */
export function letter(
  { say, title, origin, basePath }: Sender,
  { address, displayName, username }: Recipient,
  subject: string,
  paragraphs: readonly string[],
): Pick<Mail, "to" | "username" | "subject" | "text"> {
  const greeting = say("mail_greeting", { name: oneLine(displayName) });
  const signature = `-- \n${title}\n${origin}${basePath}/\n`;
  return { to: address, username, subject: oneLine(subject), text: [greeting, ...paragraphs, signature].join("\n\n") };
}

/** Like "31 January 2027 at 23:59 CET": the last minute before `moment`, so that an end at midnight names its own day. */
export function lastMinuteBefore({ language, timezone }: Sender, moment: number): string {
  const day = { year: "numeric", month: "long", day: "numeric" } as const;
  const time = { hour: "numeric", minute: "2-digit", timeZoneName: "short" } as const;
  return dateWriter(language, timezone, { ...day, ...time })(moment - 1);
}

/** `hash` and `expires` are those in the user's entry. `by` is the display name of whoever invites them. */
type Invitation = Recipient & {
  readonly username: string;
  readonly by: string;
  readonly link: string;
  readonly hash: string;
  readonly expires: number;
  /** False if it replaces the password of someone who is listed already. */
  readonly isNew: boolean;
};

export function invitationMail(sender: Sender, invitation: Invitation): Mail {
  const { say, title } = sender;
  const { username, by, link, hash, expires, isNew } = invitation;
  const values = { title, username, by: oneLine(by), date: lastMinuteBefore(sender, expires) };
  const kind = isNew ? "mail_invited" : "mail_new_password";
  const paragraphs = [say(kind, values), link, say("mail_link_ends", values)];
  return { ...letter(sender, invitation, say(`${kind}_subject`, values), paragraphs), expires, invitation: hash };
}
