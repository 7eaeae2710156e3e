using System.Text.RegularExpressions;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Editing;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Semantics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Loading.Files;

namespace PromptGen.Tool.Renaming;

/// <summary>Plans the rename of an input. Includes are given an argument that bridges the two names, so no other prompt's inputs change.</summary>
internal static class InputRenamer
{
    public static void Plan(RenamePlan plan, string id, string old, string name)
    {
        if (!Regex.IsMatch(name, $@"^{TagScanner.Identifier}\z") || name == old)
            throw new ToolException(
                ExitCode.Usage,
                $"'{name}' is not a new name for an input. Use letters, digits and '_', and start with a letter."
            );

        var all = SameFiles(plan, plan.Find(id) is { Count: > 0 } found ? found : throw plan.NotFound(id));
        if (all.SelectMany(prompt => prompt.Problems).FirstOrDefault(problem => problem.Rule.IsError) is { } error)
            throw RenamePlan.Refuse($"Mend this error first, so that every use of the name can be found: {error}");

        var inputs = all.SelectMany(prompt => prompt.Inputs).Where(input => !input.IsSpecial).ToList();
        old = (inputs.Find(input => input.Name == old) ?? inputs.Find(input => input.Parameter == old))?.Name
            ?? throw RenamePlan.Refuse(
                $"'{id}' has no input '{old}'. It has {(inputs.Count == 0 ? "none" : Compiler.Diagnostics.Problems.List(inputs.Select(input => input.Name).Distinct()))}."
            );
        var names = NameComparer(all);
        bool HasNewName(PromptInput input) => input.Parameter == Names.Camel(name) || names.Equals(input.Name, name);
        if (inputs.Find(input => input.Name != old && HasNewName(input)) is { } taken)
            throw RenamePlan.Refuse($"'{id}' already has an input '{taken.Name}'.");

        var prompts = all.FindAll(prompt => prompt.Inputs.Any(input => input.Name == old));
        plan.Input = ([.. prompts.Select(prompt => prompt.Path.Path)], old, name);
        foreach (var prompt in prompts)
            RenameWithin(plan, prompt, old, name);

        var bridges = UpdateIncludes(plan, plan.Input.Value.Files, old, name);
        plan.RefuseEditsOutside(plan.Input.Value.Files);
        TestFollower.RenameKeys(plan, plan.Input.Value.Files, old, name);
        var after = plan.After();
        foreach (var prompt in prompts)
        {
            var uses = OwnUses(prompt, old) + bridges.Count(bridge => bridge.File == prompt.Path.Path);
            CheckResult(after.AsBuilt(prompt.Path), old, name, uses);
        }
    }

    private static StringComparer NameComparer(params IEnumerable<CompiledPrompt> prompts) =>
        Dialect.NameComparer(
            prompts
                .SelectMany(prompt => prompt.Includes.Select(use => use.Target).Append(prompt.Source))
                .Select(file => file.Document.Dialect)
        );

    /// <returns>The places where an include was given an argument.</returns>
    private static HashSet<(string File, int At)> UpdateIncludes(
        RenamePlan plan,
        HashSet<string> files,
        string old,
        string name
    )
    {
        var bridges = new HashSet<(string File, int At)>();
        foreach (var use in plan.Files.SelectMany(file => file.Includes))
        {
            var (isFrom, isTarget) = (files.Contains(use.From.File.Path), files.Contains(use.Target.File.Path));

            // An include takes whatever its includer has by the name of one of its inputs, even of an optional one.
            if (isFrom && use.Inherits(name) && !use.NameComparer.Equals(name, old))
                throw RenamePlan.Refuse(
                    $"'{use.Target.File.Path}' would take '{name}' from '{use.From.File.Path}', which it does not now. Choose another name."
                );

            if (
                isTarget
                && use.Node.Arguments.FirstOrDefault(argument => use.NameComparer.Equals(argument.Name, old))
                    is { } passed
            )
            {
                if (passed.NameSpan.Length == 0)
                    throw RenamePlan.Refuse(
                        $"'{use.From.File.Path}' passes '{old}' by the included file's name alone. Add 'as {old}' to that include first."
                    );

                plan.Changes.Add(TextEdit.Replace(passed.NameSpan, name));
            }
            else if (isFrom != isTarget && use.Inherits(old))
            {
                plan.Changes.Add(Bridge(use, isTarget ? name : old, isFrom ? name : old));
                bridges.Add((use.From.File.Path, use.Node.ArgumentsEnd));
            }
        }

        return bridges;
    }

