using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>The project's MSBuild settings.</summary>
internal sealed record ProjectSettings(
    string RootNamespace,
    string Namespace,
    string ClassName,
    bool IsPublic,
    bool AlwaysScriban
)
{
    /// <summary><c>internal</c> where the project asks for it, or where a type that is used is internal itself.</summary>
    public string Visibility(IEnumerable<PromptType?> used) =>
        IsPublic && used.All(type => type is null || type.Reach().All(part => part.OwnShape?.IsPublic != false))
            ? "public"
            : "internal";
}

/// <summary>The user's own part of a class, and what it defines in place of the generator.</summary>
internal sealed record UserPart(string Name, bool DefinesEquality, bool DefinesJson)
{
    /// <summary>Whether it names a prompt's base class, which all parts must then agree on.</summary>
    public bool StatesBase { get; init; }

    /// <summary>The names within it that already mean something, and that a nested view would otherwise take.</summary>
    public IEnumerable<string> PartialNames { get; init; } = [];
}

/// <summary>What the project's language version and framework offer. Without any of it, generated code is C# 7.3 for netstandard2.0.</summary>
internal sealed record Features(int Language, bool IsModern, bool HasSpanConcat)
{
    public bool HasInit => IsModern && Language >= 9;

    public static Features Of(Compilation compilation)
    {
        var language = (int)((CSharpCompilation)compilation).LanguageVersion / 100;
        var core = compilation.ObjectType.ContainingAssembly;
        var framework = core.Name is "System.Runtime" or "System.Private.CoreLib" ? core.Identity.Version.Major : 0;
        return new Features(language, IsModern: framework >= 8, HasSpanConcat: framework >= 9 && language >= 13);
    }
}

/// <summary>How generated code spells names and types.</summary>
internal sealed record CodeStyle(ProjectSettings Settings, Features Features, bool PacksText)
{
    public const string Services = "global::PromptGen.CompilerServices.";
    public const string Values = Services + "PromptValues";
    public const string Text = Services + "PromptText";
    public const string Json = "global::System.Text.Json.Serialization.";
    private const string Collections = "global::System.Collections.Generic.";

    public IEnumerable<UserPart> UserParts { get; init; } = [];

    /// <summary>The mark of a nullable reference type, where the language has one.</summary>
    public string Maybe => Features.Language >= 8 ? "?" : "";

    public static bool IsStruct(PromptType type) =>
        type switch
        {
            ScalarType scalar => scalar.Scalar.IsStruct,
            _ => type
                is EnumType
                    or RecordType { Shape.IsStruct: true }
                    or ListType { Clr.IsStruct: true }
                    or MapType { Clr.IsStruct: true }
                    or AnyType { ClrName: AnyType.JsonElement },
        };

    public static bool NeedsReflection(PromptType type) =>
        type.Reach().Any(part => part is AnyType { ClrName: not AnyType.JsonElement });

    public string NamespaceOf(IEnumerable<string> folders) => string.Join(".", folders.Prepend(Settings.Namespace));

    public string Global(IEnumerable<string> folders, string name) => $"global::{NamespaceOf(folders)}.{name}";

    /// <summary>Starts a <c>new</c> whose type the declaration around it already gives.</summary>
    public string New(string type) => Features.Language >= 9 ? "new" : "new " + type;

    public string Visibility(IEnumerable<PromptType?> used) => Settings.Visibility(used);

    public bool MayGenerate(UserPart part) =>
        part.Name.StartsWith($"global::{Settings.Namespace}.", StringComparison.Ordinal);

    public string TypeOf(PromptType type) => Bare(type, isParameter: false) + Mark(type);

    public string NullableTypeOf(PromptType type) => TypeOf(type with { IsNullable = true });

    /// <summary>A parameter takes any sequence where its property gives a list.</summary>
    public string ParameterTypeOf(PromptType type) => Bare(type, isParameter: true) + Mark(type);

    public string Bare(PromptType type, bool isParameter = false) =>
        type switch
        {
            ScalarType scalar => scalar.Scalar.CSharp,
            { OwnShape: { } shape } => shape.ClrName ?? Global(shape.Namespace, shape.Name!),
            ListType list => list.Clr?.Name
                ?? $"{Collections}{(isParameter ? "IEnumerable" : "IReadOnlyList")}<{TypeOf(list.Item)}>",
            MapType map => map.Clr?.Name ?? $"{Collections}IReadOnlyDictionary<string, {TypeOf(map.Value)}>",
            MessagesType =>
                $"{Collections}{(isParameter ? "IEnumerable" : "IReadOnlyList")}<global::Microsoft.Extensions.AI.ChatMessage>",
            MediaType => "global::Microsoft.Extensions.AI.AIContent",
            _ => (type as AnyType)?.ClrName ?? "object",
        };

    private string Mark(PromptType type) =>
        !type.IsNullable ? ""
        : IsStruct(type) ? "?"
        : Maybe;
}
