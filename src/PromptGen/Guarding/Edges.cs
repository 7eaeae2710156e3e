using PromptGen.Shared;
using PromptGen.Values;

namespace PromptGen.Guarding;

/// <summary>
/// Says within a text who wrote each part of it, so that this outlasts captures and concatenation. An edge is a run of
/// Unicode's noncharacters that is drawn anew for each process, so no value can forge one. None is ever sent.
/// </summary>
internal static class Edges
{
    private const char FirstNoncharacter = '\uFDD0';
    private const int Noncharacters = 32;

    private static readonly string Key = new(
        Array.ConvertAll(Guid.NewGuid().ToByteArray(), bits => (char)(FirstNoncharacter + (bits % Noncharacters)))
    );

    private static readonly string[] All =
    [
        .. Enumerable.Range(0, (int)Trust.Guarded + 1).Select(trust => Key + (char)(FirstNoncharacter + trust)),
    ];

    /// <summary>What starts a part. The edge for <see cref="Trust.Value"/> ends it.</summary>
    public static string Of(Trust trust) => All[(int)trust];

    /// <summary>The trust that a piece starts, if it is an edge.</summary>
    public static Trust? StartedBy(object? payload) =>
        payload is string text && text.Length == Key.Length + 1 && Array.IndexOf(All, text) is >= 0 and var index
            ? (Trust)index
            : null;

    public static string Around(string text, Trust trust) =>
        text.Length == 0 ? text : Of(trust) + text + Of(Trust.Value);

    /// <summary>The parts of a text. What has no edges around it is taken for the template's.</summary>
    /// <exception cref="TemplateFaultException">A function has cut a part short.</exception>
    public static List<Segment> Split(string text)
    {
        var (segments, start) = (new List<Segment>(), 0);
        var open = new Stack<Trust>([Trust.Template]);
        for (var at = Next(text, 0); at >= 0 && open.Count > 0; at = Next(text, start))
        {
            segments.Add(new Segment(text, start, at - start, open.Peek()));
            start = at + Key.Length + 1;
            if ((Trust)(text[start - 1] - FirstNoncharacter) is not Trust.Value and var trust)
                open.Push(trust);
            else
                open.Pop();
        }

        segments.Add(new Segment(text, start, text.Length - start, Trust.Template));
        return open.Count == 1
            ? segments
            : throw new TemplateFaultException("untrusted text is cut while it is joined with markup, so cut it first");
    }

    private static int Next(string text, int from) => text.IndexOf(Key, from, StringComparison.Ordinal);
}
