import type { Answer } from "../../format/editor-protocol.js";
import type { Sitting } from "../edit-context.js";
import type { Refused } from "../errors.js";
import type { Call } from "../form-context.js";

export type Action = {
  /** Answers a GET, and a POST that was refused: then it shows why, and what was typed. */
  show(sitting: Sitting, refused?: Refused): Promise<Answer>;
  submit(sitting: Sitting): Promise<Answer>;
  /** Gives back what was typed when not even `show` can. */
  giveBack?(call: Call, refused: Refused): Answer;
};
