// Stands in for on-demand.ts in the smallest bundle, whose worker never imports it.
throw new Error("MCP is off");
