// Stands in for the SMTP library in the smaller bundles, and under `serve`, where Node sends the mail.
import type { SendMail } from "../../src/format/mail.js";

export const sendMail: SendMail = () => {
  throw new Error("mail is off");
};
