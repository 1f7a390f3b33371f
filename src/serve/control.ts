import type { ControlCommand } from "../format/control-protocol.js";

/** How to reach a running worker's control port. */
export type ControlAddress = { readonly port: number; readonly token: string };

/** Sends one command, such as `audit?user=ana`, and returns the answer. With a body it is a POST. */
export type SendCommand = (
  command: ControlCommand | `${ControlCommand}?${string}`,
  body?: string | URLSearchParams,
) => Promise<Response>;

export function controlClient({ port, token }: ControlAddress): SendCommand {
  return async (command, body) => {
    const init = { method: body === undefined ? "GET" : "POST", headers: { Authorization: `Bearer ${token}` }, body };
    const response = await fetch(`http://127.0.0.1:${port}/${command}`, init);
    if (response.ok) return response;
    throw new Error((await response.text()) || `the worker answered ${response.status}`);
  };
}
