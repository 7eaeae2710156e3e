using System.Diagnostics;
using System.Text;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Testing;
using PromptGen.Loading.Files;

namespace PromptGen.Testing.Recording;

/// <summary>
/// <c>name.recording.jsonl</c>, beside <c>name.test.yaml</c>. It holds no address, header or key. A run appends each reply as
/// it arrives, and sorts the file at its end.
/// </summary>
internal sealed class RecordingFile(TestFile tests)
{
    private static readonly string Header = $"{{\"formatVersion\":{RecordingReader.FormatVersion}}}\n";
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(2);

    /// <summary>Spares the threads of one process from polling the lock.</summary>
    private static readonly object Gate = new();

    public string Path { get; } = TestFile.RecordingPath(PromptPath.TestedId(tests.Source.FullPath)!);

    public string FirstFormatPath { get; } = TestFile.FirstRecordingPath(PromptPath.TestedId(tests.Source.FullPath)!);

    /// <summary>None if there is no such file.</summary>
    /// <exception cref="IOException">It cannot be read.</exception>
    public List<RecordedReply> Read() => Read(TextOnDisk);

    /// <param name="textOf">Gives a file's text, or null if there is none.</param>
    /// <exception cref="IOException">It cannot be read.</exception>
    public List<RecordedReply> Read(Func<string, string?> textOf) => [.. Open(textOf).Replies];

    /// <param name="reply">The reply.</param>
    /// <param name="take">The set that is to replace the stored one, or null to join that.</param>
    public void Append(RecordedReply reply, Take? take)
    {
        var entry = ReplyJson.Write(reply);
        if (take is not null)
        {
            entry.Add("take", take.Id);
            entry.Add("of", take.Repeats);
        }

        Locked(() =>
        {
            using var file = new FileStream(
                Path,
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.ReadWrite | FileShare.Delete
            );
            EndLastLine(file);
            file.Write(Encoding.UTF8.GetBytes($"{(file.Length == 0 ? Header : "")}{entry}\n"));
        });
    }

    /// <summary>Writes the replies that count in their order, with those of a file of format 1, which it then deletes.</summary>
    /// <param name="own">This run's replies, which another run that has ended meanwhile may have parted from their takes.</param>
    /// <param name="isObsolete">Finds those to drop.</param>
    public void Settle(IEnumerable<(RecordedReply Reply, Take? Take)> own, Predicate<RecordedReply> isObsolete) =>
        Locked(() =>
        {
            var reader = Open(TextOnDisk);
            foreach (var (reply, take) in own)
                reader.Add(reply, take is null ? null : take with { Id = take.Id + "+" });

            var lines = reader
                .Replies.Where(reply => !isObsolete(reply))
                .OrderBy(reply => reply.Case, StringComparer.Ordinal)
                .ThenBy(reply => reply.Row, StringComparer.Ordinal)
                .ThenBy(reply => reply.Variant, StringComparer.Ordinal)
                .ThenBy(reply => reply.Environment, StringComparer.Ordinal)
                .ThenBy(reply => reply.Model, StringComparer.Ordinal)
                .ThenBy(reply => (reply.IsCanned, reply.Run))
                .Select(reply => $"{ReplyJson.Write(reply)}\n");
            WholeFile.Write(Path, string.Concat(lines.Prepend(Header)));
            File.Delete(FirstFormatPath);
        });

    private static string? TextOnDisk(string path)
    {
        if (!File.Exists(path))
            return null;

        using var reader = new StreamReader(
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
        );
        return reader.ReadToEnd();
    }

    /// <summary>Moves to where a new line can start. What a kill has left of a line is cut off.</summary>
    private static void EndLastLine(FileStream file)
    {
        var start = file.Length;
        while (start > 0 && ByteAt(file, start - 1) != '\n')
            start--;

        file.Position = start;
        var rest = new byte[file.Length - start];
        file.ReadExactly(rest);
        if (rest.Length > 0 && RecordingReader.IsTorn(Encoding.UTF8.GetString(rest)))
            file.SetLength(start);
        else if (rest.Length > 0)
            file.WriteByte((byte)'\n');
    }

    private static int ByteAt(FileStream file, long place)
    {
        file.Position = place;
        return file.ReadByte();
    }

    private RecordingReader Open(Func<string, string?> textOf)
    {
        var reader = new RecordingReader();
        if (textOf(FirstFormatPath) is { } first)
            reader.AddFirstFormat(FirstFormatPath, first);
        if (textOf(Path) is { } lines)
            reader.AddLines(Path, lines);
        return reader;
    }

    private void Locked(Action write)
    {
        lock (Gate)
        {
            using var held = TakeLock();
            write();
        }
    }

    // The system frees the lock of a process that is killed.
    private FileStream TakeLock()
    {
        var real = Links.RealPath(Path);
        var path = System.IO.Path.Combine(
            System.IO.Path.GetDirectoryName(real)!,
            $".{System.IO.Path.GetFileName(real)}.lock"
        );
        var clock = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                return new FileStream(
                    path,
                    FileMode.OpenOrCreate,
                    FileAccess.Write,
                    FileShare.None,
                    bufferSize: 0,
                    FileOptions.DeleteOnClose
                );
            }
            catch (Exception fault) when (IsContention(fault) && clock.Elapsed < LongestWait)
            {
                Thread.Sleep(5);
            }
        }
    }

    // Windows denies access to a file that is about to be deleted.
    private static bool IsContention(Exception fault) =>
        fault.GetType() == typeof(IOException) || (fault is UnauthorizedAccessException && OperatingSystem.IsWindows());
}
