import { sendView } from "../respond.js";
import { BASIC_CHALLENGE } from "../routes/refusal.js";
import type { Arrival, Visit } from "../visit.js";
import { checkBasic } from "./basic.js";
import { listedPerson } from "./person.js";
import { userOfSession } from "./session.js";

/** The visit, or the answer to credentials that do not hold. */
export async function identify(arrival: Arrival): Promise<Visit | Response> {
  const { site } = arrival;
  const basic = await checkBasic(arrival);
  if (!basic) {
    const user = await userOfSession(arrival);
    return { ...arrival, viewer: site.viewer(user && listedPerson(user, "password")) };
  }
  if (basic.kind === "right") return { ...arrival, viewer: site.viewer(listedPerson(basic.user, "basic")) };

  const visit = { ...arrival, viewer: site.viewer(null) };
  const title = site.say("sign_in");
  if (basic.kind === "wrong") {
    return sendView(visit, "message", { title, message: site.say("wrong_password") }, 401, BASIC_CHALLENGE);
  }
  const message = site.say("throttled", { minutes: String(Math.ceil(basic.seconds / 60)) });
  return sendView(visit, "message", { title, message }, 429, { "Retry-After": String(basic.seconds) });
}
