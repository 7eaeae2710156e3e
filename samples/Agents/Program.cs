using Agents.Prompts;

// Both agents take their persona, tone and task from prompts/shared. "company" and "docs" reach those files by name.
var prompts = new PromptLibrary();
Console.WriteLine(prompts.Agents.Support("Acme", [new(title: "Delivery", text: "Parcels leave within two days.")]));
Console.WriteLine(prompts.Agents.Sales("Acme", [new(title: "Anvil", text: "Drop-forged steel.")]));
