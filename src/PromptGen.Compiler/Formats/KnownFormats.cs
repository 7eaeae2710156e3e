namespace PromptGen.Compiler.Formats;

/// <summary>Every file format.</summary>
internal static class KnownFormats
{
    public static IReadOnlyList<FileFormat> All { get; } =
    [
        NativeFormat.Instance,
        new FlaggedTextPromptsFormat(),
        new TextPromptsFormat(),
        DotpromptFormat.Instance,
        new LiteLlmFormat(),
        new PromptyFormat(),
        new LiquidFormat(),
        new SemanticKernelFormat(),
        new SemanticKernelYamlFormat(),
    ];

    public static string[] Extensions { get; } = [.. All.SelectMany(format => format.Extensions)];

    /// <summary>The extensions of the formats that are not <see cref="FileFormat.IsOptional"/>.</summary>
    public static string[] OrdinaryExtensions { get; } =
    [.. All.Where(format => !format.IsOptional).SelectMany(format => format.Extensions)];

    public static string[] OptionalExtensions { get; } = [.. Extensions.Except(OrdinaryExtensions)];

    public static string[] Companions { get; } = [.. All.Select(format => format.Companion).OfType<string>()];

    /// <summary>The format that a file's name suggests, or null if it is no prompt.</summary>
    public static FileFormat? Of(string fileName, string extension) =>
        All.FirstOrDefault(format => fileName.Equals(format.FileName, StringComparison.OrdinalIgnoreCase))
        ?? All.FirstOrDefault(format => format.Extensions.Contains(extension));
}
