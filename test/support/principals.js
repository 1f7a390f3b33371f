import { ANONYMOUS, UNLISTED } from "../../dist/acl/user-directory.js";

/** A null name is the anonymous visitor, and one that is not listed is signed in, as the library has it. */
export function principalsOf({ directory }, name, time) {
  if (!name) return directory.principalsOf(ANONYMOUS, false, time);
  return directory.principalsOf(directory.user(name) ? { by: "name", name } : UNLISTED, false, time);
}
