using PromptGen.Compiler.Binding;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Types;
using PromptGen.Tool.Describing;

namespace PromptGen.Tool.Preview;

/// <summary>The data behind the page's tree and form.</summary>
internal static class PromptViews
{
    public static object Tree(PromptSnapshot snapshot)
    {
        var loader = snapshot.Loader;
        var shared = snapshot.FindProblems().ToLookup(problem => problem.Place.Path);
        var reached = loader.Folder.Routes.SelectMany(route => route.Files).ToHashSet();
        var unreached = loader
            .Folder.Prompts.Where(path => path.IsRouted && !reached.Contains(path))
            .Select(path => path.Id);
        return loader
            .Folder.Ids.Concat(unreached)
            .Select(id => Callable.Find(loader, id))
            .Select(prompt =>
            {
                var problems = prompt
                    .Files.SelectMany(file =>
                        file.Problems.Concat(
                            shared[file.Source.File.FullPath].Select(problem => problem.Cause ?? problem)
                        )
                    )
                    .Distinct()
                    .ToList();
                return new
                {
                    prompt.Id,
                    prompt.Description,
                    Errors = problems.Count(problem => problem.Rule.IsError),
                    Warnings = problems.Count(problem => !problem.Rule.IsError),
                };
            })
            .ToList();
    }

    public static object Form(PromptSnapshot snapshot, string id)
    {
        var prompt = Callable.Find(snapshot.Loader, id);
        var routes = prompt.RouteParameters.Select(parameter => new FormField(
            parameter.Name,
            "select",
            "route",
            "Chooses the folder.",
            Required: true,
            parameter.Values[0],
            parameter.Values
        ));
        return new
        {
            prompt.Id,
            prompt.Description,
            IsBroken = prompt.Files.All(file => file.HasErrors),
            Fields = routes.Concat(prompt.Inputs.Select(input => Field(prompt, input))),
        };
    }

    private static FormField Field(Callable prompt, PromptInput input)
    {
        var type = input.Type;
        var given = prompt
            .Files.Select(file =>
                file.Document.Sample[input.Name] ?? file.Inputs.FirstOrDefault(own => own.Name == input.Name)?.Default
            )
            .FirstOrDefault(value => value is not null);
        var start = given ?? (input.IsOptional ? null : BlankValue.Of(type));
        var kind =
            type is EnumType ? "select"
            : type.IsBool ? "switch"
            : type.IsNumber ? "number"
            : type.IsText || type.IsDate || type is MediaType or ErrorType ? "text"
            : "json";
        var text =
            start is null ? ""
            : kind == "json" && !(type is AnyType && start is DataScalar) ? JsonWriter.Write(start, indented: true)
            : start.Text ?? start.ToString();
        return new FormField(
            input.Name,
            kind,
            type is EnumType ? "choice" : type.Display,
            input.Description,
            !input.IsOptional,
            text,
            (type as EnumType)?.Shape.Values.Select(value => value.Text).ToList()
        );
    }

    private sealed record FormField(
        string Name,
        string Kind,
        string Type,
        string? Description,
        bool Required,
        string Value,
        IReadOnlyList<string>? Options
    );
}
