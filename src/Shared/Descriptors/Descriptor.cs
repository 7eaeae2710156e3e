#if PROMPTGEN_COMPILER
using PromptGen.Compiler.Data;

namespace PromptGen.Compiler.Descriptors;

#else
namespace PromptGen.Descriptors;

#endif

/// <summary>
/// All that the runtime knows of a prompt but its template. It travels as JSON, which the compiler writes and both sides
/// read. Libraries hold that JSON for good, so members are only ever added.
/// </summary>
/// <remarks><c>JsonData</c> is each side's own type for a JSON value, since the compiler cannot use System.Text.Json.</remarks>
internal sealed record Descriptor
{
    /// <summary>The version that is written, and the newest that can be read.</summary>
    public const int CurrentVersion = 2;

    public const string IdKey = "id";

    /// <summary>The setting that has the life of the provider's cache: <c>false</c>, <c>true</c>, <c>5m</c> or <c>1h</c>.</summary>
    public const string CacheSetting = "promptCache";

    public int FormatVersion { get; init; } = CurrentVersion;

    public required string Id { get; init; }

    public required string Hash { get; init; }

    public required string? Description { get; init; }

    public required string? Version { get; init; }

    /// <summary>The syntax that the file states.</summary>
    public required string? Syntax { get; init; }

    /// <summary>The syntax that the project gives files that state none.</summary>
    public required string? ProjectSyntax { get; init; }

    /// <summary>What follows the id in the file's path. Null for the native format.</summary>
    public required string? FileEnding { get; init; }

    public required string? Culture { get; init; }

    public required JsonData? Metadata { get; init; }

    public required InputDescriptor[] Inputs { get; init; }

    public required BudgetDescriptor? Budget { get; init; }

    /// <summary>Model settings by their unified names.</summary>
    public required JsonData? Settings { get; init; }

    /// <summary>More settings, under the name of each environment.</summary>
    public required JsonData? Environments { get; init; }

    public required ToolDescriptor[] Tools { get; init; }

    public required OutputDescriptor? Output { get; init; }

    public required ScriptDescriptor? Script { get; init; }

    public static Descriptor Read(JsonData json) =>
        new()
        {
            FormatVersion = VersionOf(json),
            Id = json.TextOf(IdKey) ?? "",
            Hash = json.TextOf("hash") ?? "",
            Description = json.TextOf("description"),
            Version = json.TextOf("version"),
            Syntax = json.TextOf("syntax"),
            ProjectSyntax = json.TextOf("projectSyntax"),
            FileEnding = json.TextOf("fileEnding"),
            Culture = json.TextOf("culture"),
            Metadata = json.Find("metadata"),
            Inputs = [.. json.ItemsOf("inputs").Select(InputDescriptor.Read)],
            Budget = json.Find(BudgetDescriptor.Key) is { } budget ? BudgetDescriptor.Read(budget) : null,
            Settings = json.Find("settings"),
            Environments = json.Find("environments"),
            Tools = [.. json.ItemsOf("tools").Select(tool => new ToolDescriptor(tool))],
            Output = json.Find("output") is { } output ? OutputDescriptor.Read(output) : null,
            Script = json.Find("script") is { } script ? ScriptDescriptor.Read(script) : null,
        };

    /// <summary>A descriptor that states no version has version 1.</summary>
    public static int VersionOf(JsonData json) => (int)(json.NumberOf("formatVersion") ?? 1);

#if PROMPTGEN_COMPILER
    public DataMap Write() =>
        new()
        {
            { "formatVersion", FormatVersion },
            { IdKey, Id },
            { "hash", Hash },
            { "description", Description },
            { "version", Version },
            { "syntax", Syntax },
            { "projectSyntax", ProjectSyntax },
            { "fileEnding", FileEnding },
            { "culture", Culture },
            { "metadata", Metadata },
            { "inputs", DataList.UnlessEmpty(Inputs.Select(input => input.Write())) },
            { BudgetDescriptor.Key, Budget?.Write() },
            { "settings", Settings },
            { "environments", Environments },
            { "tools", DataList.UnlessEmpty(Tools.Select(tool => tool.Json)) },
            { "output", Output?.Write() },
            { "script", Script?.Write() },
        };
#endif
}
