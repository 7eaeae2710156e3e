// Drives a server with the official TypeScript client, and prints what it got. The arguments are the server's command.
const { writeFileSync } = require("node:fs");
const { Client } = require("@modelcontextprotocol/sdk/client/index.js");
const { StdioClientTransport } = require("@modelcontextprotocol/sdk/client/stdio.js");
const { PromptListChangedNotificationSchema } = require("@modelcontextprotocol/sdk/types.js");

async function main([command, ...args]) {
  const client = new Client({ name: "test", version: "1" });
  const faults = [];
  client.onerror = (fault) => faults.push(fault.message);
  const noticed = new Promise((resolve, reject) => {
    client.setNotificationHandler(PromptListChangedNotificationSchema, resolve);
    setTimeout(() => reject(new Error("No notice came.")), 60000).unref();
  });
  await client.connect(new StdioClientTransport({ command, args, env: process.env }));
  try {
    const greet = { name: "greet", arguments: { name: "Ada", tone: "warm", photo: "data:image/png;base64,AQID" } };
    const seen = {
      capabilities: client.getServerCapabilities(),
      listed: await client.listPrompts(),
      got: await client.getPrompt(greet),
      completed: await client.complete({
        ref: { type: "ref/prompt", name: "greet" },
        argument: { name: "tone", value: "w" },
      }),
      tools: await client.listTools(),
      list: await client.callTool({ name: "list_prompts" }),
      described: await client.callTool({ name: "describe_prompt", arguments: { id: "greet" } }),
      rendered: await client.callTool({ name: "render_prompt", arguments: { id: "greet", inputs: greet.arguments } }),
    };
    writeFileSync("prompts/greet.md", "Goodbye, {{ name }}.");
    await noticed;
    seen.fresh = await client.getPrompt({ name: "greet", arguments: { name: "Ada" } });
    console.log(JSON.stringify({ ...seen, faults }));
  } finally {
    await client.close();
  }
}

main(process.argv.slice(2));
