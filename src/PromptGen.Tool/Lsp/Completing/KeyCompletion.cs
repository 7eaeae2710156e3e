using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Declarations;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Text;
using PromptGen.Tool.Lsp.Files;
using PromptGen.Tool.Lsp.Protocol;

namespace PromptGen.Tool.Lsp.Completing;

/// <summary>The keys of YAML front matter, in PromptGen's own format and in Dotprompt. The other formats have keys of their own.</summary>
internal static class KeyCompletion
{
    private static readonly Regex KeyStart = new(@"\A(?<indent> *)(?<word>\w*)\z");

    private static readonly string[] DotpromptKeys =
    [
        "model",
        FrontMatterKeys.Description,
        FrontMatterKeys.Config,
        FrontMatterKeys.Input,
        FrontMatterKeys.Output,
        FrontMatterKeys.Tools,
    ];

    private static IEnumerable<string> Settings => ModelSettings.All.Select(setting => setting.Spellings[0]);

    public static Offer? Find(EditedFile file, int offset, CancellationToken cancellation)
    {
        var source = file.Source;
        var line = source.Between(source.LineStart(offset), offset);
        var key = KeyStart.Match(line.Text);
        if (!key.Success)
            return null;

        // Until its first key has a colon, front matter reads as a Markdown rule.
        var hasColon = source.Between(offset, source.LineEnd(offset)).Text.Contains(':');
        var draft = Drafts.Inserting(source, offset, Drafts.Filler + (hasColon ? "" : ": "));
        var document = file.Root.ParseDraft(draft, cancellation).Document;
        if (
            document is not { Header: { } header, HasTomlHeader: false }
            || offset < header.Start
            || offset >= header.End
        )
            return null;

        var parents = ParentsOf(source.Between(header.Start, line.Start), key.Groups["indent"].Length);
        var siblings = parents.Aggregate<string, DataNode?>(document.FrontMatter, (map, parent) => map?[parent]);
        return new Offer(
            line.At(key.Groups["word"]),
            KeysBelow(parents, document.Format)
                .Where(name => siblings?.Entry(name) is null)
                .Select(name => new CompletionItem(name, CompletionKind.Property))
        );
    }

    private static IEnumerable<string> KeysBelow(List<string> parents, FileFormat format) =>
        parents switch
        {
            _ when format != NativeFormat.Instance && format != DotpromptFormat.Instance => [],
            [] when format == DotpromptFormat.Instance => DotpromptKeys,
            [] => FrontMatterKeys.Effective.Append(FrontMatterKeys.Sample).Concat(Settings),
            [FrontMatterKeys.Config] or [FrontMatterKeys.Environments, _] => Settings.Append(SettingsReader.CacheKey),
            [FrontMatterKeys.Input] => ["schema", "default", "rules", BudgetDescriptor.Key, "vary"],
            [FrontMatterKeys.Input, "rules", _] => RulesReader.Keys,
            [FrontMatterKeys.Input, BudgetDescriptor.Key] => BudgetBinder.Keys,
            [FrontMatterKeys.Input, BudgetDescriptor.Key, BudgetDescriptor.ShrinkKey, ..] => BudgetBinder.StepKeys,
            [FrontMatterKeys.Output] => ["schema", "format", "rules"],
            [FrontMatterKeys.Output, "rules", _] => ReplyRulesBinder.Keys,
            _ => [],
        };

    /// <summary>The keys that a line of some indent stands below, outermost first.</summary>
    private static List<string> ParentsOf(Span above, int indent)
    {
        var parents = new List<string>();
        foreach (var line in Enumerable.Reverse(above.Text.Split('\n')))
        {
            var content = line.TrimStart(' ');
            if (content is "" or ['#', ..] || line.Length - content.Length >= indent)
                continue;

            indent = line.Length - content.Length;
            parents.Insert(0, content.Split(':')[0]);
        }

        return parents;
    }
}
