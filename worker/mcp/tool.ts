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

/** Models often send null for an argument that they mean to leave out. The schema that they are shown keeps one type. */
export function optional<Value>(schema: z.ZodType<Value>): z.ZodOptional<z.ZodType<Value | undefined>> {
  return z.preprocess((sent) => sent ?? undefined, schema.optional()).optional();
}

/** Models often send a number in quotes. */
export function integerFrom(least: number): z.ZodType<number> {
  return z.preprocess(
    (sent) => (typeof sent === "string" && /^\d+$/.test(sent) ? Number(sent) : sent),
    z.int().min(least),
  );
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
