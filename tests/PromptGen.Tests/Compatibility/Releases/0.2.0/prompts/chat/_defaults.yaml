model: openai/small
config: { temperature: 0.5, maxOutputTokens: 400 }
environments: { dev: { model: ollama/local }, cold: { config: { temperature: 0 } } }
