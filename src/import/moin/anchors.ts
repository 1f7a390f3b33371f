import { createHash } from "node:crypto";

/** A heading's anchors in MoinMoin: since 1.7 its text in UTF-7 and percent-encoded with dots, and before that a hash. */
export function anchorsOfHeading(text: string, page: string): string[] {
  const utf7 = text.replace(/\+|[^ -[\]-}]+/g, (run) =>
    run === "+" ? "+-" : `+${Buffer.from(run, "utf16le").swap16().toString("base64").replace(/=+$/, "")}-`,
  );
  const encoded = utf7.replace(/[^\w .:-]/g, (character) => `.${character.charCodeAt(0).toString(16)}`);
  const hash = createHash("sha1")
    .update(page + text)
    .digest("hex");
  return [/^[a-z]/i.test(encoded) ? encoded : `A${encoded}`, `head-${hash}`];
}
