using PromptGen.Compiler.Binding;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>Writes the enum of a <c>[param]</c> folder, and the method that chooses between its files.</summary>
internal sealed class RouteEmitter(CodeWriter code, RouteMethod method)
{
    private const string Routes = CodeStyle.Services + "PromptRoutes";

    private readonly Converters _converters = new(
        code.Style,
        method.Route.Namespace,
        method.Route.Name + "Route_Values"
    );

    private CodeStyle Style => code.Style;

    public static void WriteEnum(CodeWriter code, RouteParameter parameter)
    {
        var style = code.Style;
        var type = style.Global(parameter.Namespace, parameter.EnumName);
        var folder = $"<c>[{CodeWriter.Xml(parameter.Name)}]</c>";
        var hasDefault = parameter.Values.Contains(RouteParameter.Default);
        code.Gap();
        code.Block($"namespace {style.NamespaceOf(parameter.Namespace)}", () =>
        {
            code.Doc("summary", $"The folders in {folder}.");
            code.Line(CodeWriter.GeneratedCode);
            EnumEmitter.Write(
                code,
                style.Visibility([]),
                parameter.EnumName,
                [.. parameter.Values.Select(value => new EnumValue(value, Names.Pascal(value)))]
            );
            code.Gap();
            code.Doc("summary", $"Maps text to the folders in {folder}.");
            code.Line(CodeWriter.GeneratedCode);
            code.Block($"{style.Visibility([])} static class {parameter.EnumName}Route", () =>
            {
                code.Doc(
                    "summary",
                    $"The value that a text names, in any case. Any other text {(hasDefault ? "gives <c>Default</c>" : "throws <c>PromptNotFoundException</c>")}."
                );
                var otherwise = hasDefault
                    ? type + ".Default"
                    : NotFound(
                        parameter.Example.Directory.Split('[')[0] + $"[{parameter.Name}]",
                        parameter,
                        "text",
                        parameter.Values
                    );
                code.Line(
                    $"public static {type} Parse(string{style.Maybe} text) => TryParse(text, out var value) ? value : {otherwise};"
                );
                code.Gap();
                code.Doc(
                    "summary",
                    "Finds the value that a text names, in any case, and returns false if there is none."
                );
                code.Block($"public static bool TryParse(string{style.Maybe} text, out {type} value)", () =>
                {
                    foreach (var value in parameter.Values)
                        code.Line(
                            $"if ({Routes}.Matches(text, {Literals.Quote(value)}, {Literals.Quote(Names.Pascal(value))})) {{ value = {type}.{Names.Pascal(value)}; return true; }}"
                        );
                    code.Line($"value = default({type});");
                    code.Line("return false;");
                });
            });
        });
    }

    public void Write()
    {
        var route = method.Route;
        var visibility = method.Branches.All(branch => PromptFileEmitter.VisibilityOf(branch, Style) == "public")
            ? "public"
            : "internal";
        code.Gap();
        code.Block($"namespace {Style.NamespaceOf(route.Namespace)}", () =>
        {
            code.Block(PromptFileEmitter.GroupHeader(route.Namespace, Style), () =>
                WriteMethod(Style.Settings.IsPublic ? visibility : "public")
            );
            DataTypeEmitter.Write(code, method.GeneratedTypes, visibility, route.Id, _converters);
            _converters.WriteClass(code);
        });
    }

    private static string NotFound(string id, RouteParameter parameter, string value, IEnumerable<string> served) =>
        $"throw {Routes}.NotFound({Literals.Quote(id)}, {Literals.Quote(parameter.Name)}, {value}, {Literals.Quote(string.Join(", ", served))})";

    private string EnumOf(RouteParameter parameter) => Style.Global(parameter.Namespace, parameter.EnumName);

    private void WriteMethod(string visibility)
    {
        var (route, branches) = (method.Route, method.Branches);
        var start = branches[0].Source.File.Start;
        List<ParameterSpec> parameters =
        [
            .. route.Parameters.Select(parameter => new ParameterSpec(
                method.ValueNames[parameter],
                EnumOf(parameter),
                false,
                $"Chooses the folder in <c>[{CodeWriter.Xml(parameter.Name)}]</c>.",
                start
            )),
            .. method.Inputs.Select(ParameterOf),
        ];
        var bases = branches.Select(branch => PromptFileEmitter.BaseClassOf(branch, Style)).Distinct().ToList();
        var result =
            branches.Count == 1 ? ClassOf(branches[0])
            : bases.Count == 1 ? bases[0]
            : "global::PromptGen.Prompt";

        code.Doc(
            "summary",
            branches.Select(branch => branch.Document.Description).Distinct().Count() == 1
            && branches[0].Document.Description is not null
                ? PromptFileEmitter.SummaryOf(branches[0])
                : $"The prompt <c>{CodeWriter.Xml(route.Id)}</c>, from the folder that the route value chooses."
        );
        code.Doc(
            "remarks",
            string.Join(
                "\n",
                branches
                    .Take(30)
                    .Select(branch =>
                        $"<para><c>{CodeWriter.Xml(branch.Path.Path)}</c> {CodeWriter.Xml(branch.Document.Description ?? "")}</para>"
                    )
            )
        );
        ParameterList.WriteDocs(code, parameters);
        ParameterList.WriteAttributes(
            code,
            branches.All(branch => branch.Document.Deprecated is not null) ? branches[0].Document.Deprecated : null,
            method.Inputs
        );
        ParameterList.Write(code, $"{visibility} {result}", route.Name, start, parameters);

        var isBroken = branches.Any(branch => branch.HasErrors) || method.Inputs.Any(input => input.Type is ErrorType);
        var broken = $"throw {Routes}.Broken({Literals.Quote(route.Id)});";
        code.Block(null, isBroken ? () => code.Line(broken) : () => WriteChoice(route.Root));
        if (isBroken)
            code.Line($"{visibility} {result} {route.Name}(params object[] arguments) => {broken}");
    }

