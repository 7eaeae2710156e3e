using System.Text.RegularExpressions;
using PromptGen.Compiler.Binding;
using PromptGen.Compiler.Editing;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Tool.Commands;

namespace PromptGen.Tool.Renaming;

/// <summary>Plans the rename of an input. Includes are given an argument that bridges the two names, so no other prompt's inputs change.</summary>
internal static class InputRenamer
{
    public static void Plan(RenamePlan plan, string id, string old, string name)
    {
        if (!Regex.IsMatch(name, $@"^{BracesParser.Identifier}\z") || name == old)
            throw new ToolException(
                ExitCode.Usage,
                $"'{name}' is not a new name for an input. Use letters, digits and '_', and start with a letter."
            );

        var all = (plan.Find(id) is { Count: > 0 } found ? found : throw plan.NotFound(id))
            .Select(path => plan.Before.Compile(path, Cli.AsBuild))
            .ToList();
        var inputs = all.SelectMany(prompt => prompt.Inputs).Where(input => !input.IsSpecial).ToList();
        old = (inputs.Find(input => input.Name == old) ?? inputs.Find(input => input.Parameter == old))?.Name
            ?? throw RenamePlan.Refuse(
                $"'{id}' has no input '{old}'. It has {(inputs.Count == 0 ? "none" : Compiler.Diagnostics.Problems.List(inputs.Select(input => input.Name).Distinct()))}."
            );
        if (inputs.Find(input => input.Name != old && input.Parameter == Names.Camel(name)) is { } taken)
            throw RenamePlan.Refuse($"'{id}' already has an input '{taken.Name}'.");

        var prompts = all.FindAll(prompt => prompt.Inputs.Any(input => input.Name == old));
        plan.Input = ([.. prompts.Select(prompt => prompt.Path.Path)], old, name);
        foreach (var prompt in prompts)
            RenameWithin(plan, prompt, old, name);

        foreach (var use in plan.Files.SelectMany(file => file.Includes))
        {
            var (isFrom, isTarget) = (
                plan.Input.Value.Files.Contains(use.From.File.Path),
                plan.Input.Value.Files.Contains(use.Target.File.Path)
            );
            if (isTarget && use.Node.Arguments.FirstOrDefault(argument => argument.Name == old) is { } passed)
                plan.Changes.Add(TextEdit.Replace(passed.NameSpan, name));
            else if (isFrom != isTarget && use.Inherited.Contains(old))
                plan.Changes.Add(Bridge(use, isTarget ? name : old, isFrom ? name : old));
        }
    }

    private static void RenameWithin(RenamePlan plan, CompiledPrompt prompt, string old, string name)
    {
        var locals = prompt
            .Source.Nodes.Descendants()
            .SelectMany(node => (node as ForNode)?.Names ?? [])
            .Concat(Scope.For(prompt.Source.Nodes).Assigned)
            .ToList();
        if (locals.Find(local => local == name || local == old) is { } local)
            throw RenamePlan.Refuse(
                $"'{prompt.Path.Path}' also has a variable called '{local}'. Rename that variable first."
            );

        var header = prompt.Document.FrontMatter;
        var keys = new[] { header["input"]?["default"], header["input"]?["rules"], header["sample"] }
            .Select(block => block?.Entry(old)?.KeySpan)
            .Concat(
                (header["input"]?["schema"]?["required"]?.Items ?? [])
                    .Where(item => item.Text == old)
                    .Select(item => (Span?)item.Span)
            )
            .Concat(prompt.Document.Inputs.Where(input => input.Name == old).Select(input => (Span?)input.Span));
        foreach (
            var span in keys.OfType<Span>()
                .Select(key => key.Find(old))
                .Concat(prompt.InputUses.Where(use => use.Input == old).Select(use => use.Span))
        )
            plan.Changes.Add(TextEdit.Replace(span, name));
    }

    private static TextEdit Bridge(IncludeUse use, string argument, string value) =>
        use.From.Document.Syntax switch
        {
            "scriban" => TextEdit.Insert(use.From.File, use.Node.ArgumentsEnd, $" {argument}: {value}"),
            "handlebars" => TextEdit.Insert(use.From.File, use.Node.ArgumentsEnd, $" {argument}={value}"),
            _ => throw RenamePlan.Refuse(
                $"'{use.From.File.Path}' shares the input with '{use.Target.File.Path}', and a Jinja include takes no arguments. Rename it in both files by hand."
            ),
        };
}
