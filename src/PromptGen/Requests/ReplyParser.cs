using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using PromptGen.CompilerServices;
using PromptGen.Values;

namespace PromptGen.Requests;

/// <summary>A reply that passed its schema: the JSON, and the value for a generated reader.</summary>
internal readonly record struct ParsedReply(JsonElement Json, object? Value);

/// <summary>Finds the JSON in a model's reply and checks it against the prompt's output schema.</summary>
internal static class ReplyParser
{
    private const int MostCandidates = 200;

    private static readonly Regex Fence = new(@"^[ \t]*```[A-Za-z0-9 ]*\r?\n", RegexOptions.Multiline);

    public static ParsedReply Parse(PromptDefinition prompt, string reply) =>
        TryParse(prompt, reply, out var parsed, out var fault) ? parsed : throw fault;

    public static bool TryParse(
        PromptDefinition prompt,
        string reply,
        out ParsedReply parsed,
        [NotNullWhen(false)] out PromptOutputException? fault
    )
    {
        var output = prompt.Descriptor.GetProperty("output");
        (string Path, string Problem, int Size) best = ("$", "it holds no JSON", -1);
        foreach (var (json, size, problem) in Candidates(reply).Take(MostCandidates))
        {
            var found = ("$", problem!);
            if (json is { } value)
            {
                // Providers take only an object at the root, so any other type travels as its "value".
                value = output.FlagOf("wrapped") && value.Find("value") is { } inner ? inner : value;
                var reader = new SchemaReader(output.GetProperty("schema"), SchemaUse.Reply);
                parsed = new ParsedReply(value, reader.Read(value));
                fault = null;
                if (reader.Problems.Count == 0)
                    return true;
                found = reader.Problems[0];
            }

            // Prose can hold scraps such as [1]. The longest candidate is the one that the model meant.
            if (size > best.Size)
                best = (found.Item1, found.Item2, size);
        }

        parsed = default;
        fault = new PromptOutputException(prompt.Info.Id, best.Path, best.Problem, reply);
        return false;
    }

    private static IEnumerable<(JsonElement? Json, int Size, string? Problem)> Candidates(string reply)
    {
        var bytes = Encoding.UTF8.GetBytes(reply);
        if (
            ReadAt(bytes, 0) is { Json: not null } whole
            && reply.TrimEnd().Length == Encoding.UTF8.GetCharCount(bytes, 0, whole.Size)
        )
        {
            yield return whole;
            yield break;
        }

        foreach (var fence in Fence.Matches(reply).Cast<Match>())
        {
            if (
                ReadAt(bytes, Encoding.UTF8.GetByteCount(reply.Substring(0, fence.Index + fence.Length))) is
                { Json: not null } fenced
            )
                yield return fenced;
        }

        for (var at = 0; at < bytes.Length; at++)
        {
            if (bytes[at] is not ((byte)'{' or (byte)'['))
                continue;

            var candidate = ReadAt(bytes, at);
            yield return candidate;

            // Skipping all that it encloses keeps a nested object from passing for a reply that is broken or cut off.
            at = candidate.Json is not null || candidate.Size > 2 ? EndOfBrackets(bytes, at) : at;
        }
    }

    private static (JsonElement? Json, int Size, string? Problem) ReadAt(byte[] bytes, int start)
    {
        var options = new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
        var probe = new Utf8JsonReader(bytes.AsSpan(start), isFinalBlock: false, new JsonReaderState(options));
        try
        {
            var isOpen = probe.Read() && probe.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray;
            while (isOpen && probe.Read())
                isOpen = probe.CurrentDepth > 0;
            if (isOpen)
                return (null, bytes.Length - start, "the JSON is cut off before its end");

            var reader = new Utf8JsonReader(bytes.AsSpan(start), options);
            return (JsonElement.ParseValue(ref reader), (int)reader.BytesConsumed, null);
        }
        catch (JsonException fault)
        {
            return (null, (int)probe.BytesConsumed, $"the JSON is malformed on its line {fault.LineNumber + 1}");
        }
    }

    private static int EndOfBrackets(byte[] bytes, int start)
    {
        var depth = 0;
        var inString = false;
        for (var at = start; at < bytes.Length; at++)
        {
            var c = (char)bytes[at];
            if (inString && c == '\\')
                at++;
            else if (c == '"')
                inString = !inString;
            else if (!inString && c is '{' or '[')
                depth++;
            else if (!inString && c is '}' or ']' && --depth == 0)
                return at;
        }

        return bytes.Length;
    }
}
