import { oneLine } from "../../src/base/one-line.js";
import { pageUrl } from "../../src/base/url.js";
import type { Mail } from "../../src/format/mail.js";
import { lastMinuteBefore, letter, type Recipient, type Sender } from "../../src/format/mail-text.js";
import type { Loss } from "../visible/endings.js";

/** What someone loses at one moment. */
export type Ending = { readonly moment: number; readonly losses: readonly Loss[] | "account" };

export function endingMail(sender: Sender, recipient: Recipient, endings: readonly Ending[]): Mail {
  const { say, title } = sender;
  const paragraphs = endings.flatMap(({ moment, losses }) => {
    const date = lastMinuteBefore(sender, moment);
    if (losses === "account") return say("mail_ending_account", { title, date });
    return losses.flatMap((loss) => [say(`mail_ending_${loss.right}`, { date }), pageList(sender, loss)]);
  });
  const mail = letter(sender, recipient, say("mail_ending_subject", { title }), [
    ...paragraphs,
    say("mail_ending_advice"),
  ]);
  return { ...mail, expires: Math.max(...endings.map(({ moment }) => moment)) };
}

function pageList({ say, origin, basePath }: Sender, { first, count }: Loss): string {
  const lines = first.map(({ name, title }) => `- ${oneLine(title)}\n  ${origin}${pageUrl(basePath, name)}`);
  if (count > first.length) lines.push(`- ${say("mail_ending_more", { count: String(count - first.length) })}`);
  return lines.join("\n");
}
