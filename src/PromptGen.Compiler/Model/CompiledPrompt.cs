using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Model;

/// <summary>The checked model of one prompt. With errors it is a skeleton: its signature is the best guess, and it must not be rendered.</summary>
internal sealed record CompiledPrompt
{
    public required ParsedPrompt Source { get; init; }

    /// <summary>In parameter order.</summary>
    public required IReadOnlyList<PromptInput> Inputs { get; init; }

    public required IReadOnlyList<BoundStatement> Body { get; init; }

    public required MessageFormat Format { get; init; }

    public BudgetDescriptor? Budget { get; init; }

    /// <summary>It is looked for only where an input is untrusted.</summary>
    public WrittenMarkup Markup { get; init; } = WrittenMarkup.None;

    /// <summary>Whether its body guards untrusted text.</summary>
    public bool IsGuarded { get; init; }

    /// <summary>Whether its body says where its stable text ends.</summary>
    public bool MarksCache { get; init; }

    public required PromptType? Output { get; init; }

    public IReadOnlyList<BoundReplyRule> ReplyRules { get; init; } = [];

    /// <summary>Settings and environments with the folder defaults merged in.</summary>
    public required DataMap Settings { get; init; }

    public required DataMap Environments { get; init; }

    /// <summary>The culture of its formats, or null for the invariant one.</summary>
    public required string? Culture { get; init; }

    public required DataMap Metadata { get; init; }

    public required IReadOnlyList<DataMap> Tools { get; init; }

    public required string Hash { get; init; }

    /// <summary>The records and enums to generate, each with its name.</summary>
    public required IReadOnlyList<PromptType> GeneratedTypes { get; init; }

    /// <summary>The type names that nothing was found for, and that were taken as <c>any</c>.</summary>
    public required IReadOnlyCollection<string> UncheckedTypes { get; init; }

    /// <summary>The tentative placeholders that are sent as text.</summary>
    public required IReadOnlyCollection<Span> Unfilled { get; init; }

    /// <summary>What each name in the template and its includes stands for.</summary>
    public required IReadOnlyList<Reference> References { get; init; }

    /// <summary>A place where the template takes all its inputs as one object, whose keys are their names.</summary>
    public required Span? WholeUse { get; init; }

    public required IReadOnlyList<IncludeUse> Includes { get; init; }

    public required IReadOnlyList<Problem> Problems { get; init; }

    public PromptDocument Document => Source.Document;

    public PromptPath Path => Document.Path;

    /// <summary>Its own file, then each file or section that it includes.</summary>
    public IEnumerable<ParsedPrompt> Files => Includes.Select(use => use.Target).Prepend(Source).Distinct();

    /// <summary>Whether a <c>number</c> that is whole must reach the template as a whole number.</summary>
    public bool TellsWholeNumbers =>
        Document.Dialect.TellsWholeNumbers
        || Includes.Any(include => include.Target.Document.Dialect.TellsWholeNumbers);

    /// <summary>Whether making it needs the library's way of counting tokens.</summary>
    public bool CountsTokens => Budget is not null || Inputs.Any(input => input.CountsTokens);

    /// <summary>The settings outside any environment, and then those in force in each.</summary>
    public IEnumerable<DataMap> SettingsInEachEnvironment =>
        Environments.Select(environment => new DataMap(Settings.Concat(environment.Value.Entries))).Prepend(Settings);

    /// <summary>Where a message about the reply's schema points.</summary>
    public Span OutputPlace => Document.OutputSpan.File is null ? Source.File.Start : Document.OutputSpan;

    public bool HasErrors => Problems.HasErrors();

    /// <summary>The model of a file of which nothing is known but what stopped its compilation.</summary>
    public static CompiledPrompt Failed(ParsedPrompt source, Problem problem) =>
        new()
        {
            Source = source,
            Inputs = [],
            Body = [],
            Format = MessageFormat.Text,
            Output = null,
            Settings = [],
            Environments = [],
            Culture = null,
            Metadata = [],
            Tools = [],
            Hash = "",
            GeneratedTypes = [],
            UncheckedTypes = [],
            Unfilled = [],
            References = [],
            WholeUse = null,
            Includes = [],
            Problems = [problem],
        };
}
