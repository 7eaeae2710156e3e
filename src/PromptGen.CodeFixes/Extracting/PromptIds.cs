using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using PromptGen.Compiler.Formats;

namespace PromptGen.CodeFixes.Extracting;

/// <summary>Checks the id that a user gives a new prompt, or makes one up from the code around the string.</summary>
internal static class PromptIds
{
    private const string Extension = ".md";

    private static readonly Regex Segment = new(@"^[\p{L}\p{Nd}][\w .-]*(?<![ .])\z");
    private static readonly Regex WordStart = new(@"(?<=[\p{Ll}\d])(?=\p{Lu})|_+");
    private static readonly HashSet<string> Empty =
    [
        "get",
        "build",
        "create",
        "make",
        "async",
        "prompt",
        "template",
        "text",
        "message",
        "string",
        "result",
        "content",
        "main",
    ];

    public static PromptPath ToPath(string id)
    {
        var name = id.Replace('\\', '/');
        var path = new PromptPath(new PromptPath(name).Format is null ? name + Extension : name);
        var isPlain =
            path.Role == FileRole.Prompt
            && path.Format is NativeFormat
            && !path.IsNamedByFolder
            && path.Path.Split('/').All(Segment.IsMatch);
        return isPlain
            ? path
            : throw new ExtractionException(
                $"'{id}' cannot name a new prompt. Give a path from the prompt folder, such as chat/summarize, without '..', [param] folders or a leading '_'."
            );
    }

    /// <summary>The nearest name of a variable, a member or a type that says something, and that no prompt has.</summary>
    public static string Suggest(ExpressionSyntax text, PromptProject project)
    {
        var names = text.Ancestors()
            .Select(node =>
                node switch
                {
                    VariableDeclaratorSyntax variable => variable.Identifier,
                    PropertyDeclarationSyntax property => property.Identifier,
                    MethodDeclarationSyntax method => method.Identifier,
                    LocalFunctionStatementSyntax function => function.Identifier,
                    TypeDeclarationSyntax type => type.Identifier,
                    _ => default,
                }
            );
        var id = names
            .Select(name => Kebab(name.ValueText))
            .FirstOrDefault(words => words.Length > 2 && words != "readme")
            ?? "new-prompt";
        return Enumerable
            .Range(1, int.MaxValue)
            .Select(number => number == 1 ? id : $"{id}-{number}")
            .First(free => !project.Has(ToPath(free)));
    }

    private static string Kebab(string name) =>
        string.Join(
            "-",
            WordStart
                .Split(name)
                .Select(word => word.ToLowerInvariant())
                .Where(word => word.Length > 0 && !Empty.Contains(word))
        );
}
