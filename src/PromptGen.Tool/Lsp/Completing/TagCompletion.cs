using System.Text.RegularExpressions;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;
using PromptGen.Compiler.Units;
using PromptGen.Tool.Lsp.Features;
using PromptGen.Tool.Lsp.Files;
using PromptGen.Tool.Lsp.Protocol;

namespace PromptGen.Tool.Lsp.Completing;

/// <summary>Chooses what to offer within a tag, by the text before the cursor.</summary>
internal sealed class TagCompletion(EditedFile file, CheckedUnit own, OpenTag tag, CancellationToken cancellation)
{
    private const string ValuePath = @"(?<path>[\w$]+(?:\??\.\w+|\.?\[[^\]]*\])*)";

    private static readonly Regex Include = new(
        """(?:\b(?:include|render)\s*\(?\s*["']|\A\{\{~?#?>\s*["']?)(?<word>[^"'\s]*)\z"""
    );
    private static readonly Regex Case = new("""(?:\bwhen\s+["']|\A\{case +)(?<word>[^"']*)\z""");
    private static readonly Regex Switch = new(
        $@"(?:\{{[{{%][-~]?\s*case|\{{switch)\s+{ValuePath}",
        RegexOptions.RightToLeft
    );
    private static readonly Regex Compared = new($"""{ValuePath}\s*(?:[=!]=|\s)\s*["'](?<word>[^"']*)\z""");
    private static readonly Regex Filter = new(@"(?<!\|)\|\s*(?<word>[\w.]*)\z");
    private static readonly Regex Outer = new(@"(?:@root\.|\A\{\{\s*\$(?=\w*\z))(?<word>\w*)\z");
    private static readonly Regex Member = new($@"{ValuePath}\??\.(?<word>\w*)\z");
    private static readonly Regex Name = new(@"(?<![\w./@])(?<word>\w*)\z");

    private CheckedUnit Draft => field ??= Drafts.Check(file, own, tag, cancellation);

    private VisibleNames Names => field ??= new(file, Draft, tag.Typed.End);

    private IEnumerable<CompletionItem> Functions =>
        Draft.Prompt.Document.Dialect.Functions.All.Select(function => new CompletionItem(
            function.Name,
            CompletionKind.Function,
            Labels.Of(function)
        ));

    public Offer? Find() =>
        When(Include, _ => Includes())
        ?? When(Case, _ => ValuesOf(Switch.Match(file.Source.Text, tag.Typed.Start)))
        ?? (tag.OpenQuote is null ? OutsideQuotes() : When(Compared, ValuesOf));

    private static IEnumerable<CompletionItem> Items(IEnumerable<VisibleName> names, CompletionKind kind) =>
        names.Select(one => new CompletionItem(
            one.Name,
            kind,
            one.Type is null ? null : Labels.Of(one.Type),
            one.Description
        ));

    private Offer? OutsideQuotes() =>
        When(Filter, _ => Functions)
        ?? When(Outer, _ => Items(Names.Inputs, CompletionKind.Variable))
        ?? When(Member, match => MembersOf(match.Groups["path"].Value))
        ?? When(Name, _ => Items(Names.All, CompletionKind.Variable).Concat(Functions));

    private Offer? When(Regex pattern, Func<Match, IEnumerable<CompletionItem>> items)
    {
        var match = pattern.Match(tag.Typed.Text);
        return match.Success ? new Offer(tag.Typed.At(match.Groups["word"]), items(match)) : null;
    }

    /// <summary>The members of a value or, where there is no such value, the functions of a module such as <c>string</c>.</summary>
    private IEnumerable<CompletionItem> MembersOf(string path) =>
        Names.TypeOf(path) is RecordType record
            ? Items(VisibleNames.MembersOf(record), CompletionKind.Field)
            : Functions
                .Where(function => function.Label.StartsWith(path + ".", StringComparison.Ordinal))
                .Select(function => function with { Label = function.Label[(path.Length + 1)..] });

    private IEnumerable<CompletionItem> ValuesOf(Match subject) =>
        Names.TypeOf(subject.Groups["path"].Value) is EnumType choice
            ? choice
                .Shape.Values.Where(value => !value.Text.Contains(Drafts.Filler, StringComparison.Ordinal))
                .Select(value => new CompletionItem(value.Text, CompletionKind.EnumMember))
            : [];

    private IEnumerable<CompletionItem> Includes() =>
        file
            .Root.Files.Templates.Where(target => target.File != file.Source)
            .Select(target => new CompletionItem(
                IncludeName(target.Document.Path),
                CompletionKind.File,
                target.File.Path,
                target.Document.Description
            ));

    /// <summary>The shortest spelling that leads to this file, and not to another of a like name.</summary>
    private string IncludeName(PromptPath target)
    {
        var from = own.Prompt.Path;
        var folder = target.Directory.StartsWith(from.Directory, StringComparison.Ordinal)
            ? target.Directory[from.Directory.Length..]
            : target.Directory;
        string[] spellings = [folder + target.Stem.TrimStart('_'), folder + target.Path[target.Directory.Length..]];
        string? Resolve(string name) =>
            PromptUnit.Candidates(from.Path, name).FirstOrDefault(path => file.Root.Files.FindPrompt(path) is not null);

        return Array.Find(spellings, name => Resolve(name) == target.Path) ?? "/" + target.Path;
    }
}
