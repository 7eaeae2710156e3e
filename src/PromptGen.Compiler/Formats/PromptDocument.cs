using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Formats;

/// <summary>What a file says outside its template, in one form for every format.</summary>
internal sealed class PromptDocument(SourceFile file)
{
    public SourceFile File { get; } = file;

    public PromptPath Path { get; } = new(file.Path);

    public required FileFormat Format { get; set; }

    public Dialect Dialect { get; set; } = PlainDialect.Instance;

    /// <summary>Whether <see cref="Dialect"/> is that of a file which includes this one.</summary>
    public bool InheritsSyntax { get; set; }

    public Span Body { get; set; } = file.Start;

    /// <summary>The text between the <c>---</c> lines, if the file has them.</summary>
    public Span? Header { get; set; }

    public bool HasTomlHeader { get; set; }

    public DataMap FrontMatter { get; set; } = [];

    public List<InputDeclaration> Inputs { get; } = [];

    /// <summary>Defaults and rules for inputs that are not declared, and so must be inferred.</summary>
    public List<InputDeclaration> Extras { get; } = [];

    /// <summary><c>input.budget</c>, not yet checked.</summary>
    public DataEntry? Budget { get; set; }

    /// <summary>The steps of the budget. One may stand without a list around it.</summary>
    public IReadOnlyList<DataNode> ShrinkSteps =>
        Budget?.Value[BudgetDescriptor.ShrinkKey] switch
        {
            null => [],
            DataList steps => steps.Items,
            var only => [only],
        };

    public PromptType? Output { get; set; }

    /// <summary><c>output.rules</c>, not yet checked.</summary>
    public DataEntry? ReplyRules { get; set; }

    /// <summary>Each value of those rules that names an input, or a member of one.</summary>
    public IEnumerable<DataNode> RuleSources =>
        (ReplyRules?.Value.Entries ?? [])
            .SelectMany(rule => new[] { rule.Value[ReplyRule.OneOfKey], rule.Value[ReplyRule.QuotesKey] })
            .OfType<DataNode>()
            .Where(source => source.Text is not null);

    public Span OutputSpan { get; set; } = file.Start;

    /// <summary>Model settings under their native keys, not yet checked.</summary>
    public DataMap Settings { get; set; } = [];

    public DataMap Metadata { get; } = [];

    /// <summary>Each tool's <c>name</c>, and for an inline one its <c>description</c> and JSON <c>schema</c>.</summary>
    public List<DataMap> Tools { get; } = [];

    /// <summary>Whether the template's call and result lines count. Version 0.1.0 sent them as text, so a file must ask.</summary>
    public bool HasToolCalls { get; set; }

    public string? Description { get; set; }

    public string? Version { get; set; }

    public string? Deprecated { get; set; }

    public DataMap Sample { get; set; } = [];

    public HashSet<string> Ignored { get; } = new(StringComparer.OrdinalIgnoreCase);

    public List<Problem> Problems { get; } = [];

    public InputDeclaration? DeclarationOf(string name) =>
        Inputs.Find(input => input.Name == name) ?? Extras.Find(input => input.Name == name);

    /// <summary>Each place outside the template that names an input.</summary>
    public IEnumerable<Span> MentionsOf(string name)
    {
        var block = FrontMatter[FrontMatterKeys.Input];
        var keys = new[] { block?["default"], block?["rules"], block?["vary"], FrontMatter[FrontMatterKeys.Sample] }
            .Select(map => map?.Entry(name))
            .OfType<DataEntry>();
        var members = (DeclarationOf(name)?.MemberRules ?? []).Select(entry => entry.KeySpan);
        var steps = ShrinkSteps.Select(step => step[ShrinkStep.InputKey] ?? step).Where(input => input.Text == name);
        var required = (block?["schema"]?["required"]?.Items ?? []).Where(item => item.Text == name);
        return Inputs
            .Where(input => input.Name == name)
            .Select(input => input.Span)
            .Concat(keys.Select(entry => entry.KeySpan))
            .Concat(members)
            .Concat(
                required
                    .Concat(steps)
                    .Concat(RuleSources.Where(source => MemberPath.InputOf(source.Text!) == name))
                    .Select(item => item.Span)
            )
            .Select(span => span.Find(name));
    }

    /// <inheritdoc cref="ProblemListExtensions.Try(List{Problem}, Action)"/>
    public void Try(Action step) => Problems.Try(step);
}
