// Stands in for the SMTP library in the bundle of a wiki that sends no mail, and under `serve`, where Node sends it.
import type { SendMail } from "../../src/format/mail.js";

export const sendMail: SendMail = () => {
  throw new Error("mail is off");
};
