import { printable } from "../base/diagnostic.js";
import { type Delivery, MAIL_SECRET_NAME, type Mail, type MailSettings } from "../format/mail.js";
import { type Endpoint, startEndpoint } from "./endpoint.js";
import type { Log } from "./log.js";

/** Sends the worker's mail. `dev` prints it instead, since a preview must not write to the wiki's real people. */
export function startMail({ dev, log }: { readonly dev: boolean; readonly log: Log }): Promise<Endpoint> {
  const stopping = new AbortController();
  return startEndpoint({
    async answer(message): Promise<Delivery> {
      const { server, mail }: { server: MailSettings; mail: Mail } = JSON.parse(message.toString());
      if (dev) {
        for (const line of `Not sent to ${mail.to}: ${mail.subject}\n${mail.text}`.split("\n")) log(printable(line));
        return { outcome: "sent" };
      }
      const { sendMail } = await import("../system/smtp.js");
      return sendMail(server, process.env[MAIL_SECRET_NAME], mail, stopping.signal);
    },
    onError: (error) => log(`Mail failed: ${printable(String(error))}`),
    finish: async () => stopping.abort(),
  });
}
