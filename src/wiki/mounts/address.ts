const HOST = String.raw`(?:[a-z\d][a-z\d.-]*|\[[\da-f:]+\])`;
const USER = String.raw`(?:\w[\w.-]*@)?`;
const PATH = String.raw`[\p{L}\p{N}_~/][\p{L}\p{N}_~/.%+=, -]*`;

/** Only these forms reach git, which would also take `ext::COMMAND`, a helper's name or an option. */
const FORMS = [
  `https://${HOST}(?::\\d+)?/${PATH}`,
  `http://(?:127\\.0\\.0\\.1|localhost|\\[::1\\])(?::\\d+)?/${PATH}`,
  `ssh://${USER}${HOST}(?::\\d+)?/${PATH}`,
  `${USER}${HOST}:(?!//)${PATH}`,
  `(?:file://)?/[^\\p{Cc}]+`,
].map((form) => new RegExp(`^${form}$`, "iu"));

export type AddressProblem = { readonly cause: string; readonly fix: string };

/** Never quotes the address, since a wrong one may hold a password. */
export function problemWithAddress(address: string): AddressProblem | null {
  if (FORMS.some((form) => form.test(address))) return null;
  if (/^https?:\/\/[^/]*@|^ssh:\/\/[^/]*:[^/]*@/i.test(address)) {
    const fix = "take it out and change it; give it to git through a credential helper or an SSH key";
    return { cause: "the repository's address holds a credential", fix };
  }
  const fix = "write it like git@example.com:acme/hr.git, https://example.com/acme/hr.git or /srv/git/hr.git";
  return { cause: "this is not the address of a git repository", fix };
}

export function isBranchName(name: string): boolean {
  const step = /^[\p{L}\p{N}_][\p{L}\p{N}_.+-]*$/u;
  return name.split("/").every((each) => step.test(each) && !/\.\.|\.(lock)?$/.test(each));
}

/** Git may repeat an address after its own settings have put a token into it. */
export function withoutCredentials(text: string): string {
  return text.replace(/\/\/[^\s/]*@/g, "//");
}
