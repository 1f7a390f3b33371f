import type { EditResponse } from "../../format/editor-protocol.js";
import type { EditContext } from "../edit-context.js";
import type { HttpError } from "../errors.js";
import type { FormContext } from "../form-context.js";

export type Action = {
  /** Answers a GET, and a POST that was refused: then it shows why, and what was typed. */
  show(context: EditContext, refused?: HttpError): Promise<EditResponse>;
  submit(context: EditContext): Promise<EditResponse>;
  /** Gives back what was typed when not even `show` can. */
  showUnsaved?(context: FormContext, refused: HttpError): EditResponse;
};
