import type { EditResponse } from "../../format/editor-protocol.js";
import type { EditContext } from "../edit-context.js";
import type { HttpError } from "../errors.js";
import type { FormContext } from "../form-context.js";

/** One of the editor's routes, such as `/-/rename/Page`. */
export type Action = {
  /** Answers a GET, and a POST that was refused: then it shows why, and what was typed. */
  show(context: EditContext, refused?: HttpError): Promise<EditResponse>;
  /** Answers a POST. To refuse it, throw an `HttpError`. */
  submit(context: EditContext): Promise<EditResponse>;
  /** Shows what was typed when `show` cannot, as when the repository is down or the page is gone. */
  showUnsaved?(context: FormContext, refused: HttpError): EditResponse;
};
