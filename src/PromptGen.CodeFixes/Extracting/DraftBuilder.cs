using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Types;

namespace PromptGen.CodeFixes.Extracting;

/// <summary>Decides for each hole whether the template prints it, or the call passes it ready-made.</summary>
internal sealed class DraftBuilder(SemanticModel model, bool usesOwnTypes)
{
    private readonly Draft _draft = new();
    private readonly TemplateTypes _types = new(model.Compilation, usesOwnTypes);
    private readonly InputNames _names = new(model);
    private readonly SideEffects _effects = new(model);
    private readonly Dictionary<string, DraftInput> _reusable = [];
    private readonly Dictionary<string, DraftInput> _constants = [];
    private readonly List<string> _byCulture = [];
    private readonly List<string> _currencies = [];

    public Draft Build(List<StringPart> parts)
    {
        var changesState = parts.ConvertAll(part => part is Hole hole && _effects.MayBeIn(hole.Value));
        var lastChange = changesState.LastIndexOf(true);
        for (var i = 0; i < parts.Count; i++)
        {
            if (changesState[i])
                _reusable.Clear();
            _draft.Parts.Add(parts[i] is Hole hole ? Place(hole, mayReadLater: i > lastChange) : parts[i]);
            if (changesState[i])
                _reusable.Clear();
        }

        AddNotes();
        return _draft;
    }

    private static string Shown(Hole hole) => $"{{{hole.Value}{(hole.Format is null ? "" : ":" + hole.Format)}}}";

    private static string Primary(ExpressionSyntax value) =>
        value
            is SimpleNameSyntax
                or MemberAccessExpressionSyntax
                or InvocationExpressionSyntax
                or ElementAccessExpressionSyntax
            ? value.ToString()
            : $"({value})";

    private Placeholder Place(Hole hole, bool mayReadLater)
    {
        var type = model.GetTypeInfo(hole.Value).Type;
        if (_types.ToPrint(type, hole) is not { } printed)
            return PlaceAsText(hole, type);
        if (printed.FollowsCulture)
            _byCulture.Add(Shown(hole));

        if (
            mayReadLater
            && MemberPath.Of(hole.Value, model) is { } path
            && _types.NameOf(path.RootType) is { } rootType
        )
        {
            var root = Input(path.Root, rootType, path.Root.ToString());
            root.IsOptional |= path.Members[0] == '?';
            return new Placeholder(root.Name + path.Members, printed.Format, hole.Width);
        }

        var input = Input(hole.Value, printed.Name, hole.Value.ToString());
        input.IsOptional = MayBeNull(hole.Value, type!);
        return new Placeholder(input.Name, printed.Format, hole.Width);
    }

    /// <summary>C# goes on printing it, in the same way and in the current culture.</summary>
    private Placeholder PlaceAsText(Hole hole, ITypeSymbol? type)
    {
        var value = Primary(hole.Value);
        var isConverted =
            hole.IsOperand && model.GetTypeInfo(hole.Value).ConvertedType?.SpecialType == SpecialType.System_String;
        var isPlainBool = type?.SpecialType == SpecialType.System_Boolean && hole is { Format: null, Width: 0 };
        var (argument, mayBeNull) = type switch
        {
            _ when isConverted => ($"(string){value}", true),
            { IsValueType: true } when hole.IsOperand || isPlainBool => ($"{value}.ToString()", false),
            not null when hole.IsOperand => ($"{value}{(MayBeNull(hole.Value, type) ? "?" : "")}.ToString()", true),
            _ => (Interpolated(hole, value), false),
        };
        if (FormatRules.IsCurrency(hole.Format ?? ""))
            _currencies.Add(Shown(hole));

        var input = Input(hole.Value, Scalar.String.Names[0], argument);
        input.IsOptional = mayBeNull;
        return new Placeholder(input.Name);
    }

    private static string Interpolated(Hole hole, string value)
    {
        var width = hole.Width == 0 ? "" : "," + hole.Width.ToString(CultureInfo.InvariantCulture);
        var format = hole.Format is null
            ? ""
            : ":" + SymbolDisplay.FormatLiteral(hole.Format, quote: false).Replace("\"", "\\\"");
        return $"$\"{{{value}{width}{format}}}\"";
    }

    private DraftInput Input(ExpressionSyntax value, string type, string argument)
    {
        var reusable = model.GetConstantValue(value).HasValue ? _constants : _reusable;
        if (reusable.TryGetValue(argument, out var known))
            return known;

        var input = new DraftInput(_names.Take(value), type, argument);
        _draft.Inputs.Add(input);
        if (!value.DescendantNodesAndSelf().OfType<InvocationExpressionSyntax>().Any())
            reusable[argument] = input;
        return input;
    }

    // A required input throws for null, where the string printed nothing. Code without annotations promises nothing.
    private bool MayBeNull(ExpressionSyntax value, ITypeSymbol type)
    {
        if (type.IsValueType)
            return type.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

        var symbol = model.GetSymbolInfo(value).Symbol;
        var declared = symbol is IMethodSymbol { MethodKind: not MethodKind.BuiltinOperator } method
            ? method.ReturnType
            : symbol.ValueType();
        return model.GetConstantValue(value).Value is null
            && (
                model.GetTypeInfo(value).Nullability.FlowState != NullableFlowState.NotNull
                || declared?.NullableAnnotation == NullableAnnotation.None
            );
    }

    private void AddNotes()
    {
        if (_byCulture.Count > 0)
            _draft.Notes.Add(
                $"The current culture formatted {string.Join(", ", _byCulture.Distinct())}. The prompt uses the invariant culture; for another, add 'config: {{ culture: de-DE }}' to it."
            );
        if (_currencies.Count > 0)
            _draft.Notes.Add(
                $"The call still formats {string.Join(", ", _currencies.Distinct())}, in the current culture. In the prompt, a currency would need 'config: {{ culture: en-US }}'."
            );
        if (_draft.Parts.Exists(part => part is LiteralPart literal && literal.Text.Contains('\r')))
            _draft.Notes.Add(
                "The string has carriage returns, which a prompt file keeps only as {{ \"\\r\" }}. Remove those if they only came from the source file's line endings."
            );
    }
}
