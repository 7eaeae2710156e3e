using PromptGen.Compiler.Routing;

namespace PromptGen.Generator.Emit;

/// <summary>Writes what no single prompt owns: the entry class, a type for each folder, and the routes.</summary>
internal static class LibraryEmitter
{
    public const string FileName = "PromptLibrary";

    private const string Context = CodeStyle.Services + "PromptContext";
    private const string Definitions = "_promptDefinitions";

    /// <summary>Null if there are no prompts, so that a project that only calls another's gets no empty library.</summary>
    public static GeneratedFile? Emit(Library library, CodeStyle style)
    {
        if (library.Prompts.Count == 0)
            return null;

        var code = CodeWriter.ForFile(style, "the project's prompt folders");
        code.Gap();
        code.Line(
            $"[assembly: {CodeStyle.Services}PromptLibrary(typeof({style.Global([], style.Settings.ClassName)}))]"
        );
        var folders = library.Folders.ToList();
        var children = folders.ToLookup(folder => style.NamespaceOf(folder.Take(folder.Count - 1)));
        foreach (var folder in folders.Prepend([]))
        {
            code.Gap();
            code.Block($"namespace {style.NamespaceOf(folder)}", () =>
                WriteGroup(code, library, folder, children[style.NamespaceOf(folder)])
            );
        }

        foreach (var parameter in library.Parameters)
            new RouteEnumEmitter(code, parameter).Write();
        foreach (var route in library.Routes)
            new RouteEmitter(code, route).Write();
        return new GeneratedFile(FileName, code.ToString());
    }

    private static void WriteGroup(
        CodeWriter code,
        Library library,
        IReadOnlyList<string> folder,
        IEnumerable<IReadOnlyList<string>> children
    )
    {
        var style = code.Style;
        code.Doc(
            "summary",
            folder.Count == 0
                ? "The project's prompts. One instance serves any number of threads."
                : $"The prompts in the folder <c>{string.Join("/", folder)}</c>."
        );
        code.Line(CodeWriter.GeneratedCode);
        code.Block(
            $"{style.Visibility([])} {(folder.Count == 0 ? "sealed" : "readonly")} {PromptFileEmitter.GroupHeader(folder, style)}{(folder.Count == 0 ? " : " + CatalogEmitter.Interface : "")}",
            () =>
            {
                code.Line($"private readonly {Context} _context;");
                code.Gap();
                if (folder.Count == 0)
                    WriteConstructors(code, library);
                else
                    code.Line(
                        $"internal {Library.GroupName(folder, "")}({Context} context) => this._context = context;"
                    );

                foreach (var child in children)
                {
                    var type = style.Global(child, Library.GroupName(child, ""));
                    code.Gap();
                    code.Doc("summary", $"The prompts in the folder <c>{string.Join("/", child)}</c>.");
                    code.Line($"public {type} {child[child.Count - 1]} => new {type}(this._context);");
                }

                if (folder.Count == 0)
                    CatalogEmitter.WriteMembers(code, library);
            }
        );
    }

    private static void WriteConstructors(CodeWriter code, Library library)
    {
        var style = code.Style;
        code.Doc("summary", "Makes a library with the files' own settings.");
        code.Block($"public {style.Settings.ClassName}()", () => { });
        code.Gap();
        code.Doc("summary", "Makes a library with an environment, tools or overrides.");
        code.Line($"public {style.Settings.ClassName}(global::PromptGen.PromptOptions{style.Maybe} options) =>");
        code.Indented(() =>
            code.Line(
                $"this._context = {Context}.Create(options, typeof({style.Global([], style.Settings.ClassName)}), {Definitions});"
            )
        );
        WriteDefinitions(code, library);
    }

    // A method, because the compiler binds a lambda's body twice.
    private static void WriteDefinitions(CodeWriter code, Library library)
    {
        var classes = library.Prompts.Select(prompt => code.Style.Global(prompt.Path.Namespace, prompt.Path.ClassName));
        code.Gap();
        code.Line(
            $"private static {PromptFileEmitter.DefinitionType}[] {Definitions}() => new {PromptFileEmitter.DefinitionType}[]"
        );
        code.Line("{");
        code.List([.. classes.Select(type => $"{type}.{PromptFileEmitter.Definition}")], ",");
        code.Line("};");
    }
}
