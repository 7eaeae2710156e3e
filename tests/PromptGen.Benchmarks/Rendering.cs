using System.Buffers;
using System.Reflection;
using BenchmarkDotNet.Attributes;
using Fluid;
using HandlebarsDotNet;
using Microsoft.SemanticKernel;
using PromptGen.Benchmarks.Prompts;
using Scriban.Runtime;

namespace PromptGen.Benchmarks;

/// <summary>One piece of work done every way. The prompts under <c>scriban/</c> define a function, which sends them through Scriban; the Scriban peer gets it too.</summary>
public abstract class Work
{
    protected PromptLibrary Library { get; } = new();

    [GlobalSetup]
    public void CheckThatAllAgree()
    {
        var outputs = GetType()
            .GetMethods()
            .Where(method => method.GetCustomAttribute<BenchmarkAttribute>() is not null)
            .GroupBy(method => method.Invoke(this, null).ToString())
            .ToList();
        if (outputs.Count != 1)
            throw new InvalidOperationException(
                $"The outputs differ: {string.Join(" against ", outputs.Select(same => string.Join(", ", same.Select(method => method.Name))))}."
            );
    }
}

public class SystemPrompt : Work
{
    private const string Template = "You are a {{role}}. Your personality is {{personality}}.\n";

    private readonly string _role = new("helpful assistant");
    private readonly string _personality = new("friendly");
    private readonly Func<Action<ScriptObject>, string> _scriban = Peers.Scriban(Template);
    private readonly Func<Action<TemplateContext>, string> _fluid = Peers.Fluid(Template);
    private readonly HandlebarsTemplate<object, object> _handlebars = Peers.Handlebars(Template);
    private readonly Func<KernelArguments, string> _kernel = Peers.SemanticKernel(Template.Replace("{{", "{{$"));

    [Benchmark(Baseline = true)]
    public string HandWritten() => string.Concat("You are a ", _role, ". Your personality is ", _personality, ".\n");

    [Benchmark]
    public string PromptGen() => Library.System(_role, _personality).Render();

    [Benchmark]
    public string PromptGenThroughScriban() => Library.Scriban.System(_role, _personality).Render();

    [Benchmark]
    public string Scriban() => _scriban(values => (values["role"], values["personality"]) = (_role, _personality));

    [Benchmark]
    public string Fluid() => _fluid(context => context.SetValue("role", _role).SetValue("personality", _personality));

    [Benchmark]
    public string Handlebars() => _handlebars(new { role = _role, personality = _personality });

    [Benchmark]
    public string SemanticKernel() => _kernel(new() { ["role"] = _role, ["personality"] = _personality });
}

public class Retrieval : Work
{
    private const string Template =
        "Answer from these documents.\n{% for doc in docs %}[{{doc.Id}}] {{doc.Title}}\n{{doc.Text}}\n{% endfor %}{% if cite %}Cite each by its number.\n{% endif %}Question: {{question}}\n";

    private readonly Document[] _docs =
    [
        .. Enumerable.Range(1000, 20).Select(id => new Document(id, $"Title {id}", new string('x', 500))),
    ];
    private readonly string _question = new("Why is the sky blue?");
    private readonly bool _cite = Environment.TickCount64 > 0;
    private readonly Func<Action<ScriptObject>, string> _scriban = Peers.Scriban(
        Template
            .Replace("{%", "{{")
            .Replace("%}", "}}")
            .Replace("endfor", "end")
            .Replace("endif", "end")
            .Replace(".Id", ".id")
            .Replace(".T", ".t")
    );
    private readonly Func<Action<TemplateContext>, string> _fluid = Peers.Fluid(Template);
    private readonly HandlebarsTemplate<object, object> _handlebars = Peers.Handlebars(
        "Answer from these documents.\n{{#each docs}}[{{Id}}] {{Title}}\n{{Text}}\n{{/each}}{{#if cite}}Cite each by its number.\n{{/if}}Question: {{question}}\n"
    );

    [Benchmark(Baseline = true)]
    public string HandWritten()
    {
        var buffer = ArrayPool<char>.Shared.Rent(16 * 1024);
        var rest = buffer.AsSpan();
        Append(ref rest, "Answer from these documents.\n");
        foreach (var doc in _docs)
        {
            rest.TryWrite(
                System.Globalization.CultureInfo.InvariantCulture,
                $"[{doc.Id}] {doc.Title}\n{doc.Text}\n",
                out var written
            );
            rest = rest[written..];
        }

        Append(ref rest, _cite ? "Cite each by its number.\nQuestion: " : "Question: ");
        Append(ref rest, _question);
        Append(ref rest, "\n");
        var text = new string(buffer, 0, buffer.Length - rest.Length);
        ArrayPool<char>.Shared.Return(buffer);
        return text;
    }

    [Benchmark]
    public string PromptGen() => Library.Retrieval(_docs, _cite, _question).Render();

    [Benchmark]
    public string PromptGenThroughScriban() => Library.Scriban.Retrieval(_docs, _cite, _question).Render();

    [Benchmark]
    public string Scriban() =>
        _scriban(values => (values["docs"], values["cite"], values["question"]) = (_docs, _cite, _question));

    [Benchmark]
    public string Fluid() =>
        _fluid(context => context.SetValue("docs", _docs).SetValue("cite", _cite).SetValue("question", _question));

    [Benchmark]
    public string Handlebars() =>
        _handlebars(
            new
            {
                docs = _docs,
                cite = _cite,
                question = _question,
            }
        );

    private static void Append(ref Span<char> rest, string text)
    {
        text.CopyTo(rest);
        rest = rest[text.Length..];
    }
}

public class LargeValue : Work
{
    private const string Template = "Summarise this:\n{{text}}\nEND\n";

    private readonly string _text = new('x', 1024 * 1024);
    private readonly Func<Action<ScriptObject>, string> _scriban = Peers.Scriban(Template);
    private readonly Func<Action<TemplateContext>, string> _fluid = Peers.Fluid(Template);
    private readonly HandlebarsTemplate<object, object> _handlebars = Peers.Handlebars(Template);
    private readonly Func<KernelArguments, string> _kernel = Peers.SemanticKernel(Template.Replace("{{", "{{$"));

    [Benchmark(Baseline = true)]
    public string HandWritten() => string.Concat("Summarise this:\n", _text, "\nEND\n");

    [Benchmark]
    public string PromptGen() => Library.Large(_text).Render();

    [Benchmark]
    public string PromptGenThroughScriban() => Library.Scriban.Large(_text).Render();

    [Benchmark]
    public string Scriban() => _scriban(values => values["text"] = _text);

    [Benchmark]
    public string Fluid() => _fluid(context => context.SetValue("text", _text));

    [Benchmark]
    public string Handlebars() => _handlebars(new { text = _text });

    [Benchmark]
    public string SemanticKernel() => _kernel(new() { ["text"] = _text });
}
