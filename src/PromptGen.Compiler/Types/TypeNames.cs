using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Types;

/// <summary>Reads a type as front matter writes it (<c>int</c>, <c>str[]</c>, <c>a|b</c>, <c>Shop.Customer</c>) into JSON Schema.</summary>
internal static class TypeNames
{
    private static readonly Regex Identifier = new(@"^(global::)?[\p{L}_][\w.]*(<[\w.,<>\[\]? ]+>)?\z");

    private static readonly KnownName[] Known =
    [
        .. Scalar.All.SelectMany(
            scalar => scalar.Names,
            (scalar, name) =>
                new KnownName(
                    name,
                    scalar.JsonType,
                    scalar.IsImplied && name is not ("float" or "double") ? null : scalar.Id
                )
        ),
        new("null", JsonType: "null"),
        new("any"),
        new("object"),
        new("dict"),
        new("messages", Exact: "messages"),
        new("media", Exact: "media"),
    ];

    public static IEnumerable<string> All => Known.Select(known => known.Name);

    public static DataMap ToSchema(string name, Span span, int depth = 0)
    {
        name = name.Trim();
        if (depth > Limits.Nesting)
            throw new ProblemException(Problems.TooDeep(span, "The type"));
        if (name.EndsWith("[]", StringComparison.Ordinal))
            return new DataMap
            {
                { "type", "array" },
                { "items", ToSchema(name.Substring(0, name.Length - 2), span, depth + 1) },
            };
        if (name is "list" or "array")
            return new DataMap { { "type", "array" } };
        if (name.Contains('|'))
            return Enum([.. name.Trim('(', ')').Split('|').Select(value => value.Trim())], span);
        if (Array.Find(Known, one => one.Name == name) is { } known)
            return new DataMap { { "type", known.JsonType }, { SchemaKeywords.Type, known.Exact } };

        // What cannot be a C# name is reported when it is looked up, like any other unknown type.
        return new DataMap
        {
            {
                SchemaKeywords.Named,
                new DataScalar(ScalarKind.String, name) { Span = span.Find(name) }
            },
        };
    }

    public static bool CanBeCSharp(string name) => name.Length < 500 && Identifier.IsMatch(name);

    private static DataMap Enum(string[] values, Span span) =>
        values.Contains("")
            ? throw new ProblemException(
                Problems.FrontMatter(
                    span,
                    "An enum has an empty value. Write its values with one '|' between each two, as in formal|casual."
                )
            )
            : new DataMap { { "enum", DataList.Of(values) } };

    private sealed record KnownName(string Name, string? JsonType = null, string? Exact = null);
}