    private ParameterSpec ParameterOf(PromptInput input)
    {
        var needs = !input.IsOptional
            ? []
            : method
                .Route.Root.Leaves()
                .Where(leaf =>
                    method.BranchOf(leaf.File) is { HasErrors: false } branch
                    && branch.Inputs.Any(own => own.Property == input.Property && !own.IsOptional)
                )
                .Select(leaf =>
                    leaf.When.Select(step => $"{method.ValueNames[step.Parameter]}={Names.Pascal(step.Value)}").ToList()
                )
                .ToList();
        var parameter = ParameterSpec.Of(input, Style);
        return parameter with
        {
            Attributes = string.Concat(
                needs.Select(when =>
                    $"[{CodeStyle.Services}RouteInput({string.Join(", ", when.Select(Literals.Quote))})] "
                )
            ),
            Doc =
                parameter.Doc
                + (
                    needs.Count == 0
                        ? ""
                        : $" (required for {string.Join("; ", needs.Take(10).Select(when => string.Join(", ", when)))})"
                ),
        };
    }

    private string ClassOf(CompiledPrompt branch) => Style.Global(branch.Path.Namespace, branch.Path.ClassName);

    private void WriteChoice(RouteNode node)
    {
        if (node.File is { } file)
        {
            var branch = method.BranchOf(file);
            code.Line(
                $"return {CodeStyle.Services}PromptContext.Attach(this._context, new {ClassOf(branch)}({string.Join(", ", branch.Inputs.Select(input => ArgumentFor(input, branch)))}));"
            );
            return;
        }

        var parameter = node.Parameter!;
        var name = Names.Escape(method.ValueNames[parameter]);
        var served = node.Choices!.Where(choice => choice.Next.Serves).ToList();
        code.Block($"switch ({name})", () =>
        {
            foreach (var same in served.GroupBy(choice => choice.Next))
            {
                foreach (var (value, _) in same)
                    code.Line($"case {EnumOf(parameter)}.{Names.Pascal(value)}:");
                code.Indented(() => WriteChoice(same.Key));
            }

            code.Line("default:");
            code.Indented(() =>
                code.Line(NotFound(method.Route.Id, parameter, name, served.Select(choice => choice.Value)) + ";")
            );
        });
    }

    private string ArgumentFor(PromptInput own, CompiledPrompt branch)
    {
        if (method.ValueOf(own) is { } parameter)
        {
            var values = new EnumShape([.. parameter.Values.Select(value => new EnumValue(value, Names.Pascal(value)))])
            {
                ClrName = EnumOf(parameter),
            };
            return _converters.TextOf(Names.Escape(method.ValueNames[parameter]), new EnumType(values));
        }

        var shared = method.Inputs.First(input => input.Property == own.Property);
        var value = Convert(Names.Escape(shared.Parameter), shared.Type, own.Type, branch.Path.Id, own.Name, 0);
        return Demand(value, shared.Type, own.Type with { IsNullable = own.IsOptional }, branch.Path.Id, own.Name);
    }

    /// <summary>Makes a value that may be null, or that a conversion has made nullable, fit where null may not go.</summary>
    private static string Demand(string value, PromptType from, PromptType to, string id, string path) =>
        !to.IsNullable && (from.IsNullable || (from is EnumType && from.OwnShape != to.OwnShape))
            ? $"{value} ?? throw {Routes}.Missing({Literals.Quote(id)}, {Literals.Quote(path)})"
            : value;

    /// <summary>A value of the route's own type as the branch's. Null stays null.</summary>
    private string Convert(string value, PromptType from, PromptType to, string id, string path, int depth)
    {
        if (Style.Bare(from) == Style.Bare(to))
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
                $"{_converters.Method("To", to.OwnShape, (target, name) => WriteConversion(target, name, from, to, id, path))}({value})",
        };
    }

    private void WriteConversion(
        CodeWriter target,
        string name,
        PromptType from,
        PromptType to,
        string id,
        string path
    ) => target.Block($"internal static {Style.NullableTypeOf(to)} {name}({Style.NullableTypeOf(from)} value)", () =>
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
                target.Line($"return new {Style.Bare(to)}({string.Join(", ", arguments)});");
                return;
            }

            var values = ((EnumType)to).Shape.Values;
            foreach (var own in values)
                target.Line(
                    $"if (value == {Style.Bare(from)}.{((EnumType)from).Shape.Values.First(shared => shared.Text == own.Text).CSharpName}) return {Style.Bare(to)}.{own.CSharpName};"
                );
            target.Line(
                $"throw {Routes}.NotAllowed({Literals.Quote(id)}, {Literals.Quote(path)}, {Literals.Quote(string.Join(", ", values.Select(own => own.Text)))});"
            );
        });
}
