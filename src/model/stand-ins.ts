// What a clone holds in place of a file when it lacks the tool that stored the file. Read as a page, it would have no rules.

/** No pointer is longer, and each kind of stand-in is known by this much of its start. */
export const MAX_POINTER_BYTES = 512;

const STAND_INS = [
  {
    start: /^version https:\/\/git-lfs\.github\.com\/spec\/v1\r?\n(ext-.*\n)*oid /,
    what: "a Git LFS pointer",
    how: "git lfs pull",
  },
  { start: /^\/annex\/objects\/\S+--/, what: "a git-annex pointer", how: "git annex get" },
  { start: /^\0GITCRYPT\0/, what: "encrypted by git-crypt", how: "git-crypt unlock" },
  { start: /^U2FsdGVkX1[\w+/=]{20,}(\r?\n|$)/, what: "encrypted by transcrypt or OpenSSL", how: "transcrypt" },
  { start: /^\$ANSIBLE_VAULT;\d/, what: "encrypted by Ansible Vault", how: "ansible-vault decrypt" },
  {
    start: /^(age-encryption\.org\/v1\n|-----BEGIN AGE ENCRYPTED FILE-)/,
    what: "encrypted by age",
    how: "age --decrypt",
  },
] as const;

/** Undefined for a file that holds its own content. */
export function describeStandIn(bytes: Uint8Array): { cause: string; fix: string } | undefined {
  const text = new TextDecoder().decode(bytes.subarray(0, MAX_POINTER_BYTES));
  const found = STAND_INS.find(({ start }) => start.test(text));
  if (!found) return undefined;
  return {
    cause: `this file is ${found.what}, so its real content is not here`,
    fix: `get the content with \`${found.how}\`, or commit the file as it is written`,
  };
}
