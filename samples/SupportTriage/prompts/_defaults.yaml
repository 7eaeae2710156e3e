model: openai/gpt-4o-mini
config: { temperature: 0.2, maxOutputTokens: 400 }
environments:
  dev: { model: ollama/llama3.2 }
