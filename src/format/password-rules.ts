// What the command line and the worker both ask of a new password.

export const BCRYPT_COST = 10;
export const MAX_BCRYPT_COST = 14;
/** bcrypt reads no more than this. */
export const MAX_PASSWORD_BYTES = 72;
export const ADVISED_CHARACTERS = 12;

/** The password of every account in the demo wiki, and so known to all. */
export const DEMO_PASSWORD = "gatefold-demo";

/** The password must be in NFC. At the command line, "known" and "short" are only warnings. */
export function problemWithPassword(password: string): "empty" | "long" | "control" | "known" | "short" | null {
  if (password === "") return "empty";
  if (new TextEncoder().encode(password).length > MAX_PASSWORD_BYTES) return "long";
  if (/\p{Cc}/u.test(password)) return "control";
  if (password === DEMO_PASSWORD) return "known";
  return [...password].length < ADVISED_CHARACTERS ? "short" : null;
}

/** The cost of a hash that a user may have. Null if it is not bcrypt, or its cost is out of bounds. */
export function acceptedCostOf(hash: string): number | null {
  const cost = Number(/^\$2[aby]\$(\d\d)\$[./A-Za-z0-9]{53}$/.exec(hash)?.[1]);
  return cost >= 4 && cost <= MAX_BCRYPT_COST ? cost : null;
}
