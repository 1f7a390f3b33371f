import type { Call } from "../call.js";
import type { Answer } from "../protocol.js";
import type { Refused } from "../refused.js";
import type { Sitting } from "../sitting.js";

export type Action = {
  /** Answers a GET, and a POST that was refused: then it shows why, and what was typed. */
  show(sitting: Sitting, refused?: Refused): Promise<Answer>;
  submit(sitting: Sitting): Promise<Answer>;
  /** Gives back what was typed when not even `show` can. */
  giveBack?(call: Call, refused: Refused): Answer;
};
