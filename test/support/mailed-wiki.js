import { usersFile } from "./files.js";

export const addressOf = (name) => `${name}@example.com`;

/** As `usersFile`, and each has `addressOf(name)`. `more` holds further fields, by name. */
export const usersWithMail = (names, more = {}) =>
  names
    .map((name) =>
      usersFile(name).replace(/}\n$/, `, emails: [${addressOf(name)}]${more[name] ? `, ${more[name]}` : ""}}\n`),
    )
    .join("");

/** Fills in "Forgot password". */
export const forget = (server, email, headers) => server.request("/-/forgot", { form: { email }, headers });

/** A link from a message, as a path on the server. */
export const pathOf = ({ link }) => link.slice(new URL(link).origin.length);
