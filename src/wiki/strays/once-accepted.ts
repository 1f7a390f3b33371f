import type { Diagnostic } from "../../base/diagnostic.js";
import type { Settings } from "../../model/settings.js";

/**
 * Whether the first release published a wiki with this error, so that an old commit which has it may well have been
 * served. No wiki under `strict` is that old.
 */
export function wasOnceAccepted({ code }: Pick<Diagnostic, "code">, { strict }: Settings): boolean {
  return (
    !strict && /^(stray-(key|block|copy|name)|unread-comment|callout-ends|merge-conflict|vault-comment)$/.test(code)
  );
}
