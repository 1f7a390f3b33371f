import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { eventually, start } from "./cli.js";
import { temporaryFolder, writeFiles } from "./files.js";
import { freePort } from "./loopback.js";
import { findProgram, needs } from "./needs.js";

const [MAILPIT, OPENSSL] = [findProgram("mailpit"), findProgram("openssl")];

export const MAIL_PASSWORD = "the-mail-password";

export function needsMailpit(test) {
  return needs(test, MAILPIT && OPENSSL, "mailpit or openssl is not on PATH; .ci/run installs them");
}

/** A certificate for the name `localhost` alone, and not for its address. */
function certificateIn(cwd) {
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test";
  const rest = "-addext subjectAltName=DNS:localhost -keyout key.pem -out cert.pem";
  execFileSync(OPENSSL, `${request} ${rest}`.split(" "), { cwd, stdio: "pipe" });
  return join(cwd, "cert.pem");
}

/** A real mail server on loopback. With `tls`, "starttls" or "tls", it demands that, and the password of the user `wiki`. */
export async function startMailpit({ tls, port, args = [] } = {}) {
  const cwd = writeFiles({ passwords: `wiki:${MAIL_PASSWORD}\n` }, temporaryFolder());
  const [smtpPort, api] = [port ?? (await freePort()), `127.0.0.1:${await freePort()}`];
  const certificate = tls && certificateIn(cwd);
  const secure = `--smtp-tls-cert cert.pem --smtp-tls-key key.pem --smtp-require-${tls} --smtp-auth-file passwords`;
  const flags = `--listen ${api} --smtp 127.0.0.1:${smtpPort} --database mail.db --disable-version-check --smtp-disable-rdns`;
  const server = start([MAILPIT, ...flags.split(" "), ...(tls ? secure.split(" ") : []), ...args], { cwd });
  await eventually(() => {
    if (server.child.exitCode !== null) throw new Error(`Mailpit ended: ${server.stdout}${server.stderr}`);
    return fetch(`http://${api}/readyz`).then(
      ({ ok }) => ok,
      () => false,
    );
  }, "Mailpit to start");

  const get = async (path) =>
    (await fetch(`http://${api}/api/v1/${path}`, { headers: { connection: "close" } })).json();
  const read = async ({ ID }) => {
    const { From, To, Bcc, Subject, Text } = await get(`message/${ID}`);
    const text = Text.replaceAll("\r\n", "\n");
    const to = [...To, ...Bcc].map(({ Address }) => Address).join();
    return { id: ID, from: From, to, subject: Subject, text, link: /^http\S+$/m.exec(text)?.[0] };
  };
  const taken = new Set();
  /** The messages that `next` has not given yet, oldest first. */
  const unread = async () => {
    const { messages } = await get("messages?limit=500");
    return Promise.all(
      messages
        .filter(({ ID }) => !taken.has(ID))
        .reverse()
        .map(read),
    );
  };
  return {
    port: smtpPort,
    certificate,
    unread,
    /** Waits for a message to this address. */
    async next(to) {
      const mail = await eventually(async () => (await unread()).find((each) => each.to === to), `mail to ${to}`);
      taken.add(mail.id);
      return mail;
    },
    headersOf: ({ id }) => get(`message/${id}/headers`),
    stop() {
      server.child.kill("SIGKILL");
      return server.ended;
    },
  };
}

/** The settings of a wiki that sends its mail through a server on loopback. */
export const mailSettings = (port, url = "https://wiki.example") =>
  `url: ${url}\nmail: {smtp: "127.0.0.1:${port}", from: wiki@example.com}\n`;
