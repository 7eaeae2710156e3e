using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>One include as it was bound: what it found, and the names that it took from its includer.</summary>
internal sealed record IncludeUse(IncludeNode Node, ParsedPrompt From, ParsedPrompt Target)
{
    /// <summary>Compares the names that pass from the one file to the other.</summary>
    public StringComparer NameComparer => Dialects.Dialect.NameComparer(From.Document.Dialect, Target.Document.Dialect);

    public HashSet<string> Inherited => field ??= new(NameComparer);
}

/// <summary>The checked model of one prompt. With errors it is a skeleton: its signature is the best guess, and it must not be rendered.</summary>
internal sealed class CompiledPrompt(ParsedPrompt source)
{
    public ParsedPrompt Source { get; } = source;

    public PromptDocument Document => Source.Document;

    public PromptPath Path => Document.Path;

    /// <summary>In parameter order.</summary>
    public IReadOnlyList<PromptInput> Inputs { get; set; } = [];

    public IReadOnlyList<BoundStatement> Body { get; set; } = [];

    public MessageFormat Format { get; set; }

    public PromptType? Output { get; set; }

    /// <summary>Settings and environments with the folder defaults merged in.</summary>
    public DataMap Settings { get; set; } = [];

    public DataMap Environments { get; set; } = [];

    /// <summary>The culture of its formats, or null for the invariant one.</summary>
    public string? Culture { get; set; }

    /// <summary>The tentative placeholders that are sent as text.</summary>
    public HashSet<Span> Unfilled { get; set; } = [];

    public DataMap Metadata { get; set; } = [];

    public IReadOnlyList<DataMap> Tools { get; set; } = [];

    public string Hash { get; set; } = "";

    /// <summary>The records and enums to generate, each with its name.</summary>
    public IReadOnlyList<PromptType> GeneratedTypes { get; set; } = [];

    /// <summary>What each name in the template and its includes stands for.</summary>
    public References References { get; set; } = new();

    public IReadOnlyList<IncludeUse> Includes { get; set; } = [];

    /// <summary>Its own file, then each file or section that it includes.</summary>
    public IEnumerable<ParsedPrompt> Files => Includes.Select(use => use.Target).Prepend(Source).Distinct();

    /// <summary>The type names that nothing was found for, and that were taken as <c>any</c>.</summary>
    public IReadOnlyCollection<string> UncheckedTypes { get; set; } = [];

    public IReadOnlyList<Problem> Problems { get; set; } = [];

    /// <summary>Whether a <c>number</c> that is whole must reach the template as a whole number.</summary>
    public bool TellsWholeNumbers =>
        Document.Dialect.TellsWholeNumbers
        || Includes.Any(include => include.Target.Document.Dialect.TellsWholeNumbers);

    /// <summary>Whether making it needs the library's way of counting tokens.</summary>
    public bool CountsTokens => Inputs.Any(input => input.CountsTokens);

    public bool HasErrors => Problems.Any(problem => problem.Rule.IsError);
}
