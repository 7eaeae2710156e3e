using Microsoft.CodeAnalysis;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;
using PromptGen.Compiler.Units;
using PromptGen.Generator.Emit;

namespace PromptGen.Generator.Symbols;

/// <summary>
/// The types that the project's own prompts generate. A generator cannot see its output in the compilation, so the prompt
/// that owns a type is compiled here to learn it.
/// </summary>
internal sealed class SiblingTypes(
    IPromptFiles files,
    ProjectSettings settings,
    Func<PromptUnit, CompiledPrompt> compile
)
{
    private readonly Dictionary<string, CompiledPrompt?> _compiled = [];
    private readonly Dictionary<string, Shape> _shapes = [];

    // An optional file may be left out, and must not make a name ambiguous, so its types cannot be named.
    private List<PromptPath> Prompts =>
        field ??= [
            .. files
                .Paths.Select(path => new PromptPath(path))
                .Where(path => path is { Role: FileRole.Prompt, IsOptional: false }),
        ];

    private List<RouteParameter> RouteParameters =>
        field ??= [.. new RouteTable(Prompts, path => files.FindPrompt(path.Path)!.File.Start).Parameters];

    /// <summary>The generated type that a symbol stands for: an unresolved name, or the user's own part of the class.</summary>
    public PromptType? StandingFor(ITypeSymbol symbol)
    {
        var isOwnPart =
            !symbol.DeclaringSyntaxReferences.IsEmpty
            && symbol.ContainingNamespace?.ToDisplayString().StartsWith(settings.Namespace, StringComparison.Ordinal)
                == true;
        return symbol.TypeKind == TypeKind.Error || isOwnPart
            ? Find(symbol.WithNullableAnnotation(NullableAnnotation.NotAnnotated).ToDisplayString().TrimEnd('?'))
            : null;
    }

    /// <summary>The type whose full name ends with the given one. An <see cref="ErrorType"/> says why it cannot be used.</summary>
    public PromptType? Find(string name)
    {
        var bare = name.Substring(name.LastIndexOf('.') + 1);
        bool IsIn(IEnumerable<string> folders) =>
            ("." + FullName(folders, bare)).EndsWith("." + name, StringComparison.Ordinal);

        // Each of a prompt's types has a name that starts with the prompt's own.
        var owners = Prompts.FindAll(path =>
            bare.StartsWith(path.Name, StringComparison.Ordinal) && IsIn(path.Namespace)
        );
        var found = owners
            .Select(Compile)
            .OfType<CompiledPrompt>()
            .SelectMany(prompt =>
                prompt
                    .GeneratedTypes.Where(type => type.OwnShape!.Name == bare)
                    .Select(type => Existing(type, IsPublic(prompt)))
            )
            .Concat(
                RouteParameters
                    .Where(parameter => parameter.EnumName == bare && IsIn(parameter.Namespace))
                    .Select(RouteEnum)
            )
            .ToList();
        if (found.Count > 1)
            return Unusable(
                $"'{name}' could be {string.Join(" or ", found.Select(type => type.Display).OrderBy(one => one, StringComparer.Ordinal))}. Write the full name."
            );

        return found is [var only] && only.Reach().Any(part => part is ErrorType)
            ? Unusable(
                $"'{name}' cannot be used, because its own prompt has an error in it, or names it within itself. Mend that prompt."
            )
            : found.FirstOrDefault();
    }

    /// <summary>The replies' names, to suggest for one that was not found.</summary>
    public IEnumerable<string> SimilarTo(string name) =>
        Prompts
            .Where(path => files.FindPrompt(path.Path)?.Document.Output is not null)
            .Select(path => path.Name + "Output")
            .Where(known => Spelling.Closest(name, [known]) is not null);

    private static ErrorType Unusable(string reason) => PromptType.Error with { Description = reason };

    private bool IsPublic(CompiledPrompt prompt) =>
        settings.Visibility(prompt.Inputs.Select(input => input.Type).Append(prompt.Output)) == "public";

    private string FullName(IEnumerable<string> folders, string name) =>
        string.Join(".", folders.Prepend(settings.Namespace).Append(name));

    /// <summary>Null while the prompt is itself being compiled.</summary>
    private CompiledPrompt? Compile(PromptPath path)
    {
        if (_compiled.TryGetValue(path.Path, out var known))
            return known;

        _compiled[path.Path] = null;
        return _compiled[path.Path] = compile(new PromptUnit(files.FindPrompt(path.Path)!, files));
    }

    private PromptType RouteEnum(RouteParameter parameter) =>
        new EnumType(
            new EnumShape([.. parameter.Values.Select(value => new EnumValue(value, Names.Pascal(value)))])
            {
                ClrName = "global::" + FullName(parameter.Namespace, parameter.EnumName),
                IsPublic = settings.IsPublic,
            }
        );

    /// <summary>A type to generate, as one that exists.</summary>
    private PromptType Existing(PromptType type, bool isPublic) =>
        type switch
        {
            ListType list => list with { Item = Existing(list.Item, isPublic) },
            MapType map => map with { Value = Existing(map.Value, isPublic) },
            EnumType { Shape.ClrName: null } choice => choice with
            {
                Shape = (EnumShape)Existing(choice.Shape, isPublic),
            },
            RecordType { Shape.ClrName: null } record => record with
            {
                Shape = (RecordShape)Existing(record.Shape, isPublic),
            },
            _ => type with { NamedAt = default },
        };

    private Shape Existing(Shape shape, bool isPublic)
    {
        var name = "global::" + FullName(shape.Namespace, shape.Name!);
        if (_shapes.TryGetValue(name, out var known))
            return known;
        if (shape is EnumShape choice)
            return _shapes[name] = new EnumShape(choice.Values)
            {
                Name = shape.Name,
                ClrName = name,
                IsPublic = isPublic,
            };

        var record = new RecordShape { ClrName = name, IsPublic = isPublic };
        _shapes[name] = record;
        foreach (var member in ((RecordShape)shape).Fields)
            record.Fields.Add(new Field(member.Name, Existing(member.Type, isPublic)) { Property = member.Property });
        record.Constructor = record.InParameterOrder;
        return record;
    }
}
