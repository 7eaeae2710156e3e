namespace PromptGen.Compiler.Text;

/// <summary>Where each character of a decoded text, such as the value of a YAML key, is written in its file.</summary>
/// <param name="whole">The text as it is written.</param>
/// <param name="starts">The offset at which each character's spelling starts.</param>
/// <param name="ends">The offset at which it ends.</param>
internal sealed class Excerpt(Span whole, int[] starts, int[] ends)
{
    public SourceFile Host => whole.File;

    public Span Locate(int start, int end)
    {
        var afterLast = ends.Length == 0 ? whole.Start : ends[ends.Length - 1];
        var from = start < starts.Length ? starts[start] : afterLast;
        return Host.Between(from, end > start ? ends[end - 1] : from);
    }
}
