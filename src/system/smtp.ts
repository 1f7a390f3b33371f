// SMTP, by Nodemailer. It runs in Node, and on Cloudflare under `nodejs_compat`.

import { connect, isIP, type Socket } from "node:net";
import { connect as connectSecurely } from "node:tls";
import { createTransport } from "nodemailer";
import { encodeWord } from "nodemailer/lib/mime-funcs";
import { type Delivery, MAIL_SECRET_NAME, type Mail, type MailSettings } from "../format/mail.js";

/** For the whole exchange, since a server may answer slowly without ever falling silent. */
const PATIENCE_MS = 30_000;

/** Short enough for a header's line. */
const ENCODED_WORD_LENGTH = 52;

/** OpenSSL's own words for this are a file name and a number. */
const NO_TLS_FIRST = "it does not start with TLS; for STARTTLS, as on port 587, leave out smtps://";

/** workerd tells a script no more than this of a connection or a TLS handshake that failed. */
const UNEXPLAINED = /^(internal error|proxy request failed)/;
const LIKELY_CAUSES = "the server's name, port or certificate may be wrong, and `gatefold doctor` tells which";

const IS_ON_WORKERD = "WebSocketPair" in globalThis;

type Transport = ReturnType<typeof transportOver>;

/** `stop` ends the exchange early, so that a server which hangs does not keep the process alive. */
export function sendMail(
  server: MailSettings,
  secret: string | undefined,
  { to, subject, text }: Mail,
  stop?: AbortSignal,
): Promise<Delivery> {
  return withServer(server, secret, stop, (transport) =>
    transport.sendMail({
      from: server.from,
      // As a string, it would be parsed as a list.
      to: { name: "", address: to },
      // Nodemailer would leave it as it is, and a mail program would then decode it.
      subject: subject.includes("=?") ? encodeWord(subject, "Q", ENCODED_WORD_LENGTH) : subject,
      text,
      // RFC 3834: no "out of office" comes back.
      headers: { "Auto-Submitted": "auto-generated" },
    }),
  );
}

/** Connects and signs in, and sends nothing. Says what went wrong, or gives null. */
export async function problemWithMailServer(server: MailSettings, secret: string | undefined): Promise<string | null> {
  const delivery = await withServer(server, secret, undefined, (transport) => transport.verify());
  return delivery.outcome === "sent" ? null : delivery.reason;
}

async function withServer(
  server: MailSettings,
  secret: string | undefined,
  stop: AbortSignal | undefined,
  work: (transport: Transport) => Promise<unknown>,
): Promise<Delivery> {
  if (server.user !== null && !secret) return { outcome: "failed", reason: `${MAIL_SECRET_NAME} is not set` };
  let socket: Socket | undefined;
  const close = (): void => void socket?.destroy(new Error("Gatefold is stopping"));
  stop?.addEventListener("abort", close);
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(reject, PATIENCE_MS, new Error(`no answer within ${PATIENCE_MS / 1000} seconds`));
      const opened = openSocket(server, () => work(transportOver(opened, server, secret)).then(resolve, reject));
      socket = opened.on("error", reject);
    });
    return { outcome: "sent" };
  } catch (error) {
    return failureOf(error);
  } finally {
    clearTimeout(timer);
    stop?.removeEventListener("abort", close);
    socket?.destroy();
  }
}

/** By name: Nodemailer would connect to an IP address, against which workerd would then check the certificate. */
function openSocket({ host, port, tls }: MailSettings, onOpen: () => void): Socket {
  if (tls !== "implicit") return connect({ host, port }, onOpen);
  return connectSecurely({ host, port, ...(!isIP(host) && { servername: host }) }, onOpen);
}

function transportOver(connection: Socket, { host, port, tls, user, from }: MailSettings, pass: string | undefined) {
  const isSecure = tls === "implicit";
  return createTransport({
    host,
    port,
    getSocket: (_options, give) => give(null, { connection, secured: isSecure }),
    secure: isSecure,
    requireTLS: tls === "starttls",
    // A server on this machine seldom has a signed certificate, and needs none. workerd always checks.
    ...(tls === "if-offered" && !IS_ON_WORKERD && { tls: { rejectUnauthorized: false } }),
    ...(user !== null && { auth: { user, pass } }),
    name: from.address.slice(from.address.lastIndexOf("@") + 1),
  });
}

function failureOf(error: unknown): Delivery {
  const { message, code, command, responseCode }: Partial<Record<string, unknown>> = Object(error);
  const said = code === "ERR_SSL_WRONG_VERSION_NUMBER" ? NO_TLS_FIRST : String(message ?? error);
  const reason = UNEXPLAINED.test(said) ? `${LIKELY_CAUSES} (${said})` : said;
  const isAboutMessage = (code === "EENVELOPE" || code === "EMESSAGE") && command !== "MAIL FROM";
  if (!isAboutMessage) return { outcome: "failed", reason };
  return { outcome: Number(responseCode) < 500 ? "deferred" : "refused", reason };
}
