using System.Text.Json;
using PromptGen.Parsing;
using PromptGen.Schemas;
using PromptGen.Values;

namespace PromptGen.Replies;

/// <summary>Decides which of a reply's candidates is the answer, or says why none is.</summary>
internal sealed class ReplyReader(OutputSchema schema, string reply)
{
    public const int MostCharacters = 16 * 1024 * 1024;

    /// <summary>The longest candidate that was not meant as the answer. It explains a reply that has nothing better.</summary>
    private Miss? _stray;

    /// <returns>Null, or why <paramref name="answer"/> has no value.</returns>
    public static ReplyFault? Read(OutputSchema schema, string reply, out FittingValue answer)
    {
        answer = default;
        if (reply.Length > MostCharacters)
            return new ReplyFault(PromptOutputReason.TooLong, "it is past the limit of 16,777,216 characters");

        if (ParseWhole(reply) is { } whole && schema.Check(whole, out answer) is null)
            return null;

        answer = default;
        var fault = ReplyScanner.Scan(reply, schema.TakesScalars, out var candidates)
            ?? new ReplyReader(schema, reply).Choose(candidates, out answer);
        if (fault is null || BareChoice(schema, reply) is not { } choice)
            return fault;

        answer = choice;
        return null;
    }

    /// <summary>A reply that is nothing but one of the choices, without quotes. One that is named within prose may be what the model rejects.</summary>
    private static FittingValue? BareChoice(OutputSchema schema, string reply)
    {
        var hasChoices = schema.Root is { Kind: SchemaKind.Text } and ({ Choices.Length: > 0 } or { OneOf: not null });
        if (!hasChoices || TextReply.Read(reply, out var words) is not null)
            return null;

        foreach (var word in new[] { words.Trim(), words.Trim().TrimEnd('.').Trim('*', '`', '_').TrimEnd('.') })
        {
            if (schema.Check(StandardJson.Parse(JsonPrinter.Print(word, indent: 0)), out var value) is null)
                return value;
        }

        return null;
    }

    /// <summary>A reply that is one standard object keeps the model's own spacing and escapes, which a caller can see in a <see cref="JsonElement"/>.</summary>
    private static JsonElement? ParseWhole(string reply)
    {
        // The parser lets half a character pass in a name, which then cannot be read.
        var mayHaveHalf = reply.AsSpan().Contains(@"\ud".AsSpan(), StringComparison.OrdinalIgnoreCase);
        if (mayHaveHalf || reply.AsSpan().Trim() is not ['{', .., '}'])
            return null;

        try
        {
            return JsonElement.Parse(reply, new JsonDocumentOptions { MaxDepth = LenientJson.MostDepth });
        }
        catch (Exception fault) when (fault is JsonException or ArgumentException)
        {
            return null;
        }
    }

    private ReplyFault? Choose(List<Candidate> candidates, out FittingValue answer)
    {
        // A value that concludes a later line may be a correction of one that stands alone, and so contests it.
        var lastAlone = candidates.FindLast(candidate => candidate.Rank == Rank.Alone);
        var alone = candidates.FindAll(candidate => candidate.Rank == Rank.Alone);
        var (fitting, fault) = Judge(alone);
        var later = candidates.FindAll(candidate =>
            candidate.Start > lastAlone.Start
            && candidate.Problem is null
            && ReplyLayout.ConcludesLine(reply, candidate)
        );
        if (fitting is not null && later.Count > 0)
            (fitting, fault) = Judge(alone.Concat(later));
        if (fitting is null && fault is null)
            (fitting, fault) = Judge(WithoutCode(candidates.FindAll(candidate => candidate.Rank == Rank.InSentence)));

        answer = fitting.GetValueOrDefault();
        return fitting is not null
            ? null
            : fault
                ?? (
                    _stray is { } stray ? Explain(stray) : new ReplyFault(PromptOutputReason.NoJson, "it holds no JSON")
                );
    }

    /// <summary>
    /// The verdict of one rank, or neither if nothing in it was meant as the answer. A failed attempt before a value that
    /// fits is a draft or a template. One after it may be a correction, so the value cannot be trusted.
    /// </summary>
    private (FittingValue? Value, ReplyFault? Fault) Judge(IEnumerable<Candidate> candidates)
    {
        FittingValue? chosen = null;
        string? identity = null;
        Miss? lastAttempt = null;
        var isSurelyJson = false;
        foreach (var candidate in candidates)
        {
            var miss = Examine(candidate, out var value);
            if (miss is { } failed)
            {
                lastAttempt = failed.IsAttempt ? failed : lastAttempt;
                _stray = failed.Length > (_stray?.Length ?? 0) ? failed : _stray;
                continue;
            }

            if (chosen is { } first)
            {
                identity ??= schema.Identity(first);
                if (identity != schema.Identity(value))
                    return (null, Ambiguous("it holds two different values that fit the schema; give only one"));
            }

            chosen = value;
            lastAttempt = null;
            isSurelyJson |= !ReplyLayout.MayBeProse(reply, candidate);
        }

        return lastAttempt is { } attempt ? (null, Explain(attempt))
            : chosen is null || isSurelyJson ? (chosen, null)
            : (null, Ambiguous("its brackets may be a citation or other prose; put the JSON on a line of its own"));
    }

    private List<Candidate> WithoutCode(List<Candidate> inSentences) =>
        inSentences.FindAll(candidate => !ReplyLayout.IsPartOfCode(reply, candidate)) is [_, ..] others
            ? others
            : inSentences;

    private static ReplyFault Ambiguous(string problem) => new(PromptOutputReason.Ambiguous, problem);

    /// <returns>Null if the candidate fits.</returns>
    private Miss? Examine(Candidate candidate, out FittingValue value)
    {
        value = default;
        if (candidate.Problem is not null)
        {
            var text = reply.Substring(candidate.Start, candidate.End - candidate.Start);
            return new Miss(candidate, null, schema.IsAttempt(text));
        }

        var json = Parse(candidate);
        var fault = schema.Check(json, out value);
        if (fault is not null)
            return new Miss(candidate, fault, schema.IsAttempt(json));

        var enclosed = candidate with { Problem = "the brackets around it are not JSON", ProblemAt = candidate.Start };
        return candidate.IsEnclosed ? new Miss(enclosed, null, IsAttempt: true) : null;
    }

    private JsonElement Parse(Candidate candidate)
    {
        var json = new StandardJson();
        LenientJson.ReadAt(reply, candidate.Start, json);
        return json.ToElement();
    }

    private ReplyFault Explain(Miss miss) => miss.Fault ?? ReplyFault.Malformed(reply, miss.Candidate);

    /// <summary>A candidate that gave no value. <paramref name="Fault"/> is null if it is not JSON.</summary>
    private readonly record struct Miss(Candidate Candidate, ReplyFault? Fault, bool IsAttempt)
    {
        public int Length => Candidate.End - Candidate.Start;
    }
}
