using System.Collections;
using System.Reflection;
using Microsoft.CodeAnalysis;
using PromptGen.Loading;

namespace PromptGen.Tests.Compatibility;

/// <summary>What programs can depend on, as lines of text. A later version must still have every line.</summary>
internal static class Surface
{
    private static readonly SymbolDisplayFormat Format = new(
        typeQualificationStyle: SymbolDisplayTypeQualificationStyle.NameAndContainingTypes,
        genericsOptions: SymbolDisplayGenericsOptions.IncludeTypeParameters
            | SymbolDisplayGenericsOptions.IncludeTypeConstraints,
        memberOptions: SymbolDisplayMemberOptions.IncludeType
            | SymbolDisplayMemberOptions.IncludeParameters
            | SymbolDisplayMemberOptions.IncludeModifiers
            | SymbolDisplayMemberOptions.IncludeConstantValue,
        parameterOptions: SymbolDisplayParameterOptions.IncludeType
            | SymbolDisplayParameterOptions.IncludeName
            | SymbolDisplayParameterOptions.IncludeDefaultValue
            | SymbolDisplayParameterOptions.IncludeParamsRefOut
            | SymbolDisplayParameterOptions.IncludeExtensionThis,
        propertyStyle: SymbolDisplayPropertyStyle.ShowReadWriteDescriptor,
        miscellaneousOptions: SymbolDisplayMiscellaneousOptions.UseSpecialTypes
    );

    public static MetadataReference[] LoaderReferences { get; } =
    [
        .. new[]
        {
            typeof(PromptLoader),
            typeof(Microsoft.Extensions.DependencyInjection.ServiceCollection),
            typeof(Microsoft.Extensions.Logging.ILogger),
        }.Select(type => MetadataReference.CreateFromFile(type.Assembly.Location)),
    ];

    private static IEnumerable<MetadataReference> HostReferences =>
        new[] { "PromptGen.AspNetCore", "PromptGen.Testing" }.Select(name =>
            MetadataReference.CreateFromFile(Assembly.Load(name).Location)
        );

    public static IEnumerable<string> OfPackages()
    {
        var compilation = new TestProject().Compilation().AddReferences(LoaderReferences).AddReferences(HostReferences);
        return compilation
            .SourceModule.ReferencedAssemblySymbols.Where(assembly =>
                assembly.Name is "PromptGen" or "PromptGen.Loading" or "PromptGen.AspNetCore" or "PromptGen.Testing"
            )
            .SelectMany(assembly => TypesIn(assembly.GlobalNamespace))
            .SelectMany(type =>
                MembersOf(type, Accessibility.Public, Accessibility.Protected)
                    .Prepend($"{type.TypeKind} : {type.BaseType}{(type.IsSealed ? ", sealed" : "")}")
                    .Select(member => $"{type}: {member}")
            );
    }

    /// <summary>The functions that a compiled Scriban template can call.</summary>
    public static IEnumerable<string> OfScriptFunctions()
    {
        var functions = typeof(Prompt).Assembly.GetType("PromptGen.Scripting.ScriptFunctions", throwOnError: true);
        var builtins = functions.GetProperty("Builtins", BindingFlags.Public | BindingFlags.Static).GetValue(null);
        return ((IDictionary)builtins).Keys.Cast<string>().Order(StringComparer.Ordinal);
    }

    /// <summary>The constructors, properties and enum values of each corpus file that builds.</summary>
    public static IEnumerable<string> OfCorpus() =>
        Directory.EnumerateDirectories(Corpus.Root).Order(StringComparer.Ordinal).SelectMany(OfCorpusFolder);

    private static IEnumerable<string> OfCorpusFolder(string folder)
    {
        var (paths, build) = Corpus.BuildEach(folder);
        var spaces = TypesIn(build.Compilation.Assembly.GlobalNamespace)
            .ToLookup(type => $"{type.ContainingNamespace}");
        var broken = build.Errors.Select(error => error.Split('/')[0]).ToHashSet();
        return Enumerable
            .Range(0, paths.Count)
            .Where(index => !broken.Contains($"f{index}"))
            .SelectMany(index =>
                spaces[$"App.Prompts.F{index}"]
                    .Where(type => type.TypeKind != TypeKind.Struct)
                    .SelectMany(SignaturesOf)
                    .Select(line => $"{Path.GetFileName(folder)}/{paths[index]}\t{line}")
            );
    }

    private static IEnumerable<string> SignaturesOf(INamedTypeSymbol type) =>
        MembersOf(type, Accessibility.Public)
            .Where(member => !member.StartsWith("override ", StringComparison.Ordinal))
            .Concat(BasesOf(type).Select(parent => parent.ToDisplayString(Format)))
            .Select(member => $"{type.Name}: {member}");

    // A class that is put between a type and its base breaks no caller.
    private static IEnumerable<INamedTypeSymbol> BasesOf(INamedTypeSymbol type) =>
        type.BaseType is { } parent ? BasesOf(parent).Prepend(parent) : [];

    private static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceSymbol space) =>
        space
            .GetTypeMembers()
            .Where(type => type.DeclaredAccessibility == Accessibility.Public)
            .Concat(space.GetNamespaceMembers().SelectMany(TypesIn));

    private static IEnumerable<string> MembersOf(INamedTypeSymbol type, params Accessibility[] visible) =>
        type.GetMembers()
            .Where(member => visible.Contains(member.DeclaredAccessibility) && !member.IsImplicitlyDeclared)
            .Where(member => member is not IMethodSymbol { AssociatedSymbol: not null })
            .Select(member => member.ToDisplayString(Format).Replace("{ get; init; }", "{ get; }"));
}
