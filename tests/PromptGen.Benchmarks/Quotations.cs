using System.Text.Json;
using BenchmarkDotNet.Attributes;
using PromptGen.Benchmarks.Prompts;

namespace PromptGen.Benchmarks;

/// <summary>Twenty quotations from documents of 1,000 characters. PromptGen also makes the prompt and reads the reply.</summary>
public class Quotations
{
    private static readonly string[] Words =
        "the a of kettle warranty lasts two years from day delivery and can be returned within thirty days, free charge.".Split(
            ' '
        );

    private readonly PromptLibrary _library = new();
    private string[] _docs;
    private string[] _quotes;
    private string _exact;
    private string _rewrapped;

    [Params(1, 10)]
    public int Megabytes { get; set; }

    [GlobalSetup]
    public void MakeDocuments()
    {
        var random = new Random(1);
        _docs =
        [
            .. Enumerable.Range(0, 1000 * Megabytes).Select(_ => string.Join(' ', random.GetItems(Words, 250))[..1000]),
        ];
        _quotes = [.. Enumerable.Range(1, 20).Select(index => _docs[(index * _docs.Length / 20) - 1][400..480])];
        _exact = JsonSerializer.Serialize(new { quotes = _quotes });
        _rewrapped = JsonSerializer.Serialize(new { quotes = _quotes.Select(quote => quote.Replace(" ", "\n")) });
    }

    [Benchmark(Baseline = true)]
    public int Contains() => _quotes.Count(quote => Array.Exists(_docs, doc => doc.Contains(quote)));

    [Benchmark]
    public int Exact() => _library.Context.Cite(_docs).ParseOutput(_exact).Quotes.Count;

    [Benchmark]
    public int Rewrapped() => _library.Context.Cite(_docs).ParseOutput(_rewrapped).Quotes.Count;
}
