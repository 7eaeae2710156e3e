using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace PromptGen.CodeFixes.Extracting;

/// <summary>A stretch of a C# string.</summary>
internal abstract record StringPart;

internal sealed record LiteralPart(string Text) : StringPart;

/// <summary>A hole of an interpolated string, or an operand of a concatenation.</summary>
internal sealed record Hole(ExpressionSyntax Value) : StringPart
{
    public string? Format { get; init; }

    public int Width { get; init; }

    public bool IsOperand { get; init; }
}

/// <summary>Takes a C# string apart into its text and its holes.</summary>
internal sealed class StringParts(SemanticModel model)
{
    private readonly StringFinder _finder = new(model);

    public static ExpressionSyntax Bare(ExpressionSyntax value) =>
        value is ParenthesizedExpressionSyntax inner ? Bare(inner.Expression) : value;

    public List<StringPart> Of(ExpressionSyntax text)
    {
        var parts = new List<StringPart>();
        foreach (var part in Operands(text).SelectMany(PartsOf))
        {
            if (part is LiteralPart next && parts is [.., LiteralPart last])
                parts[parts.Count - 1] = new LiteralPart(last.Text + next.Text);
            else if (part is not LiteralPart { Text: "" })
                parts.Add(part);
        }

        return parts;
    }

    // A string of a thousand lines is a tree as deep, so this does not recurse.
    private IEnumerable<ExpressionSyntax> Operands(ExpressionSyntax text)
    {
        var pending = new Stack<ExpressionSyntax>([text]);
        while (pending.Count > 0)
        {
            var next = Bare(pending.Pop());
            if (next is BinaryExpressionSyntax sum && _finder.IsConcatenation(sum))
            {
                pending.Push(sum.Right);
                pending.Push(sum.Left);
            }
            else
            {
                yield return next;
            }
        }
    }

    private IEnumerable<StringPart> PartsOf(ExpressionSyntax operand) =>
        operand switch
        {
            LiteralExpressionSyntax { Token.Value: string or char or null } literal =>
            [
                new LiteralPart(literal.Token.Value?.ToString() ?? ""),
            ],
            InterpolatedStringExpressionSyntax text => text.Contents.Select(content => PartOf(content, text)),
            _ => [new Hole(operand) { IsOperand = true }],
        };

    private StringPart PartOf(InterpolatedStringContentSyntax content, InterpolatedStringExpressionSyntax owner)
    {
        if (content is InterpolationSyntax hole)
        {
            var width = hole.AlignmentClause is { } clause ? model.GetConstantValue(clause.Value).Value : 0;
            return new Hole(Bare(hole.Expression))
            {
                Format = hole.FormatClause?.FormatStringToken.ValueText,
                Width = Convert.ToInt32(width, CultureInfo.InvariantCulture),
            };
        }

        var text = ((InterpolatedStringTextSyntax)content).TextToken.ValueText;
        var isRaw =
            owner.StringStartToken.Kind()
            is SyntaxKind.InterpolatedSingleLineRawStringStartToken
                or SyntaxKind.InterpolatedMultiLineRawStringStartToken;
        return new LiteralPart(isRaw ? text : text.Replace("{{", "{").Replace("}}", "}"));
    }
}
