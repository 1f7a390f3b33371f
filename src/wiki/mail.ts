import { quote, type Report } from "../base/diagnostic.js";
import { isEmail } from "../base/names.js";
import { isLoopbackHost } from "../base/url.js";
import { secretNameOf } from "../format/auth-manifest.js";
import { MAIL_SECRET_NAME, type MailSettings } from "../format/mail.js";
import { fieldIn, keysOf, recordOf, textOf } from "../model/fields.js";
import type { Settings } from "../model/settings.js";
import { type Field, foldKey } from "../model/yaml.js";

const KEYS = ["smtp", "user", "from"] as const;
const SECRET_KEYS = ["password", "pass", "secret", "token"];
const EXAMPLE = 'mail: {smtp: "smtp.example.com:587", user: wiki, from: wiki@example.com}';

const SUBMISSION_PORT = 587;
/** The port on which TLS comes first, by RFC 8314. */
const IMPLICIT_TLS_PORT = 465;

/** Null if the wiki sends no mail. `title` names the sender, unless `from` does. */
export function readMail(fields: Settings["fields"], title: string, report: Report): MailSettings | null {
  const { mail } = fields;
  if (!mail) return null;
  const secret = SECRET_KEYS.map((key) => fieldIn(mail, key)).find(Boolean);
  if (secret) {
    const fix = `remove it, set ${MAIL_SECRET_NAME} in the environment, and replace the password if it was committed`;
    report.error(secret.at, "bad-mail", "the mail server's password must not be in the wiki", fix);
    return null;
  }
  const { smtp, user, from } = mail.value.kind === "map" ? recordOf(mail, KEYS, "setting", report) : {};
  if (!smtp || !from) {
    report.error(mail.at, "bad-mail", `"mail" has no ${quote(smtp ? "from" : "smtp")}`, `write it like \`${EXAMPLE}\``);
    return null;
  }
  if (keysOf(fields.providers).some((id) => secretNameOf(foldKey(id)) === MAIL_SECRET_NAME)) {
    const cause = `the provider "mail" and the mail server would share ${MAIL_SECRET_NAME}`;
    report.error(mail.at, "bad-mail", cause, "give the provider another name");
  }
  const [server, sender] = [readServer(smtp, report), readSender(from, title, report)];
  const settings = server && sender && { ...server, user: textOf(user, report)?.trim() || null, from: sender };
  if (fields.url) return settings;
  const cause = 'no mail is sent, since its links need the wiki\'s "url"';
  report.warn(mail.at, "mail-without-url", cause, "add it, as in `url: https://wiki.example.com`");
  return null;
}

function readServer(field: Field, report: Report): Pick<MailSettings, "host" | "port" | "tls"> | null {
  const text = textOf(field, report)?.trim().toLowerCase();
  if (text === undefined) return null;
  const address = text.includes("://") ? text : `smtp://${text}`;
  const url = /^smtps?:\/\/([\w.-]+|\[[\da-f:]+\])(:[1-9]\d*)?\/?$/.test(address) ? URL.parse(address) : null;
  if (!url) {
    // Not quoted, since people paste addresses that hold a password.
    const fix = `write it like \`smtp: "smtp.example.com:587"\`; the password goes in ${MAIL_SECRET_NAME}`;
    report.error(field.at, "bad-mail", '"smtp" is not a server\'s name and port', fix);
    return null;
  }
  const isSmtps = url.protocol === "smtps:";
  const port = Number(url.port) || (isSmtps ? IMPLICIT_TLS_PORT : SUBMISSION_PORT);
  const startTls = isLoopbackHost(url.hostname) ? "if-offered" : "starttls";
  const tls = isSmtps || port === IMPLICIT_TLS_PORT ? "implicit" : startTls;
  return { host: url.hostname.replace(/^\[|\]$/g, ""), port, tls };
}

function readSender(field: Field, title: string, report: Report): MailSettings["from"] | null {
  const text = textOf(field, report)?.trim();
  if (text === undefined) return null;
  const [, name, address = text] = /^"?([^<>"]*)"?\s*<([^<>]*)>$/.exec(text) ?? [];
  if (isEmail(address) && !/[<>,;"]/.test(address)) return { name: name?.trim() || title, address };
  const fix = "write it like `from: wiki@example.com` or `from: Team wiki <wiki@example.com>`";
  report.error(field.at, "bad-mail", `${quote(text)} is not an email address`, fix);
  return null;
}
