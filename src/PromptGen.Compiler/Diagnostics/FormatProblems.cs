using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Diagnostics;

/// <summary>The messages for .NET formats and their culture.</summary>
internal static class FormatProblems
{
    private const string Example = "'config: { culture: en-US }'";

    public static Problem Unsuited(Span at, string format, string value, string type, string fault) =>
        new(Rule.WrongType, at, $"'{format}' is no format for '{value}', which is {type}. {fault}");

    public static Problem NotLiteral(Span at, string what) =>
        new(Rule.WrongType, at, $"The {what} is checked at build time, so write it out in the template.");

    public static Problem TooWide(Span at, int most) =>
        new(Rule.Limit, at, $"The width is past the limit of {most} characters.");

    public static Problem CurrencyWithoutCountry(Span at, string? culture) =>
        new(
            Rule.WrongType,
            at,
            $"A currency needs a culture with a country, and this prompt has {(culture is null ? "none" : $"only '{culture}'")}. Add one as in {Example}, or write the symbol yourself and use N2."
        );

    public static Problem UnknownCulture(Span at, string name) =>
        new(
            Rule.WrongType,
            at,
            $"'{name}' is no culture that .NET knows. Write a language and a country, as in {Example}."
        );

    public static Problem CultureOutsideConfig(Span at) =>
        new(
            Rule.MisspeltSetting,
            at,
            $"Here 'culture' is only metadata, so the formats use the invariant culture. Write it as in {Example}."
        );

    public static Problem CultureInEnvironment(Span at) =>
        new(
            Rule.MisspeltSetting,
            at,
            "This has no effect: a prompt has one culture in all environments. Move it under the top-level 'config'."
        );
}
