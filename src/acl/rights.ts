/** The rights that a native declaration of `write` also sets. */
export const WRITE_RIGHTS = ["create", "upload", "comment", "delete", "rename", "revert", "history"] as const;

/** The manifest lists rights in this order, so only append. */
export const RIGHTS = ["read", "write", ...WRITE_RIGHTS, "admin"] as const;

export type Right = (typeof RIGHTS)[number];

export function isRight(word: string): word is Right {
  return (RIGHTS as readonly string[]).includes(word);
}

const VERBS: Readonly<Partial<Record<Right, string>>> = {
  upload: "upload to",
  comment: "comment on",
  history: "see the history of",
  admin: "change the rules of",
};

export function verbOf(right: Right): string {
  return VERBS[right] ?? right;
}
