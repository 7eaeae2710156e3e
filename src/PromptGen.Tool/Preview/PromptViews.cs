using PromptGen.Compiler.Data;
using PromptGen.Compiler.Model;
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
            Control.Select,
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
            Cases = snapshot
                .Loader.Folder.ReadTests(id)
                .SelectMany(file => file.Cases.Where(one => one.Data is null))
                .Select(written => new { written.Name, Values = CaseValues.Of(written, prompt) })
                .ToList(),
        };
    }

    /// <summary>A value as its field holds it.</summary>
    public static string TextOf(DataNode? value, PromptType type) =>
        value is null ? ""
        : FormShapeBuilder.ControlFor(type) == Control.Json && !(type is AnyType && value is DataScalar)
            ? JsonWriter.Write(value, indented: true)
        : value.Text ?? value.ToString();

    private static FormField Field(Callable prompt, PromptInput input)
    {
        var type = input.Type;
        var given = prompt
            .Files.Select(file =>
                file.Document.Sample[input.Name] ?? file.Inputs.FirstOrDefault(own => own.Name == input.Name)?.Default
            )
            .FirstOrDefault(value => value is not null);
        var start = given ?? (input.IsOptional ? null : BlankValue.Of(type));
        var kind = FormShapeBuilder.ControlFor(type);
        return new FormField(
            input.Name,
            kind,
            FormShapeBuilder.NameFor(type),
            input.Description,
            !input.IsOptional,
            TextOf(start, type),
            FormShapeBuilder.OptionsFor(type),
            FormShapeBuilder.For(type)
        );
    }

    private sealed record FormField(
        string Name,
        Control Kind,
        string Type,
        string? Description,
        bool Required,
        string Value,
        IReadOnlyList<string>? Options,
        FormShape? Shape = null
    );
}