    /// <summary>The prompts at some paths, and those that links make of the same files, whose callers must change too.</summary>
    private static List<CompiledPrompt> SameFiles(RenamePlan plan, IEnumerable<PromptPath> paths)
    {
        string FileOf(PromptPath path) => Links.RealPath(plan.FullPath(path.Path));

        var files = paths.Select(FileOf).ToHashSet(PathRules.Current.Comparer);
        return [.. plan.Files.Where(prompt => files.Contains(FileOf(prompt.Path)))];
    }

    /// <summary>Checks that every place that was given the new name means the input by it.</summary>
    private static void CheckResult(CompiledPrompt result, string old, string name, int uses)
    {
        if (result.Problems.FirstOrDefault(problem => problem.Rule.IsError) is { } error)
            throw RenamePlan.Refuse($"The result would not build: {error}");

        var model = new SemanticModel(result);
        var names = NameComparer(result);
        var stale = result.Inputs.FirstOrDefault(input => input.Name != name && names.Equals(input.Name, old));
        if (model.Input(stale?.Name ?? old) is { } left)
            throw RenamePlan.Refuse(
                $"'{model.UsesOf(left).First().File.Path}' would still read '{old}' from the inputs of '{result.Path.Path}'. Pass it as an argument first."
            );
        if (OwnUses(result, name) < uses)
            throw RenamePlan.Refuse(
                $"In '{result.Path.Path}', '{name}' has a meaning of its own, and would not stand for the input. Choose another name."
            );
    }

    private static int OwnUses(CompiledPrompt prompt, string input)
    {
        var model = new SemanticModel(prompt);
        return model.Input(input) is { } symbol
            ? model.UsesOf(symbol).Count(use => use.File.Host == prompt.Source.File)
            : 0;
    }

    private static void RenameWithin(RenamePlan plan, CompiledPrompt prompt, string old, string name)
    {
        if (prompt.WholeUse is { } whole)
            throw RenamePlan.Refuse(
                $"'{whole.File.Path}' uses all inputs as one object, with their names as its keys, so a new name could change the text. Rename it by hand."
            );

        var model = new SemanticModel(prompt);
        var locals = model.Symbols.Where(symbol =>
            symbol.Kind is SymbolKind.Variable or SymbolKind.Function
            && symbol.Definition?.File.Host == prompt.Source.File
        );
        var names = Dialect.NameComparer(prompt.Document.Dialect);
        if (
            locals.FirstOrDefault(local => names.Equals(local.Name, name) || names.Equals(local.Name, old)) is { } clash
        )
        {
            var kind = clash.Kind == SymbolKind.Function ? "function" : "variable";
            throw RenamePlan.Refuse(
                $"'{prompt.Path.Path}' also has a {kind} called '{clash.Name}'. Rename that {kind} first."
            );
        }

        // An include keeps its own name for the input, and is given an argument instead.
        var included = prompt
            .Includes.Select(use => use.Target.File)
            .Where(file => file != prompt.Source.File)
            .ToHashSet();
        foreach (var span in model.UsesOf(model.Input(old)!).Where(span => !included.Contains(span.File.Host)))
            plan.Changes.Add(TextEdit.Replace(span, name));
    }

    private static TextEdit Bridge(IncludeUse use, string argument, string value) =>
        use.From.Document.Dialect.IncludeArgument(argument, value) is { } text
            ? TextEdit.Insert(use.From.Body.File, use.Node.ArgumentsEnd, text)
            : throw RenamePlan.Refuse(
                $"'{use.From.File.Path}' shares the input with '{use.Target.File.Path}', and an include in the {use.From.Document.Dialect.Name} syntax takes no arguments. Rename it in both files by hand."
            );
}
