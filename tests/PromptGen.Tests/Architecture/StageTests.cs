using Mono.Cecil;
using PromptGen.Compiler.Compiling;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Formats;
using static PromptGen.Tests.Architecture.TypeUses;

namespace PromptGen.Tests.Architecture;

/// <summary>The compiler's folders are its stages.</summary>
public class StageTests
{
    private const string Prefix = "PromptGen.Compiler.";

    /// <summary>The stages from a parsed file to its model.</summary>
    private static readonly string[] AfterParsing =
    [
        "Units",
        "Model",
        "Declarations",
        "Binding",
        "Flows",
        "Lowering",
        "Checks",
        "Compiling",
    ];

    private static readonly List<string> Stages =
    [
        "Shared",
        "Text",
        "Diagnostics",
        "Data",
        "Descriptors",
        "Types",
        "Functions",
        "Syntax",
        "Bound",
        "Dialects",
        "Reading",
        "Formats",
        .. AfterParsing,
        "Semantics",
        "Routing",
        "Emit",
        "Contracts",
        "Testing",
        "Editing",
    ];

    private static readonly List<TypeDefinition> Types =
    [
        .. ModuleDefinition
            .ReadModule(typeof(PromptCompiler).Assembly.Location)
            .GetTypes()
            .Where(type => StageOf(type) is not null),
    ];

    [Fact]
    public void A_stage_uses_only_earlier_stages()
    {
        Assert.Equal(Stages.Order(), Types.Select(StageOf).Distinct().Order());
        Assert.Contains(Types.Where(type => StageOf(type) == "Binding").SelectMany(UsedBy), used =>
            StageOf(used) == "Syntax"
        );

        var backwards =
            from type in Types
            from used in UsedBy(type)
            where Stages.IndexOf(StageOf(used)) > Stages.IndexOf(StageOf(type))
            select $"{type.FullName} uses {used.FullName}";
        Assert.Equal("", string.Join('\n', backwards.Distinct()));
    }

    [Fact]
    public void Binding_knows_no_format_and_no_syntax()
    {
        var particular = typeof(Dialect)
            .Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(Dialect)) || type.IsSubclassOf(typeof(FileFormat)))
            .Select(type => type.FullName)
            .ToHashSet();
        var binding = Types.Where(type => AfterParsing.Contains(StageOf(type))).ToList();
        var texts = binding.SelectMany(type => type.Methods).SelectMany(Operands).OfType<string>();

        Assert.Contains(typeof(JinjaDialect).FullName, particular);
        Assert.DoesNotContain(binding.SelectMany(UsedBy), used => particular.Contains(used.FullName));
        Assert.Empty(
            texts.Intersect(KnownDialects.All.Select(dialect => dialect.Name).Concat(KnownFormats.Extensions))
        );
    }

    private static string StageOf(TypeReference type) =>
        type.DeclaringType is { } outer ? StageOf(outer)
        : type.Namespace.StartsWith(Prefix, StringComparison.Ordinal) ? type.Namespace[Prefix.Length..]
        : null;
}
