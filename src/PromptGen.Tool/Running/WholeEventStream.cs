using System.Text;
using System.Text.RegularExpressions;

namespace PromptGen.Tool.Running;

/// <summary>A stream of server-sent events that throws if it closes before the reply has ended. The clients take that for an end.</summary>
internal sealed partial class WholeEventStream(Stream events) : Stream
{
    private const int LongestMark = 40;

    private string _tail = "";
    private bool _hasEnded;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) =>
        Watch(buffer.AsSpan(offset, count), events.Read(buffer, offset, count));

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var read = await events.ReadAsync(buffer, cancellationToken);
        return Watch(buffer.Span, read);
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            events.Dispose();
        base.Dispose(disposing);
    }

    // The reply's own text cannot match, because JSON escapes its quotes and line breaks.
    [GeneratedRegex("""\ndata: ?\[DONE\]|\nevent: ?message_stop|"(finish|stop)_reason": ?"\w|"error": ?[{"]""")]
    private static partial Regex EndMark();

    private int Watch(ReadOnlySpan<byte> buffer, int read)
    {
        var recent = _tail + Encoding.Latin1.GetString(buffer[..read]);
        _hasEnded |= EndMark().IsMatch(recent);
        _tail = recent[Math.Max(0, recent.Length - LongestMark)..];
        return read == 0 && !buffer.IsEmpty && !_hasEnded
            ? throw new IOException("The connection closed before the end of the reply.")
            : read;
    }
}
