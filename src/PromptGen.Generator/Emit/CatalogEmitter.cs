using PromptGen.Compiler.Declarations;
using PromptGen.Compiler.Emit;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Routing;

namespace PromptGen.Generator.Emit;

/// <summary>Writes what makes a library an <c>IPromptCatalog</c>. None of it runs, or survives trimming, unless that is used.</summary>
internal static class CatalogEmitter
{
    public const string Interface = "global::PromptGen.IPromptCatalog";

    private const string Entry = "global::PromptGen.PromptEntry";
    private const string Catalog = CodeStyle.Services + "PromptCatalog";

    /// <summary>Writes a prompt class's method that makes it from checked JSON.</summary>
    public static void WriteFactory(
        CodeWriter code,
        CompiledPrompt prompt,
        List<BuiltInput> built,
        Converters converters
    )
    {
        var style = code.Style;
        string Argument(PromptInput input, int index)
        {
            var type = built[index].Type with { IsNullable = input.IsOptional };
            return built[index].Unbuildable is null
                ? converters.Read($"inputs.Read({index})", type)
                : $"default({style.Bare(input.Type)}{(input.IsOptional && CodeStyle.IsStruct(input.Type) ? "?" : "")})";
        }

        code.Gap();
        if (style.Features.IsModern && prompt.Inputs.Any(input => CodeStyle.NeedsReflection(input.Type)))
            code.Line(
                "[global::System.Diagnostics.CodeAnalysis.UnconditionalSuppressMessage(\"Trimming\", \"IL2026\", Justification = \"Here 'any' is a JsonElement.\")]"
            );

        var header =
            $"internal static global::PromptGen.Prompt {PromptFileEmitter.Factory}({CodeStyle.Services}PromptArguments inputs) =>";
        if (prompt.HasErrors)
        {
            code.Line($"{header} {PromptFileEmitter.ThrowBroken(prompt.Path.Id)};");
            return;
        }

        List<string> arguments =
        [
            .. ConstructorEmitter.ArgumentsOf(prompt, "inputs.Context", prompt.Inputs.Select(Argument)),
        ];
        code.Line($"{header} new {prompt.Path.ClassName}({(arguments.Count == 0 ? ");" : "")}");
        code.List(arguments, ");");
    }

    // The members are explicit, so that every name on the library stays free for a prompt.
    public static void WriteMembers(CodeWriter code, Library library)
    {
        code.Gap();
        code.Line(
            $"global::System.Collections.Generic.IReadOnlyList<{Entry}> {Interface}.GetEntries() => this._promptCatalog().List();"
        );
        code.Gap();
        code.Line($"{Entry} {Interface}.GetEntry(string id) => this._promptCatalog().Find(id);");
        code.Gap();
        code.Line($"{Entry} {Interface}.GetEntry<TPrompt>() => this._promptCatalog().Find(typeof(TPrompt));");
        code.Gap();
        code.Line($"private volatile {Catalog} _madeCatalog;");
        code.Gap();
        code.Block($"private {Catalog} _promptCatalog()", () =>
        {
            code.Line("if (this._madeCatalog != null) return this._madeCatalog;");
            code.Gap();
            code.Line($"var catalog = new {Catalog}(this._context);");
            foreach (var path in library.Prompts.Select(prompt => prompt.Path))
            {
                var type = code.Style.Global(path.Namespace, path.ClassName);
                code.Line(
                    $"catalog.{(path.IsRouted ? "AddBranch" : "Add")}({Literals.Quote(path.Id)}, typeof({type}), {type}.{PromptFileEmitter.Definition}, {type}.{PromptFileEmitter.Factory});"
                );
            }

            foreach (var route in library.Routes.Select(method => method.Route))
                code.Line($"catalog.AddRoute({Literals.Quote(route.Id)}, {Literals.Quote(RouteWriter.Write(route))});");
            code.Line("return this._madeCatalog = catalog;");
        });
    }
}
