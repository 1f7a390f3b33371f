import { ANYONE, allOf, anyOf, anyoneOf, type Guard, NO_ONE } from "../../acl/guard.js";
import type { FilePath } from "../../base/paths.js";
import { RIGHT_FOR } from "../../format/actions.js";
import type { Page } from "../../model/page.js";
import { anyAdmin, type Rules } from "../../model/rules.js";
import type { Snapshot } from "../snapshot.js";
import type { TextPiece } from "./pieces.js";

/** `rules` stand in for a snapshot's own, and `isUncovered` pages count as showing their comments and front matter. */
type Suppositions = { readonly rules: Rules; isUncovered(page: Page): boolean };

/** Says who is shown each piece of one tree's text: on the site, or in the edit form. */
export class TextReaders {
  readonly #admins: Guard;

  static async of(
    snapshot: Snapshot,
    supposed: Suppositions = { rules: snapshot.wiki.rules, isUncovered: () => false },
  ): Promise<TextReaders> {
    const hasFiles = snapshot.wiki.listing.attachment.length > 0;
    return new TextReaders(supposed, hasFiles ? (await snapshot.linked()).attachments : new Map());
  }

  private constructor(
    private readonly supposed: Suppositions,
    private readonly attachments: ReadonlyMap<FilePath, Guard>,
  ) {
    this.#admins = anyAdmin(supposed.rules);
  }

  /** With `page`, who would be shown the piece if it were on that page. */
  of(piece: TextPiece, page = piece.page): Guard {
    if (piece.kind === "theme") return ANYONE;
    const readers = page ? this.#onPage(piece, page) : piece.kind === "attachment" && this.attachments.get(piece.file);
    return anyOf([this.#admins, readers || NO_ONE]);
  }

  /** Who reads the text around a piece of a page. */
  around(piece: TextPiece): Guard {
    return this.of({ ...piece, kind: "page" });
  }

  #onPage({ kind, within }: TextPiece, page: Page): Guard {
    const { rules, isUncovered } = this.supposed;
    const around = allOf([rules.guard(page.name, "read"), within]);
    if (kind === "commented-section") return NO_ONE;
    if ((kind !== "hidden-comment" && kind !== "front-matter") || isUncovered(page)) return around;
    const owner = rules.ownerOf(page);
    const managers = [rules.guard(page.name, RIGHT_FOR.rules), anyoneOf(owner === null ? [] : [owner])];
    const writers = kind === "front-matter" ? [rules.guard(page.name, RIGHT_FOR.edit)] : [];
    return allOf([around, anyOf([...managers, ...writers])]);
  }
}
