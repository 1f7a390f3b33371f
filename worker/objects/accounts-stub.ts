// How the worker calls the Durable Object `Accounts`.

import type { Env } from "../env.js";
import type { Accounts } from "./accounts.js";
import { withRetries } from "./retry.js";

/** The methods that may run twice for one call. At worst, a wrong password then counts as two. */
const IDEMPOTENT: ReadonlySet<PropertyKey> = new Set<keyof Accounts>([
  "addRequest",
  "beginSession",
  "checkPassword",
  "closeRequest",
  "connectionsOf",
  "connectionWithToken",
  "countWaitingRequests",
  "findReset",
  "hasOwnPassword",
  "lastEvents",
  "liftSuspension",
  "lockOut",
  "nowLive",
  "ownPasswordStamps",
  "passwordSetBy",
  "readConsentRequest",
  "readTrail",
  "removeConnection",
  "searchTrail",
  "signOut",
  "signOutEverywhere",
  "standing",
  "suspend",
  "suspendedSubjects",
  "waitingRequests",
]);

/** Each call gets a stub of its own, and an idempotent one is repeated if the object was restarting. */
export function accountsOf({ ACCOUNTS }: Env): DurableObjectStub<Accounts> {
  const methodCalled =
    (name: PropertyKey) =>
    (...args: unknown[]): Promise<unknown> => {
      const call = () => Reflect.get(ACCOUNTS.get(ACCOUNTS.idFromName("accounts")), name)(...args);
      return IDEMPOTENT.has(name) ? withRetries(call) : call();
    };
  return new Proxy({} as DurableObjectStub<Accounts>, { get: (_, name) => methodCalled(name) });
}
