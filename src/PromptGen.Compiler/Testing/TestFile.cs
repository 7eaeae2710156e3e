using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Testing;

/// <summary>A test file as it is written, not yet held to its prompt.</summary>
/// <param name="Source">The file.</param>
/// <param name="PromptId">The prompt or route beside it.</param>
/// <param name="Cases">Its cases, in order.</param>
/// <param name="Problems">What is wrong outside any case.</param>
internal sealed record TestFile(
    SourceFile Source,
    string PromptId,
    IReadOnlyList<TestCase> Cases,
    IReadOnlyList<Problem> Problems
)
{
    /// <summary>What is wrong with a prompt's second test file: both would have one recording.</summary>
    public Problem AsSurplus() =>
        new(Rule.BadTest, Source.Start, $"'{PromptId}' has another test file. Keep its cases in one.");

    /// <summary>Where the replies recorded for a prompt's test file are, under its root.</summary>
    public static string RecordingPath(string promptId) => promptId + ".recording.jsonl";

    /// <summary>Where a recording of format 1 is.</summary>
    public static string FirstRecordingPath(string promptId) => promptId + ".recording.json";
}

/// <param name="Name">Unique within its file.</param>
/// <param name="Span">Where its name, or else the case, starts.</param>
internal sealed record TestCase(string Name, Span Span)
{
    public DataMap Input { get; init; } = [];

    /// <summary>About the text of the rendered messages.</summary>
    public IReadOnlyList<Check> Sends { get; init; } = [];

    /// <summary>A canned reply: text, or a mapping or list that stands for its JSON.</summary>
    public DataNode? Reply { get; init; }

    public IReadOnlyList<Expectation> Expect { get; init; } = [];

    /// <summary>With any of these, the case cannot be run.</summary>
    public IReadOnlyList<Problem> Problems { get; init; } = [];

    /// <summary>The path of the file that gives it a row for each record, from the test file's folder.</summary>
    public DataNode? Data { get; init; }

    public double? PassRate { get; init; }

    /// <summary>What each tool returns.</summary>
    public DataMap Tools { get; init; } = [];

    /// <summary>Null if the model may call what it likes.</summary>
    public ExpectedCalls? Calls { get; init; }

    public string? ReplyText => Reply is null ? null : Reply.Text ?? Reply.ToString();

    public bool NeedsReply => Expect.Count > 0 || Calls is not null;

    public bool IsJudged => Expect.Any(one => one.Checks.Any(check => check.Kind == CheckKind.Judge));

    /// <summary>What the reply and the calls are compared with, but for patterns.</summary>
    public IEnumerable<DataNode> ValuesAboutReply =>
        ValuesOf(Expect.SelectMany(one => one.Checks)).Concat(Calls?.Each.Select(call => call.Value) ?? []);

    /// <summary>All that may refer to a column.</summary>
    public IEnumerable<DataNode> ValuesWithColumns =>
        [
            .. Input.Concat(Tools).Select(entry => entry.Value),
            Reply ?? DataScalar.Null,
            .. ValuesOf(Sends),
            .. ValuesAboutReply,
        ];

    private static IEnumerable<DataNode> ValuesOf(IEnumerable<Check> checks) =>
        checks.Where(check => check.Kind != CheckKind.Matches).Select(check => check.Value);
}

/// <param name="Span">Where they are written.</param>
/// <param name="Each">A tool's name, and those of its arguments that matter.</param>
internal sealed record ExpectedCalls(Span Span, IReadOnlyList<DataEntry> Each);

/// <summary>The checks of one place in the reply.</summary>
/// <param name="Path">As it is written.</param>
/// <param name="Span">Where it is written.</param>
/// <param name="Steps">None for the whole reply.</param>
/// <param name="Checks">At least one.</param>
internal sealed record Expectation(string Path, Span Span, IReadOnlyList<PathStep> Steps, IReadOnlyList<Check> Checks);

/// <summary>A member's name or, without one, a list's index.</summary>
internal readonly record struct PathStep(string? Name, int Index);

internal enum CheckKind
{
    Equals,
    Contains,
    NotContains,
    Matches,
    OneOf,
    Min,
    Max,
    MaxTokens,
    Judge,
}

/// <param name="Kind">What it asks.</param>
/// <param name="Span">Its key, or for a bare value, that.</param>
/// <param name="Value">What it compares with. A list given to <c>contains</c> or <c>not_contains</c> is one check for each item.</param>
internal sealed record Check(CheckKind Kind, Span Span, DataNode Value);
