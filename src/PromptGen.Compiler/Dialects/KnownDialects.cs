using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Every syntax.</summary>
internal static class KnownDialects
{
    public static IReadOnlyList<Dialect> All { get; } =
    [
        BracesDialect.Instance,
        ScribanDialect.Instance,
        HandlebarsDialect.Instance,
        JinjaDialect.Instance,
        LiquidDialect.Instance,
        PlainDialect.Instance,
        DoubledBracesDialect.Instance,
        MustacheDialect.Instance,
        SemanticKernelDialect.Instance,
        KernelHandlebarsDialect.Instance,
        KernelJinjaDialect.Instance,
        KernelLiquidDialect.Instance,
    ];

    /// <summary>The values of <c>syntax:</c>.</summary>
    public static string[] Names { get; } =
    [.. All.Where(dialect => dialect.CanBeChosen).Select(dialect => dialect.Name)];

    public static Dialect? Find(string? name) =>
        All.FirstOrDefault(dialect => dialect.CanBeChosen && dialect.Name == name?.Trim().ToLowerInvariant());
}
