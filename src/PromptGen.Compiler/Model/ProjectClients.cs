namespace PromptGen.Compiler.Model;

/// <summary>The providers' clients that a project references, and PromptGen's packages for them.</summary>
[Flags]
internal enum ProjectClients
{
    None = 0,
    OpenAI = 1,

    /// <summary>Its code names OpenAI's client for Responses.</summary>
    OpenAIResponses = 2,
    OpenAIMiddleware = 4,
    Anthropic = 8,
    AnthropicMiddleware = 16,
    Gemini = 32,
    Ollama = 64,
}
