import type { EditContext } from "./edit-context.js";
import { HttpError } from "./errors.js";
import { GitHostError } from "./store/git-host-api.js";

/** The guard refuses a commit from a disabled account, and that would block every deploy. So none is made. */
export async function requireEnabledAccount({ manifest, wiki, host, repository, say }: EditContext): Promise<void> {
  const provider = manifest.editing?.remote?.host;
  if (provider === undefined) return;
  const { directory } = wiki.rules;
  const disabled = directory.users.filter(
    ({ name, logins }) => logins.has(provider) && !directory.enabledUser(name, Date.now()),
  );
  if (disabled.length === 0) return;
  const id = await repository.cached("account", async () => host.accountId?.().catch(unlessWithheld));
  if (disabled.some(({ logins }) => logins.get(provider) === id)) throw new HttpError(503, say("editor_disabled"));
}

/** Some kinds of token may not ask whose they are. */
function unlessWithheld(error: unknown): undefined {
  if (error instanceof GitHostError && [403, 404].includes(error.status)) return undefined;
  throw error;
}
