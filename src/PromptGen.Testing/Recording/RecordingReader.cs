using System.Text.Json;
using PromptGen.Compiler.Text;
using PromptGen.Descriptors;

namespace PromptGen.Testing.Recording;

/// <summary>The replies that one run asks of one model for one request.</summary>
/// <param name="Id">Tells it from other runs.</param>
/// <param name="Repeats">How many it is to have.</param>
internal sealed record Take(string Id, int Repeats);

/// <summary>Reads recordings, and decides which replies count where a run that was stopped has left both old and new ones.</summary>
internal sealed class RecordingReader
{
    public const int FormatVersion = 2;

    private readonly Dictionary<ReplyKey, List<RecordedReply>> _current = [];
    private readonly Dictionary<(ReplyKey, string), List<RecordedReply>> _takes = [];

    public IEnumerable<RecordedReply> Replies => _current.Values.SelectMany(same => same.OrderBy(reply => reply.Run));

    /// <summary>Whether a last line is one that a kill has cut short.</summary>
    public static bool IsTorn(string line)
    {
        try
        {
            _ = JsonElement.Parse(line);
            return false;
        }
        catch (JsonException)
        {
            return line.StartsWith('{');
        }
    }

    /// <summary>Adds a file of format 1, which is one object.</summary>
    /// <exception cref="UnreadableRecordingException">It cannot be read.</exception>
    public void AddFirstFormat(string path, string text)
    {
        try
        {
            var root = JsonElement.Parse(
                text,
                new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            );
            CheckVersion(root, 1);
            if (root.Find("replies")?.ValueKind != JsonValueKind.Array)
                throw new JsonException("It needs 'replies'.");
            foreach (var entry in root.ItemsOf("replies"))
                Add(entry);
        }
        catch (JsonException fault)
        {
            throw new UnreadableRecordingException(path, (int)(fault.LineNumber ?? 0), fault);
        }
    }

    /// <summary>Adds a file that has its version on the first line, and then a reply on each.</summary>
    /// <exception cref="UnreadableRecordingException">It cannot be read.</exception>
    public void AddLines(string path, string text)
    {
        var lines = text.Split('\n');
        var whole = IsTorn(lines[^1]) ? lines.Length - 1 : lines.Length;
        foreach (var index in Enumerable.Range(0, whole).Where(index => !string.IsNullOrWhiteSpace(lines[index])))
        {
            try
            {
                var entry = JsonElement.Parse(lines[index]);
                if (index == 0 || entry.Find("formatVersion") is not null)
                    CheckVersion(entry, FormatVersion);
                else
                    Add(entry);
            }
            catch (JsonException fault)
            {
                throw new UnreadableRecordingException(path, index, fault);
            }
        }
    }

    /// <param name="reply">The reply.</param>
    /// <param name="take">The set that is to replace the stored one, or null to join that.</param>
    public void Add(RecordedReply reply, Take? take)
    {
        var current =
            _current.GetValueOrDefault(reply.Key) is [var first, ..] all && first.Request == reply.Request ? all : [];
        if (take is null)
        {
            _current[reply.Key] = [.. current.Where(one => one.Run != reply.Run), reply];
            return;
        }

        // A few new replies must not take the place of more old ones to the same request, unless no more were asked for.
        List<RecordedReply> taken = [.. _takes.GetValueOrDefault((reply.Key, take.Id)) ?? [], reply];
        _takes[(reply.Key, take.Id)] = taken;
        if (taken.Count >= Math.Min(current.Count, take.Repeats))
            _current[reply.Key] = taken;
    }

    private static void CheckVersion(JsonElement root, int known)
    {
        var version = ReplyJson.NumberOf(root, "formatVersion");
        if (version != known)
            throw new JsonException(
                version > known
                    ? $"It has format {version}, and this PromptGen reads such a file up to {known}. Update PromptGen."
                    : $"It needs 'formatVersion': {known}."
            );
    }

    private void Add(JsonElement entry) =>
        Add(
            ReplyJson.Read(entry),
            entry.TextOf("take") is { } id ? new Take(id, (int)(ReplyJson.NumberOf(entry, "of") ?? 1)) : null
        );
}

/// <summary>A recording that is never written over.</summary>
internal sealed class UnreadableRecordingException(string path, int line, JsonException cause)
    : IOException(
        $"This recording cannot be read. {(cause.LineNumber is null ? cause.Message : "This line is not JSON, as after a conflict in a merge. Correct it.")} Or delete the file, and record again.",
        cause
    )
{
    public Place Place { get; } = new(path, 0, 0, line, 0, line, 0);
}
