import { oneLine } from "../../src/base/one-line.js";
import { DAY_MS } from "../../src/base/time.js";
import { END } from "../../src/base/time-window.js";
import { pageUrl } from "../../src/base/url.js";
import type { RequestTarget, WaitingRequest } from "../../src/format/access-requests.js";
import type { Mail } from "../../src/format/mail.js";
import { lastMinuteBefore, letter, type Recipient, type Sender } from "../../src/format/mail-text.js";
import { routeUrl } from "../../src/format/routes.js";

const WORTH_SENDING_MS = 7 * DAY_MS;

/** To someone who may answer a request. The reason comes last, and is quoted, so that it cannot pass for the wiki's words. */
export function askedMail(
  sender: Sender,
  recipient: Recipient,
  { asker, reason }: Pick<WaitingRequest, "asker" | "reason">,
  target: RequestTarget,
): Mail {
  const { say, title, origin, basePath } = sender;
  const values = { title, name: oneLine(asker.label), page: oneLine(target.title) };
  const quoted = reason.replace(/^/gm, "> ");
  const paragraphs = [
    say("mail_asked", values),
    origin + routeUrl(basePath, "-/requests"),
    ...extentNote(sender, target),
    ...(reason === "" ? [] : [`${say("mail_asked_reason")}\n${quoted}`]),
  ];
  const mail = letter(
    sender,
    recipient,
    say("mail_asked_subject", { ...values, page: labelOf(sender, target) }),
    paragraphs,
  );
  return { ...mail, expires: Date.now() + WORTH_SENDING_MS };
}

/** To the asker, who can read the target from now `until` some moment. */
export function grantedMail(sender: Sender, recipient: Recipient, target: RequestTarget, until: number): Mail {
  const { say, title, origin, basePath } = sender;
  const values = { title, page: oneLine(target.title) };
  const paragraphs = [
    say("mail_granted", values),
    origin + pageUrl(basePath, target.name),
    ...extentNote(sender, target),
    ...(until === END ? [] : [say("mail_granted_until", { date: lastMinuteBefore(sender, until) })]),
  ];
  const mail = letter(
    sender,
    recipient,
    say("mail_granted_subject", { ...values, page: labelOf(sender, target) }),
    paragraphs,
  );
  return { ...mail, expires: Math.min(until, Date.now() + WORTH_SENDING_MS) };
}

function labelOf({ say }: Sender, { kind, title, frontPageOf }: RequestTarget): string {
  if (kind === "folder") return oneLine(say("mail_folder", { page: title }));
  return oneLine(frontPageOf ? say("mail_front_page", { page: title }) : title);
}

function extentNote({ say }: Sender, { kind, title, frontPageOf }: RequestTarget): string[] {
  if (kind === "folder") return [say("mail_folder_note", { folder: oneLine(title) })];
  return frontPageOf ? [say("request_front_page", { folder: oneLine(frontPageOf) })] : [];
}
