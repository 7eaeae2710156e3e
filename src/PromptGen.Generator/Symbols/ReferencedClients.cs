using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using PromptGen.Compiler.Model;

namespace PromptGen.Generator.Symbols;

internal static class ReferencedClients
{
    /// <summary>A tree stays the same object until its file is edited, so each is searched once.</summary>
    private static readonly ConditionalWeakTable<SyntaxTree, StrongBox<bool>> NamesResponses = new();

    public static ProjectClients Of(Compilation compilation)
    {
        var clients = compilation.ReferencedAssemblyNames.Aggregate(ProjectClients.None, (all, assembly) =>
            all | Of(assembly.Name)
        );
        var usesResponses =
            clients.HasFlag(ProjectClients.OpenAI)
            && compilation.SyntaxTrees.Any(tree => NamesResponses.GetValue(tree, Search).Value);
        return usesResponses ? clients | ProjectClients.OpenAIResponses : clients;
    }

    private static StrongBox<bool> Search(SyntaxTree tree) =>
        new(tree.GetRoot().DescendantTokens().Any(token => token.Text is "ResponsesClient" or "GetResponsesClient"));

    private static ProjectClients Of(string assembly) =>
        assembly switch
        {
            "Microsoft.Extensions.AI.OpenAI" => ProjectClients.OpenAI,
            "PromptGen.OpenAI" => ProjectClients.OpenAIMiddleware,
            "Anthropic" => ProjectClients.Anthropic,
            "PromptGen.Anthropic" => ProjectClients.AnthropicMiddleware,
            "Google.GenAI" => ProjectClients.Gemini,
            "OllamaSharp" => ProjectClients.Ollama,
            _ => ProjectClients.None,
        };
}
