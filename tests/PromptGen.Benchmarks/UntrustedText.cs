using BenchmarkDotNet.Attributes;

namespace PromptGen.Benchmarks;

/// <summary>A value of 1 MB with and without <c>untrusted</c>. Neither value has a tag of the template's, so the texts agree.</summary>
public abstract class UntrustedText(string line) : Work
{
    private readonly string _text = string.Concat(Enumerable.Repeat(line, 1024 * 1024 / line.Length));

    [Benchmark(Baseline = true)]
    public string Plain() => Library.Context.Plain(_text).Render();

    [Benchmark]
    public string Untrusted() => Library.Context.Guarded(_text).Render();
}

public class UntrustedProse()
    : UntrustedText("The kettle's warranty lasts \"two years\", and its size (Größe) is given in litres.\n");

public class UntrustedHtml()
    : UntrustedText(
        "<div class=\"row\"><p>The kettle's warranty lasts <b>two years</b> from the day of delivery.</p></div>\n"
    );
