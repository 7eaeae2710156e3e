using System.Text.RegularExpressions;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;
using PromptGen.Tool.Lsp.Files;

namespace PromptGen.Tool.Lsp.Completing;

internal sealed record VisibleName(string Name, PromptType? Type, string? Description);

/// <summary>The values that a tag can name.</summary>
internal sealed class VisibleNames
{
    private static readonly Regex Step = new(@"\[[^\]]*\]|[\w$]+");

    private readonly CheckedUnit _draft;
    private readonly PromptType? _context;

    /// <param name="file">The file being typed in.</param>
    /// <param name="draft">Its text, finished so that it parses.</param>
    /// <param name="offset">Where the cursor is.</param>
    public VisibleNames(EditedFile file, CheckedUnit draft, int offset)
    {
        _draft = draft;
        var earlier = draft.Prompt.Source.Nodes.Descendants().Where(node => StartOf(node) <= offset).ToList();
        var around = earlier.FindAll(node => Holds(node, earlier[^1]));
        around.Reverse();
        _context = around.OfType<ForNode>().Select(ContextOf).FirstOrDefault(type => type is not null);

        var variables = around.SelectMany(BroughtInBy).Concat(earlier.SelectMany(AssignedBy)).Select(Variable);
        var seesInputs = _context is null || draft.Prompt.Document.Dialect.LooksOutward;
        Inputs = [.. Offerable(InputsOf(file, draft.Prompt))];
        All = [.. Offerable(variables.Concat(MembersOf(_context)).Concat(seesInputs ? Inputs : []))];
    }

    /// <summary>Nearest first, and each name once.</summary>
    public IReadOnlyList<VisibleName> All { get; }

    public IReadOnlyList<VisibleName> Inputs { get; }

    public static IEnumerable<VisibleName> MembersOf(PromptType? type) =>
        type is RecordType { Shape: var shape }
            ? Offerable(
                shape
                    .Fields.Concat(shape.Variants.SelectMany(variant => variant.Shape.Fields))
                    .Select(member => new VisibleName(member.Name, member.Type, member.Type.Description))
            )
            : [];

    /// <summary>The type of a path such as <c>order.lines[0].item</c>, or null if it is not known.</summary>
    public PromptType? TypeOf(string path)
    {
        if (Step.Matches(path).Select(step => step.Value).ToArray() is not [var first, .. var rest])
            return null;

        var names = Dialect.NameComparer(_draft.Prompt.Document.Dialect);
        var start = first == "this" ? _context : All.FirstOrDefault(one => names.Equals(one.Name, first))?.Type;
        return rest.Aggregate(start, TypeOfStep);
    }

    private static PromptType? TypeOfStep(PromptType? owner, string step) =>
        owner switch
        {
            RecordType record => record.Shape.Find(step)?.Type,
            ListType list when step[0] == '[' => list.Item,
            MapType map => map.Value,
            _ => null,
        };

    private static IEnumerable<VisibleName> Offerable(IEnumerable<VisibleName> names) =>
        names.Where(one => !one.Name.Contains(Drafts.Filler, StringComparison.Ordinal)).DistinctBy(one => one.Name);

    /// <summary>A partial also sees its includers' inputs, whose types are better than those that it would infer.</summary>
    private static IEnumerable<VisibleName> InputsOf(EditedFile file, CompiledPrompt prompt)
    {
        var inherits = prompt.Path.Role == FileRole.Partial && prompt.Inputs.All(input => input.IsUndeclared);
        var inherited = inherits
            ? file.Includers.SelectMany(unit => unit.Prompt.Inputs).Where(input => !input.IsUndeclared)
            : [];

        // A plain key becomes an input only once the body uses it.
        var unusedKeys = prompt
            .Document.Inputs.Where(key =>
                key.IsPlain && !FrontMatterKeys.IsKnown(key.Name) && !ModelSettings.IsSetting(key.Name)
            )
            .Select(key => new VisibleName(key.Name, PromptType.String, key.Description));
        return inherited.Concat(prompt.Inputs).SelectMany(NamesOf).Concat(unusedKeys);
    }

    private static IEnumerable<VisibleName> NamesOf(PromptInput input) =>
        input.Name == SpecialInput.Whole ? MembersOf(input.Type)
        : input.IsSpecial ? []
        : [new VisibleName(input.Name, input.Type, input.Description)];

    private static int StartOf(Node node) => node.Span.File is null ? int.MaxValue : node.Span.InHost.Start;

    private static bool Holds(Node block, Node inner) =>
        ((block as ForNode)?.Body ?? (block as FunctionNode)?.Body ?? [])
            .Descendants()
            .Any(node => ReferenceEquals(node, inner));

    private static IEnumerable<Declaration> BroughtInBy(Node block) =>
        (block as ForNode)?.Names ?? (block as FunctionNode)?.Parameters ?? [];

    private static IEnumerable<Declaration> AssignedBy(Node node) =>
        ((node as AssignNode)?.Target ?? (node as CaptureNode)?.Target) is { Span.Length: > 0 } target ? [target] : [];

    private VisibleName Variable(Declaration name) => new(name.Name, TypeAtEndOf(name.Span), null);

    /// <summary>What a Handlebars block makes the context, or null if it leaves that as it is.</summary>
    private PromptType? ContextOf(ForNode block) =>
        (block.Style, TypeAtEndOf(block.Source.Span)) switch
        {
            (LoopStyle.Named, _) or (LoopStyle.Section, ScalarType) => null,
            (LoopStyle.Each or LoopStyle.Section, ListType list) => list.Item,
            (LoopStyle.Each, MapType map) => map.Value,
            (LoopStyle.With or LoopStyle.Section, { } type) => type,
            _ => PromptType.Any,
        };

    private PromptType? TypeAtEndOf(Span span) =>
        span.Length == 0 ? null : _draft.Model.At(span.File.Host, span.InHost.End - 1)?.Type;
}
