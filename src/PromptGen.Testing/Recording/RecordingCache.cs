using System.Collections.Concurrent;
using PromptGen.Compiler.Testing;
using PromptGen.Loading.Files;

namespace PromptGen.Testing.Recording;

/// <summary>Gives the recorded replies of a test file.</summary>
internal interface IRecordings
{
    /// <exception cref="IOException">They cannot be read.</exception>
    ILookup<RowKey, RecordedReply> Read(TestFile tests);
}

/// <summary>Keeps each recording until its file changes, since a test framework runs the cases of one file one by one.</summary>
internal sealed class RecordingCache : IRecordings
{
    private readonly ConcurrentDictionary<
        string,
        ((Stamp?, Stamp?) Stamps, ILookup<RowKey, RecordedReply> Replies)
    > _known = new();

    public ILookup<RowKey, RecordedReply> Read(TestFile tests)
    {
        var file = new RecordingFile(tests);
        var stamps = (StampOf(file.Path), StampOf(file.FirstFormatPath));
        if (_known.TryGetValue(file.Path, out var known) && known.Stamps == stamps)
            return known.Replies;

        var replies = file.Read().ToLookup(reply => reply.Key.Row);
        _known[file.Path] = (stamps, replies);
        return replies;
    }

    private static Stamp? StampOf(string path) =>
        File.Exists(path) && new FileInfo(Links.RealPath(path)) is { Exists: true } file
            ? new Stamp(file.Length, file.LastWriteTimeUtc)
            : null;

    private sealed record Stamp(long Length, DateTime Written);
}
