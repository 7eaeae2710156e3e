using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>Writes the method that chooses between the files of a <c>[param]</c> folder.</summary>
internal sealed class RouteEmitter(CodeWriter code, RouteMethod method)
{
    public const string Routes = CodeStyle.Services + "PromptRoutes";

    private readonly Converters _converters = new(
        code.Style,
        method.Route.Namespace,
        method.Route.Name + "Route_Values"
    );

    private CodeStyle Style => code.Style;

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

    public static string NotFound(string id, RouteParameter parameter, string value, IEnumerable<string> served) =>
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
        code.Block(
            null,
            isBroken
                ? () => code.Line(broken)
                : () => WriteChoice(route.Root, new RouteArguments(Style, method, _converters))
        );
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
                    && branch.Inputs.Any(own => method.InputFor(own) == input && !own.IsOptional)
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

    private void WriteChoice(RouteNode node, RouteArguments arguments)
    {
        if (node.File is { } file)
        {
            var branch = method.BranchOf(file);
            code.Line(
                $"return {ConstructorEmitter.Call(ClassOf(branch), branch, branch.Inputs.Select(input => arguments.For(input, branch)))};"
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
                code.Indented(() => WriteChoice(same.Key, arguments));
            }

            code.Line("default:");
            code.Indented(() =>
                code.Line(NotFound(method.Route.Id, parameter, name, served.Select(choice => choice.Value)) + ";")
            );
        });
    }
}
