using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.CodeFixes.Extracting;

/// <summary>Names the input that a hole becomes, as its author might have.</summary>
internal sealed class InputNames(SemanticModel model)
{
    private const string Fallback = "value";

    private static readonly Regex Verb = new("^(?:Get|Build|Create|Format|Load|Read|Render|To)(?=[A-Z])|Async$");

    private static readonly HashSet<string> NeedsOwner =
    [
        "Count",
        "Id",
        "Key",
        "Length",
        "Name",
        "Text",
        "Title",
        "Type",
        "Value",
        "Sum",
        "Max",
        "Min",
        "Average",
        "First",
        "Last",
    ];

    // Words that a syntax gives a meaning of its own.
    private static readonly HashSet<string> Reserved =
    [
        .. "and break capture case continue do else empty end false for func if import in include it not null or readonly ret switch tablerow this true when while with wrap".Split(
            ' '
        ),
    ];

    private readonly HashSet<string> _taken = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>A name that no other input has.</summary>
    public string Take(ExpressionSyntax value)
    {
        var name = Names.Camel(WordsOf(value) is { } words && words.Any(char.IsLetter) ? words : Fallback);
        return Names.Unique(Reserved.Contains(name) ? name + "Value" : name, _taken);
    }

    private static string? Join(string? first, string last) => first is null ? last : $"{first} {last}";

    private string? WordsOf(ExpressionSyntax? value) =>
        value switch
        {
            SimpleNameSyntax name => name.Identifier.ValueText,
            MemberAccessExpressionSyntax access => OfMember(access.Expression, access.Name),
            MemberBindingExpressionSyntax binding => OfMember(OwnerOf(binding), binding.Name),
            ConditionalAccessExpressionSyntax access => WordsOf(access.WhenNotNull),
            InvocationExpressionSyntax call => OfCall(call),
            ConditionalExpressionSyntax choice => Join(WordsOf(choice.Condition), "text"),
            SwitchExpressionSyntax choice => Join(WordsOf(choice.GoverningExpression), "text"),
            ElementAccessExpressionSyntax item => item.ArgumentList.Arguments
                is [{ Expression: LiteralExpressionSyntax { Token.Value: string key } }]
                ? key
                : Join(WordsOf(item.Expression), "item"),
            CastExpressionSyntax cast => WordsOf(cast.Expression),
            _ => value
                ?.ChildNodes()
                .OfType<ExpressionSyntax>()
                .Select(WordsOf)
                .FirstOrDefault(words => words is not null),
        };

    private static ExpressionSyntax? OwnerOf(MemberBindingExpressionSyntax binding) =>
        binding
            .Ancestors()
            .OfType<ConditionalAccessExpressionSyntax>()
            .FirstOrDefault(access => access.WhenNotNull.Span.Contains(binding.Span))
            ?.Expression;

    private string? OfMember(ExpressionSyntax? owner, SimpleNameSyntax member) =>
        NeedsOwner.Contains(member.Identifier.ValueText)
            ? Join(WordsOf(owner), member.Identifier.ValueText)
            : member.Identifier.ValueText;

    /// <summary>The project's own methods say what they give. The framework's only reshape what they are given.</summary>
    private string? OfCall(InvocationExpressionSyntax call)
    {
        var arguments = call
            .ArgumentList.Arguments.Select(argument => WordsOf(argument.Expression))
            .OfType<string>()
            .ToList();
        if (model.GetSymbolInfo(call).Symbol is not IMethodSymbol method)
            return arguments.FirstOrDefault();
        if (method.MethodKind == MethodKind.DelegateInvoke || NeedsOwner.Contains(method.Name))
            return WordsOf(call.Expression);
        if (
            method.Name != nameof(ToString)
            && method.ContainingNamespace.ToDisplayString().Split('.')[0] != nameof(System)
        )
            return Verb.Replace(method.Name, "");

        var subject = call.Expression switch
        {
            _ when method.IsStatic => method.Name == nameof(string.Join)
                ? arguments.LastOrDefault()
                : arguments.FirstOrDefault(),
            MemberAccessExpressionSyntax access => WordsOf(access.Expression),
            MemberBindingExpressionSyntax binding => WordsOf(OwnerOf(binding)),
            _ => null,
        };
        return method.ContainingType.Name == "JsonSerializer" ? Join(subject, "json") : subject ?? method.Name;
    }
}
