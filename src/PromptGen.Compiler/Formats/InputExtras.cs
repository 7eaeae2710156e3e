using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Reading;

namespace PromptGen.Compiler.Formats;

/// <summary>Gives the entries of <c>input.default</c>, <c>input.rules</c> and <c>input.vary</c> to the inputs that they name.</summary>
internal static class InputExtras
{
    public static void AttachDefaults(PromptDocument document, DataEntry? block)
    {
        foreach (var entry in EntriesOf(block))
            Change(document, entry.Key, entry, input => input with { Default = entry.Value, IsOptional = true });
    }

    public static void AttachRules(PromptDocument document, DataEntry? block)
    {
        foreach (var entry in EntriesOf(block))
        {
            var name = document.DeclarationOf(entry.Key)?.Name ?? MemberPath.InputOf(entry.Key);
            if (name == entry.Key)
                Change(document, name, entry, input => input with { Rules = entry });
            else
                Change(document, name, entry, input => input with { MemberRules = [.. input.MemberRules, entry] });
        }
    }

    public static void AttachVariants(PromptDocument document, DataEntry? block)
    {
        foreach (var entry in EntriesOf(block))
            Change(document, entry.Key, entry, input => input with { Vary = entry, IsOptional = true });
    }

    private static IReadOnlyList<DataEntry> EntriesOf(DataEntry? block) =>
        block is { Value: not DataMap and { IsNull: false } }
            ? throw new ProblemException(
                Problems.FrontMatter(
                    block.Value.Span,
                    $"'{block.Key}' must map the names of inputs to values, and holds {block.Value.Describe()}."
                )
            )
            : block?.Value.Entries ?? [];

    private static void Change(
        PromptDocument document,
        string name,
        DataEntry entry,
        Func<InputDeclaration, InputDeclaration> change
    )
    {
        var list = document.Inputs.Exists(input => input.Name == name) ? document.Inputs : document.Extras;
        if (!list.Exists(input => input.Name == name))
            list.Add(new InputDeclaration(name, name == entry.Key ? entry.KeySpan : entry.KeySpan.Find(name), null));

        var at = list.FindIndex(input => input.Name == name);
        list[at] = change(list[at]);
    }
}
