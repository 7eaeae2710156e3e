// Renders templates with Handlebars and Dotprompt's helpers, changed only where docs/formats.md lists a difference.
const fs = require("node:fs");
const Handlebars = require("handlebars/dist/cjs/handlebars.js");
const { Dotprompt } = require("dotprompt");

// Dotprompt registers its helpers as it is made.
new Dotprompt();

// An absent value is null.
const json = Handlebars.helpers.json;
Handlebars.registerHelper("json", (value, options) => json(value ?? null, options));

function printsAsJson(_, value) {
  if (value !== null && typeof value === "object" && !Array.isArray(value))
    Object.defineProperty(value, "toString", { value: () => JSON.stringify(value) });
  return value;
}

function render(body, inputs) {
  try {
    // Escaping is kept on with nothing to escape, since `noEscape` adds neighbouring numbers where it should join them.
    return Handlebars.compile(body)(JSON.parse(inputs, printsAsJson));
  } catch {
    return null;
  }
}

Handlebars.Utils.escapeExpression = (value) => (value === null || value === undefined ? "" : String(value));

const trials = JSON.parse(fs.readFileSync(0, "utf8"));
process.stdout.write(JSON.stringify(trials.map((trial) => trial.inputs.map((inputs) => render(trial.body, inputs)))));
