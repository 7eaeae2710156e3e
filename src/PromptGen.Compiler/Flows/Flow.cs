using System.Text.RegularExpressions;
using PromptGen.Compiler.Bound;

namespace PromptGen.Compiler.Flows;

/// <summary>How a value depends on a part of an input.</summary>
internal enum Bearing
{
    /// <summary>It is that part or holds it as items, so a member of the one is a member of the other.</summary>
    Itself,

    /// <summary>It may hold any of that part's text.</summary>
    Text,

    /// <summary>That part only has a say in it, as in a count or a choice.</summary>
    Influence,
}

/// <summary>A part of an input that a value depends on.</summary>
/// <param name="Input">The input.</param>
/// <param name="Path">Its members with dots between them, where a list stands for each of its items. Empty for the whole.</param>
/// <param name="Bearing">How it depends on it.</param>
internal sealed record Origin(Symbol Input, string Path, Bearing Bearing)
{
    private const int DeepestPath = 6;

    // A loop can follow a member that has its owner's type without end.
    public Origin Member(string name) =>
        Bearing != Bearing.Itself ? this
        : name.Contains('.') || Path.Count(next => next == '.') >= DeepestPath ? this with { Bearing = Bearing.Text }
        : this with { Path = Path.Length == 0 ? name : $"{Path}.{name}" };
}

/// <summary>All that a value may come from, on any path through the template.</summary>
/// <param name="Origins">The parts of inputs.</param>
/// <param name="Markup">The template's own texts with tags or fences that it may hold.</param>
/// <param name="Clock">A function that gives another result each time, if it depends on one.</param>
internal sealed record Flow(HashSet<Origin> Origins, HashSet<string> Markup, string? Clock)
{
    private static readonly Regex MarkupStart = new("""<(?:[\p{L}_/]|$)|```|~~~|\w=["']""");

    private static readonly Regex WholeMarkup = new(@"</?[\p{L}_]|```|~~~");

    public static readonly Flow None = new([], [], null);

    /// <summary>The same where only the text may be left of it.</summary>
    public Flow Derived =>
        With(origin => origin.Bearing == Bearing.Itself ? origin with { Bearing = Bearing.Text } : origin);

    /// <summary>The same where none of its text is left.</summary>
    public Flow Influence => With(origin => new Origin(origin.Input, "", Bearing.Influence)).WithoutMarkup;

    public Flow WithoutMarkup => Markup.Count == 0 ? this : this with { Markup = [] };

    /// <summary>The same without lone brackets. Put among another text's characters, those would make tags of it.</summary>
    public Flow WithWholeMarkup => this with { Markup = [.. Markup.Where(text => WholeMarkup.IsMatch(text))] };

    public static Flow OfInput(Symbol input) => None with { Origins = [new Origin(input, "", Bearing.Itself)] };

    public static Flow OfText(string text) => MarkupStart.IsMatch(text) ? None with { Markup = [text] } : None;

    public static Flow Join(IEnumerable<Flow> flows) => flows.Aggregate(None, (all, next) => all + next);

    public static Flow operator +(Flow one, Flow other) =>
        one.Covers(other)
            ? one
            : new([.. one.Origins, .. other.Origins], [.. one.Markup, .. other.Markup], one.Clock ?? other.Clock);

    public bool Covers(Flow other) =>
        Origins.IsSupersetOf(other.Origins)
        && Markup.IsSupersetOf(other.Markup)
        && (Clock is not null || other.Clock is null);

    public Flow Member(string name) => With(origin => origin.Member(name));

    private Flow With(Func<Origin, Origin> change) =>
        Origins.Count == 0 ? this : this with { Origins = [.. Origins.Select(change)] };
}
