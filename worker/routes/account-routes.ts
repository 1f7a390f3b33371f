import type { ProviderEntry } from "../../src/format/auth-manifest.js";
import { peopleOf } from "../auth/people.js";
import type { VisitorContext } from "../context.js";
import type { Handler, Routes } from "../handler.js";
import { showAccount, showLogout, submitAccount } from "./account.js";
import { sendTrail, submitSignOutUser } from "./admin.js";
import { showForgot, submitForgot } from "./forgot.js";
import { showLogin, submitLogin } from "./login.js";
import { submitLogout } from "./logout.js";
import { showPassword, submitPassword } from "./password.js";
import { finishSignIn, startSignIn } from "./provider.js";
import { notFound } from "./refusal.js";
import { openShare } from "./share.js";

/** Signing in and out, the account page, passwords, share links, and the admins' routes. */
export const ACCOUNT_ROUTES: Routes<"account"> = {
  "-/login": { GET: showLogin, POST: submitLogin },
  // A failure at either shows the password form, which posts to the address that it is on.
  "-/login/*": { GET: withProvider(startSignIn), POST: submitLogin },
  "-/callback/*": { GET: withProvider(finishSignIn), POST: submitLogin },
  "-/share/*": { GET: (context, { rest }) => openShare(context, rest) },
  "-/logout": { GET: showLogout, POST: submitLogout },
  "-/account": { GET: showAccount, POST: submitAccount },
  "-/password": { GET: showPassword, POST: submitPassword },
  "-/forgot": { GET: showForgot, POST: submitForgot },
  "-/audit": { GET: sendTrail },
  "-/signout-user": { GET: notFound, POST: submitSignOutUser },
};

function withProvider(
  handle: (context: VisitorContext, provider: ProviderEntry) => Promise<Response>,
): Handler<VisitorContext> {
  return (context, { rest }) => {
    const provider = peopleOf(context.site).provider(rest);
    return provider ? handle(context, provider) : notFound(context);
  };
}
