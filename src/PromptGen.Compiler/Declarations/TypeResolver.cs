using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;
using PromptGen.Compiler.Units;

namespace PromptGen.Compiler.Declarations;

/// <summary>Looks up the names within declared types. It copies as it goes, because parses are shared and binding names and extends their shapes.</summary>
internal sealed class TypeResolver(CompileOptions options, List<Problem> problems)
{
    private readonly Dictionary<Shape, Shape> _copies = [];

    public SortedSet<string> Unchecked { get; } = new(StringComparer.Ordinal);

    /// <summary>The type names that a unit's files hold, which is all that the project's C# can change about it.</summary>
    public static IEnumerable<string> NamesIn(PromptUnit unit) =>
        unit
            .Files.SelectMany(file =>
                file.Document.Inputs.Select(input => input.Type)
                    .Append(file.Document.Output)
                    .Concat(ToolTypes(file.Document))
            )
            .SelectMany(type => type?.Reach() ?? [])
            .OfType<NamedType>()
            .Select(named => named.Name)
            .Distinct();

    /// <summary>A tool whose parameters have the schemas of the types that they name.</summary>
    public DataMap ResolveTool(DataMap tool)
    {
        if (ToolType(tool) is not { } type)
            return tool;

        var schema = JsonSchemaWriter.Write(JsonSchemaWriter.AsObject(Resolve(type)), SchemaStyle.Provider);
        return new DataMap(tool) { { "schema", schema } };
    }

    /// <summary>The parameters of a tool as a type, if they name one; other schemas are sent as they are.</summary>
    private static PromptType? ToolType(DataNode tool)
    {
        try
        {
            return tool["schema"] is { } schema && schema.ToString().Contains("\"x-")
                ? JsonSchemaReader.Read(schema)
                : null;
        }
        catch (ProblemException)
        {
            return null;
        }
    }

    public PromptType Resolve(PromptType type) =>
        type switch
        {
            NamedType named => Find(named),
            ScalarType scalar when scalar.Scalar == Scalar.Date && !options.HasDateOnly => scalar with
            {
                Scalar = Scalar.Day,
            },
            ListType { Clr: null } list => list with { Item = Resolve(list.Item) },
            MapType { Clr: null } map => map with { Value = Resolve(map.Value) },
            EnumType { Shape.ClrName: null } choice => choice with
            {
                Shape = (EnumShape)(
                    _copies.TryGetValue(choice.Shape, out var copy)
                        ? copy
                        : _copies[choice.Shape] = new EnumShape(choice.Shape.Values)
                ),
            },
            RecordType { Shape.ClrName: null } record => record with { Shape = Copy(record.Shape) },
            _ => type,
        };

    private static IEnumerable<PromptType?> ToolTypes(PromptDocument document) => document.Tools.Select(ToolType);

    private RecordShape Copy(RecordShape shape)
    {
        if (_copies.TryGetValue(shape, out var known))
            return (RecordShape)known;

        var copy = new RecordShape { KeepsNulls = shape.KeepsNulls };
        _copies[shape] = copy;
        foreach (var member in shape.Fields)
        {
            copy.Fields.Add(new Field(member.Name, Resolve(member.Type)) { Span = member.Span });
            if (member.Type.Keywords?["pattern"] is { Span.File: not null } pattern)
                RulesReader.CheckPattern(pattern, problems);
        }

        return copy;
    }

    private PromptType Find(NamedType named)
    {
        var found = options.FindType(named.Name);
        if (found is ErrorType { Description: { } reason })
        {
            problems.Add(new Problem(Rule.UnknownType, named.Span, reason));
            return PromptType.Error with { IsNullable = named.IsNullable };
        }

        // Even without the project in sight, "strng" and "two words" are mistakes and not C# types.
        var isTypo =
            !TypeNames.CanBeCSharp(named.Name)
            || (char.IsLower(named.Name[0]) && Spelling.Closest(named.Name, TypeNames.All) is not null);
        if (found is null && (options.SimilarTypes is not null || isTypo))
        {
            problems.Add(
                Problems.UnknownType(
                    named.Span,
                    named.Name,
                    TypeNames.All.Concat(options.SimilarTypes?.Invoke(named.Name) ?? [])
                )
            );
            return PromptType.Error with { IsNullable = named.IsNullable };
        }

        if (found is null)
            Unchecked.Add(named.Name);
        var type = found is null or NamedType ? PromptType.Any : Resolve(found);
        return type with
        {
            NamedAs = named.Name,
            NamedAt = named.Span,
            IsNullable = named.IsNullable,
            Description = named.Description ?? type.Description,
        };
    }
}
