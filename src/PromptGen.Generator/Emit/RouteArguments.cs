using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>Turns the parameters of a route's method into the arguments of the prompt that it has chosen.</summary>
internal sealed class RouteArguments(CodeStyle style, RouteMethod method, Converters converters)
{
    // One type for all branches, so that they share the method that spells it.
    private readonly Dictionary<RouteParameter, EnumType> _enums = method.Route.Parameters.ToDictionary(
        parameter => parameter,
        parameter => new EnumType(
            new EnumShape(RouteEnumEmitter.ValuesOf(parameter))
            {
                ClrName = style.Global(parameter.Namespace, parameter.EnumName),
            }
        )
    );

    public string For(PromptInput own, CompiledPrompt branch)
    {
        if (method.ValueOf(own) is { } parameter)
            return converters.TextOf(Names.Escape(method.ValueNames[parameter]), _enums[parameter]);

        var shared = method.InputFor(own)!;
        var value = Convert(Names.Escape(shared.Parameter), shared.Type, own.Type, branch.Path.Id, own.Name, 0);
        return Demand(value, shared.Type, own.Type with { IsNullable = own.IsOptional }, branch.Path.Id, own.Name);
    }

    /// <summary>Makes a value that may be null, or that a conversion has made nullable, fit where null may not go.</summary>
    private static string Demand(string value, PromptType from, PromptType to, string id, string path) =>
        !to.IsNullable && (from.IsNullable || (from is EnumType && from.OwnShape != to.OwnShape))
            ? $"{value} ?? throw {RouteEmitter.Routes}.Missing({Literals.Quote(id)}, {Literals.Quote(path)})"
            : value;

    /// <summary>A value of the route's own type as the branch's. Null stays null.</summary>
    private string Convert(string value, PromptType from, PromptType to, string id, string path, int depth)
    {
        if (style.Bare(from) == style.Bare(to))
            return value;

        var item = "item" + depth;
        string Each(PromptType source, PromptType target, string one) =>
            Demand(Convert(one, source, target, id, path, depth + 1), source, target, id, path);
        return (from, to) switch
        {
            (ListType source, ListType target) =>
                $"({value} == null ? null : global::System.Linq.Enumerable.ToList(global::System.Linq.Enumerable.Select({value}, {item} => {Each(source.Item, target.Item, item)})))",
            (MapType source, MapType target) =>
                $"({value} == null ? null : global::System.Linq.Enumerable.ToDictionary({value}, {item} => {item}.Key, {item} => {Each(source.Value, target.Value, item + ".Value")}))",
            _ =>
                $"{converters.Method("To", to.OwnShape, (target, name) => WriteConversion(target, name, from, to, id, path))}({value})",
        };
    }

    private void WriteConversion(
        CodeWriter target,
        string name,
        PromptType from,
        PromptType to,
        string id,
        string path
    ) => target.Block($"internal static {style.NullableTypeOf(to)} {name}({style.NullableTypeOf(from)} value)", () =>
        {
            target.Line("if (value == null) return null;");
            if (to is RecordType record)
            {
                var arguments = record
                    .Shape.InParameterOrder.Select(own =>
                        (own, shared: ((RecordType)from).Shape.Fields.First(member => member.Name == own.Name))
                    )
                    .Select(pair =>
                        Demand(
                            Convert(
                                "value." + pair.shared.Property,
                                pair.shared.Type,
                                pair.own.Type,
                                id,
                                $"{path}.{pair.own.Name}",
                                0
                            ),
                            pair.shared.Type,
                            pair.own.Type,
                            id,
                            $"{path}.{pair.own.Name}"
                        )
                    );
                target.Line($"return new {style.Bare(to)}({string.Join(", ", arguments)});");
                return;
            }

            var values = ((EnumType)to).Shape.Values;
            foreach (var own in values)
                target.Line(
                    $"if (value == {style.Bare(from)}.{((EnumType)from).Shape.Values.First(shared => shared.Text == own.Text).CSharpName}) return {style.Bare(to)}.{own.CSharpName};"
                );
            target.Line(
                $"throw {RouteEmitter.Routes}.NotAllowed({Literals.Quote(id)}, {Literals.Quote(path)}, {Literals.Quote(string.Join(", ", values.Select(own => own.Text)))});"
            );
        });
}
