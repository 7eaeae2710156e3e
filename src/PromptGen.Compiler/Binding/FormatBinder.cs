using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Shared;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Checks a .NET format and a width against the value that they are given.</summary>
internal sealed class FormatBinder(BindingPass pass, Site site)
{
    public const int MostWidth = 9999;

    private const string Unchecked = "any";

    /// <summary>Null for a type that has no formats.</summary>
    public static FormatKind? KindOf(Scalar scalar) =>
        (scalar.Family, scalar.Id) switch
        {
            (ScalarFamily.Whole, _) => FormatKind.Whole,
            (ScalarFamily.Real, _) => scalar == Scalar.Decimal ? FormatKind.Exact : FormatKind.Real,
            (ScalarFamily.Date, _) => scalar.Format == Scalar.Date.Format ? FormatKind.Day : FormatKind.Instant,
            (_, "TimeOnly") => FormatKind.TimeOfDay,
            (_, "TimeSpan") => FormatKind.Duration,
            (_, "Guid") => FormatKind.Uuid,
            _ => null,
        };

    /// <summary>The type that a format is most likely meant for, or null if it suits no number and no date.</summary>
    public static Scalar? TypeFor(string format) =>
        Array.Find(
            FormatRules.IsCurrency(format) ? [Scalar.Decimal]
                : format is "d" or "D" ? [Scalar.Instant]
                : new[] { Scalar.Double, Scalar.Long, Scalar.Instant },
            scalar => FormatRules.Fault(format, KindOf(scalar)!.Value) is null
        );

    /// <param name="arguments">The value, then the format and the width, each null or absent if it is not given.</param>
    public BoundExpression Bind(IReadOnlyList<Expression?> arguments)
    {
        var (given, format, width) = (arguments[0]!, arguments.ElementAtOrDefault(1), arguments.ElementAtOrDefault(2));
        var value = pass.Expressions.Bind(given, site);
        var text = format switch
        {
            null or LiteralExpression { Value: "" } => pass.Expressions.Expect(
                value,
                ParameterKind.Printable,
                given.Span,
                site
            ),
            LiteralExpression { Value: string pattern } => Format(
                value,
                given.Span,
                pattern,
                format.Span.Find(pattern)
            ),
            _ => pass.Report(FormatProblems.NotLiteral(format.Span, "format")),
        };
        return width is null ? text : Align(text, width);
    }

    private BoundExpression Align(BoundExpression text, Expression width) =>
        pass.Expressions.Bind(width, site) switch
        {
            BoundLiteral { Value: int and >= -MostWidth and <= MostWidth } known => new BoundCall(
                CommonFunctions.Aligned,
                PromptType.String,
                text,
                known
            ),
            BoundLiteral { Type.IsNumber: true } => pass.Report(FormatProblems.TooWide(width.Span, MostWidth)),
            _ => pass.Report(FormatProblems.NotLiteral(width.Span, "width")),
        };

    private BoundExpression Format(BoundExpression value, Span valueSpan, string format, Span at)
    {
        if (value.Type is InferredType inferred)
        {
            inferred.Usage.Demand(new ScalarType(TypeFor(format) ?? Scalar.Double));
            return new BoundLiteral("");
        }

        if (value.Type is ErrorType or NullType)
            return value;

        var scalar = (value.Type as ScalarType)?.Scalar;
        var kind = scalar is null ? null : KindOf(scalar);
        if (Fault(value.Type, kind, format) is { } fault)
            return pass.Report(
                FormatProblems.Unsuited(at, format, valueSpan.Text, TypeRules.Describe(value.Type), fault)
            );

        var culture = FindCulture(
            at,
            needsCountry: FormatRules.IsCurrency(format)
                && kind != FormatKind.Duration
                && (kind is not null || format != "c")
        );
        var type = scalar switch
        {
            null => Unchecked,
            { IsNative: true } => null,
            { Family: ScalarFamily.Date, Id: not "DateTime" } => null,
            _ => scalar.Id,
        };
        string?[] options =
            type is not null ? [format, culture, type]
            : culture is not null ? [format, culture]
            : [format];
        return new BoundCall(
            CommonFunctions.Formatted,
            PromptType.String,
            [value, .. options.Select(option => new BoundLiteral(option))]
        );
    }

    private static string? Fault(PromptType type, FormatKind? kind, string format) =>
        (type, kind) switch
        {
            (_, { } known) => FormatRules.Fault(format, known),
            (AnyType, _) => FormatRules.SuitsAny(format)
                ? null
                : "Use one of .NET's formats, such as N2 or yyyy-MM-dd.",
            _ => "Only numbers, dates, times and ids have formats. Declare its type, or remove the format.",
        };

    /// <summary>That of the nearest included file which states one, else the prompt's. Null stands for the invariant culture.</summary>
    private string? FindCulture(Span at, bool needsCountry)
    {
        var stated = site.Chain()
            .Select(one => one.Frame.File.Document.FrontMatter[FrontMatterKeys.Config]?[Cultures.Key])
            .FirstOrDefault(value => value is { IsNull: false })
            ?? pass.Culture;
        var name = stated is null ? pass.Options.Contract?.Culture : stated.Text ?? stated.ToString();
        if (stated is not null && !Cultures.Exists(name!))
            pass.Report(FormatProblems.UnknownCulture(stated.Span, name!));
        else if (needsCountry && (name is null ? !pass.IsLonePartial : !Cultures.HasRegion(name)))
            pass.Report(FormatProblems.CurrencyWithoutCountry(at, name));
        else if (
            name is null
            && pass.Unit.Root.Document.FrontMatter.Entry(Cultures.Key) is { } stray
            && Cultures.IsTag(stray.Value)
        )
            pass.Report(FormatProblems.CultureOutsideConfig(stray.KeySpan));

        return name;
    }
}
