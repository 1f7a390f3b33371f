import type { CallToolResult, McpServer } from "@modelcontextprotocol/server";
import * as z from "zod";
import type { PathKey } from "../../src/base/paths.js";
import type { RouteContext } from "../context.js";
import { reportFault } from "../fault.js";

/** Tells the audit trail that something was asked for by its key, and whether it was given. */
export type OnRead = (key: PathKey, isServed: boolean) => void;

type Tool<Input extends z.ZodObject, Output extends z.ZodObject> = {
  readonly name: string;
  readonly title: string;
  readonly description: string;
  readonly input: Input;
  readonly output: Output;
  /** Like a route, it reaches pages only through `context.visible`. A string is a refusal. */
  run(context: RouteContext, input: z.output<Input>, onRead: OnRead): Promise<z.output<Output> | string>;
};

/** An optional whole number. Models often send one in quotes, and null for one that they mean to leave out. */
export function optionalInteger(least: number): z.ZodOptional<z.ZodType<number | undefined>> {
  const asMeant = (sent: unknown): unknown =>
    typeof sent === "string" && /^\d+$/.test(sent) ? Number(sent) : (sent ?? undefined);
  return z.preprocess(asMeant, z.int().min(least).optional()).optional();
}

const READ_ONLY = { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: false };

/** A function that adds the tool to one request's server. */
export function defineTool<Input extends z.ZodObject, Output extends z.ZodObject>(
  tool: Tool<Input, Output>,
): (server: McpServer, context: RouteContext, onRead: OnRead) => void {
  const { name, title, description } = tool;
  const [inputSchema, outputSchema]: [z.ZodObject, z.ZodObject] = [tool.input, tool.output];
  return (server, context, onRead) => {
    // Left to itself, the SDK would send a fault's own message.
    server.registerTool(
      name,
      { title, description, inputSchema, outputSchema, annotations: READ_ONLY },
      async (input) => resultOf(await tool.run(context, input as z.output<Input>, onRead).catch(reportFault)),
    );
  };
}

/** Clients that do not read structured content get the same as text. */
function resultOf(answer: Record<string, unknown> | string): CallToolResult {
  if (typeof answer === "string") return { isError: true, content: [{ type: "text", text: answer }] };
  return { structuredContent: answer, content: [{ type: "text", text: JSON.stringify(answer) }] };
}
