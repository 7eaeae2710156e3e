using System.Collections.Concurrent;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Testing;
using PromptGen.Loading.Files;
using RepliesByCase = System.Linq.ILookup<
    (string Case, string Variant, string? Environment),
    PromptGen.Testing.Recording.RecordedReply
>;

namespace PromptGen.Testing.Recording;

/// <summary>Keeps each recording until its file changes, since a test framework runs the cases of one file one by one.</summary>
internal sealed class RecordingCache
{
    private readonly ConcurrentDictionary<string, (Stamp? Stamp, RepliesByCase Replies)> _known = new();

    /// <exception cref="ProblemException">It cannot be read.</exception>
    public RepliesByCase Read(TestFile tests)
    {
        var path = RecordingFile.PathOf(tests.Source.FullPath);
        var stamp = StampOf(path);
        if (stamp is not null && _known.TryGetValue(path, out var known) && known.Stamp == stamp)
            return known.Replies;

        var replies = RecordingFile.Read(tests).ToLookup(reply => (reply.Case, reply.Variant, reply.Environment));
        _known[path] = (stamp, replies);
        return replies;
    }

    private static Stamp? StampOf(string path) =>
        File.Exists(path) && new FileInfo(Links.RealPath(path)) is { Exists: true } file
            ? new Stamp(file.Length, file.LastWriteTimeUtc)
            : null;

    private sealed record Stamp(long Length, DateTime Written);
}
