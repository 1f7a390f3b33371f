import { baseName, folderOf } from "../../base/paths.js";
import type { OldPage, OldUser } from "../model.js";
import { metaOf, splitMeta } from "./meta.js";

/** Accounts that the engines ship, which no person holds. */
const BUILT_IN =
  /^((T?Wiki)?Guest|(TWiki|Project)Contributor|(TWiki)?RegistrationAgent|(TWiki)?AdminUser|UnknownUser)$/;
const LISTED = /^[ \t]+\* (?:<nop>)?(?:(?:Main|%\w+%)\.)?([\p{L}\p{N}_]{2,}) +- +(?:(?:<nop>)?(\S+) +- )?/gmu;

type TwikiUsers = {
  readonly users: readonly OldUser[];
  /** WikiNames, by login name. */
  readonly logins: ReadonlyMap<string, string>;
};

/** From the list of users, the password file and people's own topics. Rules use WikiNames, so accounts do too. */
export function readTwikiUsers(pages: readonly OldPage[], htpasswd: string, listName: string | undefined): TwikiUsers {
  const topics = new Map(
    pages.filter(({ name }) => folderOf(name) === "Main").map((page) => [baseName(page.name), page]),
  );
  const list = (topics.get(listName ?? "TWikiUsers") ?? topics.get("WikiUsers"))?.text() ?? "";
  const logins = new Map<string, string>();
  const accounts = new Map<string, { hash: string; emails: string }>();
  const add = (name: string): void => void (BUILT_IN.test(name) || accounts.set(name, { hash: "", emails: "" }));
  for (const [, name = "", login] of list.matchAll(LISTED)) {
    if (login) logins.set(login, name);
    add(name);
  }
  const profiles = new Map<string, string>();
  for (const [name, page] of topics) {
    const topic = splitMeta(page.text());
    const field = metaOf(topic, "FIELD").find((each) => each.name === "Email")?.value;
    profiles.set(name, field || (/^[ \t]+\* E-?mail: *(\S+@\S+)/im.exec(topic.body)?.[1] ?? ""));
    const isPerson =
      metaOf(topic, "FORM").some((form) => form.name?.endsWith("UserForm")) && !name.endsWith("Template");
    if (isPerson) add(name);
  }
  for (const line of htpasswd.split("\n").filter((line) => /^[^#:\s][^:]*:/.test(line))) {
    const [login = "", hash = "", ...rest] = line.trim().split(":");
    const name = logins.get(login) ?? login;
    if (!/^(T?Wiki)?Guest$/.test(name))
      accounts.set(name, { hash, emails: rest.find((part) => part.includes("@")) ?? "" });
  }
  const users = Array.from(accounts, ([name, { hash, emails }]): OldUser => {
    const addresses = (emails || (profiles.get(name) ?? "")).split(/[;,\s]+/).filter(Boolean);
    // TWiki disables an account by putting a mark before its hash.
    return { name, hash, emails: addresses, disabled: /^[#!*]/.test(hash) };
  });
  return { users, logins };
}
