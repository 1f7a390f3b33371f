import type { Place } from "../../base/diagnostic.js";
import { quote } from "../../base/diagnostic.js";
import { didYouMean } from "../../base/suggest.js";
import type { Word } from "../../model/fields.js";
import type { EngineInput } from "../common/engine.js";
import type { ExactNames } from "../common/engine-names.js";
import type { MoinEntry } from "./compile.js";
import { type MoinToken, parseMoinAcl } from "./syntax.js";

/** Turns the text of an ACL into entries, and reports all that the engine would drop in silence. */
export class MoinAclReader {
  constructor(
    private readonly input: EngineInput,
    private readonly names: ExactNames,
    private readonly validRights: readonly string[],
  ) {}

  /** `defaults` is what the word `Default` inserts; null within the default itself. */
  read({ text, at }: Word, defaults: readonly MoinEntry[] | null): MoinEntry[] {
    const { malformed, report } = this.input;
    return parseMoinAcl(text).flatMap((token): readonly MoinEntry[] => {
      if (token.kind === "entry") return this.#entries(token, at);
      if (token.kind === "leftover") {
        const fix = "write each entry like `Name:read,write`, with no space after a colon or a comma";
        malformed(at, "bad-entry", `${quote(token.text)} has no colon, and is dropped`, fix);
        return [];
      }
      if (!defaults) report.error(at, "bad-entry", "the default ACL cannot hold `Default`", "write its entries out");
      return defaults ?? [];
    });
  }

  #entries({ text, modifier, names, rights }: MoinToken & { kind: "entry" }, at: Place): MoinEntry[] {
    const { malformed } = this.input;
    for (const right of rights.filter((right) => !this.validRights.includes(right))) {
      const fix = didYouMean(right, this.validRights, `use only: ${this.validRights.join(", ")}`);
      malformed(at, "unknown-right", `${quote(right)} in ${quote(text)} is not a valid right`, fix);
    }
    if (names.length === 0 || names.includes("")) {
      malformed(
        at,
        "bad-entry",
        `${quote(text)} has an empty name`,
        "add the name, or remove the stray comma or colon",
      );
    }
    return names.map((name) => {
      const who = name === "" ? null : this.names.resolve({ text: name, at }, this.#fixFor(name));
      return { modifier, who, rights, origin: { at, text } };
    });
  }

  #fixFor(name: string): string | undefined {
    if (name !== name.trim() && this.names.has(name.trim())) return "remove the space beside the name";
    const lostColon = name.includes(" ") && this.names.has(name.slice(name.lastIndexOf(" ") + 1));
    return lostColon ? "a name runs to the next colon; write each entry like `Name:read,write`" : undefined;
  }
}
