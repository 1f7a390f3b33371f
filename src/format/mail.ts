// The mail server, and what is handed to it.

export const MAIL_SECRET_NAME = "GATEFOLD_MAIL_SECRET";

/** The setting `mail`. */
export type MailSettings = {
  /** A name or an address, without brackets. */
  readonly host: string;
  readonly port: number;
  /** From the first byte; by STARTTLS, which must succeed; or by STARTTLS if it is offered, on loopback only. */
  readonly tls: "implicit" | "starttls" | "if-offered";
  /** Null for a server that asks for no password. */
  readonly user: string | null;
  readonly from: { readonly name: string; readonly address: string };
};

/** `timezone` is for the dates in messages. `resets` is false where passwords are turned off. */
export type MailEntry = MailSettings & { readonly timezone: string; readonly resets: boolean };

/** A message in plain text, to one address. */
export type Mail = {
  readonly to: string;
  /** The user whose address that is, if any. It is sent only while they are enabled, and still have the address. */
  readonly username: string | null;
  readonly subject: string;
  readonly text: string;
  /** When it is no longer worth sending, in milliseconds since 1970. */
  readonly expires: number;
  /** The hash of the invitation that it carries. It waits until a build with that invitation is served. */
  readonly invitation?: string;
};

/** `refused` and `deferred` are about this message, for good or for now. `failed` would befall any other too. */
export type Delivery =
  { readonly outcome: "sent" } | { readonly outcome: "refused" | "deferred" | "failed"; readonly reason: string };

export type SendMail = (server: MailSettings, secret: string | undefined, mail: Mail) => Promise<Delivery>;
