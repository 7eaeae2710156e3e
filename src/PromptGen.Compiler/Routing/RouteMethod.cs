using PromptGen.Compiler.Declarations;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Routing;

/// <summary>A route with its branches' inputs merged into one parameter list.</summary>
internal sealed class RouteMethod
{
    private readonly Dictionary<string, CompiledPrompt> _branches;
    private readonly Dictionary<string, PromptInput> _inputs = [];

    public RouteMethod(Route route, Func<PromptPath, CompiledPrompt> find, List<Problem> problems)
    {
        Route = route;
        Branches = [.. route.Files.Select(find)];
        _branches = Branches.ToDictionary(branch => branch.Path.Path);

        var taken = new HashSet<string>();
        ValueNames = route.Parameters.ToDictionary(
            parameter => parameter,
            parameter => Names.Unique(Names.Camel(parameter.Name), taken)
        );
        var inputs = new List<PromptInput>();
        var given = Branches.SelectMany(branch => branch.Inputs).Where(input => ValueOf(input) is null);
        foreach (var same in given.GroupBy(input => input.Parameter))
        {
            var merged = Merge([.. same], taken, problems);
            inputs.Add(merged);
            _inputs[same.Key] = merged;
        }

        var namer = new TypeNamer(route.Namespace, route.Name, []);
        inputs.ForEach(input => namer.Name(input.Type, route.Name + input.Property.TrimStart('_')));
        Inputs =
        [
            .. inputs
                .OrderBy(input => input.Group == ParameterGroup.VaryBy)
                .ThenBy(input => input.IsLate)
                .ThenBy(input => input.Group != ParameterGroup.Required),
        ];
        GeneratedTypes = namer.Generated;
    }

    public Route Route { get; }

    public IReadOnlyList<CompiledPrompt> Branches { get; }

    /// <summary>The C# parameter of each route value.</summary>
    public IReadOnlyDictionary<RouteParameter, string> ValueNames { get; }

    /// <summary>Required where every branch requires them.</summary>
    public IReadOnlyList<PromptInput> Inputs { get; }

    /// <summary>Types made for inputs that several branches each declare in their own way.</summary>
    public IReadOnlyList<PromptType> GeneratedTypes { get; }

    public CompiledPrompt BranchOf(PromptPath file) => _branches[file.Path];

    /// <summary>The method's input that a branch's input gets its value from. Null if a route value fills it.</summary>
    public PromptInput? InputFor(PromptInput own) => ValueOf(own) is null ? _inputs[own.Parameter] : null;

    /// <summary>The route parameter that fills a branch's text input of the same name with the folder's name, or null.</summary>
    public RouteParameter? ValueOf(PromptInput input) =>
        input.Type is ScalarType { Scalar.Id: "String" }
            ? Route.Parameters.FirstOrDefault(parameter => Names.Camel(parameter.Name) == input.Parameter)
            : null;

    private static PromptType? Join(PromptType first, PromptType second, int depth)
    {
        var joined = (first, second) switch
        {
            (ErrorType, _) or (_, ErrorType) => PromptType.Error,
            _ when depth > Limits.Nesting => null,
            (EnumType { Shape.ClrName: null } one, EnumType { Shape.ClrName: null } other) => new EnumType(
                EnumShape.Of(one.Shape.Values.Concat(other.Shape.Values).Select(value => value.Text))
            ),
            (RecordType { Shape.ClrName: null } one, RecordType { Shape.ClrName: null } other) => Join(
                one.Shape,
                other.Shape,
                depth
            ),
            (ListType { Clr: null } one, ListType { Clr: null } other) => Join(one.Item, other.Item, depth + 1)
                is { } item
                ? new ListType(item)
                : null,
            (MapType { Clr: null } one, MapType { Clr: null } other) => Join(one.Value, other.Value, depth + 1)
                is { } value
                ? one with
                {
                    Value = value,
                }
                : null,
            _ => Signature.Fingerprint(first with { IsNullable = false, Description = null })
            == Signature.Fingerprint(second with { IsNullable = false, Description = null })
                ? first
                : null,
        };
        return joined is null
            ? null
            : joined with
            {
                IsNullable = first.IsNullable || second.IsNullable,
                Description = first.Description,
            };
    }

    private static RecordType? Join(RecordShape first, RecordShape second, int depth)
    {
        var shape = new RecordShape();
        foreach (
            var same in first.Fields.Concat(second.Fields).GroupBy(member => member.Name).Select(same => same.ToList())
        )
        {
            if (
                (
                    same.Count == 1
                        ? same[0].Type with
                        {
                            IsNullable = true,
                        }
                        : Join(same[0].Type, same[1].Type, depth + 1)
                )
                is not { } type
            )
                return null;
            shape.Fields.Add(new Field(same[0].Name, type));
        }

        return new RecordType(shape);
    }

    private PromptInput Merge(List<PromptInput> same, HashSet<string> taken, List<Problem> problems)
    {
        var first = same[0];
        var type = first.Type;
        foreach (var other in same.Skip(1))
        {
            var joined = Join(type, other.Type, 0);
            if (joined is null)
                problems.Add(
                    Problems.WrongType(
                        other.Span,
                        $"'{other.Name}' is {other.Type.Display} here and {first.Type.Display} in '{first.Span.File.Path}', and the route '{Route.Id}' has one parameter for both. Give them one type."
                    )
                );
            type = joined ?? PromptType.Error;
        }

        var isOptional = same.Count < Branches.Count || same.Exists(input => input.IsOptional);
        return new PromptInput(first.Name, first.Span, type with { IsNullable = isOptional })
        {
            IsOptional = isOptional,
            IsLate = same.TrueForAll(input => input.IsLate),
            KeepsItsPlace =
                same.Count == Branches.Count && same.TrueForAll(input => input.Group == ParameterGroup.Required),
            Description = same.Select(input => input.Description).FirstOrDefault(text => text is not null),
            Parameter = Names.Unique(first.Parameter, taken),
            Property = first.Property,
        };
    }
}
