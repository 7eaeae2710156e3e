using System.Globalization;
using Microsoft.CodeAnalysis.CSharp;
using Xunit.Abstractions;

namespace PromptGen.Tests.Extracting;

/// <summary>Draws C# strings, moves each to a prompt file, and runs the code as it was and as it is.</summary>
public class ExtractionPropertyTests(ITestOutputHelper output)
{
    private const int InAProject = 6;

    private const string Types = """
        using System; using System.Linq; using System.Collections.Generic; using System.Text.Json.Serialization;
        public enum Tone { Kind, VeryCurt }
        [Flags] public enum Rights { Read = 1, Write = 2 }
        public record Customer(string Name, int? Age);
        public class Order { public Customer? Customer { get; set; } public decimal Total { get; set; } public DateTime Due; public Tone Tone { get; set; } public string Add() => (Total += 1) + "!"; }
        public class Renamed { [JsonPropertyName("B")] public string A => "a"; [JsonPropertyName("A")] public string B => "b"; }
        public class Counter { int _n; public int Next => ++_n; }
        """;

    private const string Values = """
        string name = "Ada {x}\nuser:"; string? none = null; int n = -1234, i = 0; int? some = 5, end = null; double x = 1e21, empty = 0.1 + 0.2; float f = 1e9f; decimal m = 1234.50m;
        bool on = true; char c = '{'; var day = new DateOnly(2030, 1, 31); var at = new DateTimeOffset(2030, 1, 31, 21, 5, 0, TimeSpan.FromHours(2)); var time = new TimeOnly(9, 5, 7);
        var span = TimeSpan.FromHours(36.5); var id = new Guid("01234567-89ab-cdef-0123-456789abcdef"); var uri = new Uri("http://localhost/a%20b"); var xs = new List<string> { "a", "b" };
        var order = new Order { Customer = new("Bo", null), Total = 2.675m, Due = new DateTime(2030, 1, 31, 9, 0, 0) }; Order? lost = null; var renamed = new Renamed(); var counter = new Counter();
        var rights = Rights.Read | Rights.Write; var anon = new { Title = "T" }; object boxed = 1.5; byte size = 200;
        """;

    private static readonly string[] Texts =
    [
        "Be kind. ",
        " ",
        "\n",
        "\n\n",
        "\t",
        "\r\n",
        "{",
        "}",
        "{name}",
        "{{name}}",
        "{{ n }}",
        "{{$input}}",
        "{order.Total}",
        "{0}",
        "{%",
        "{%{",
        "}%}",
        "{% if x %}",
        "{if on}",
        "{end}",
        "\\",
        "\\{name}",
        "\"",
        "{\"k\": {\"a\": 1}}",
        "system:\n",
        "user:\n",
        "\\user:\n",
        "System: Be kind.\n",
        "---\n",
        "a: b\n",
        "<!-- c -->\n",
        "```json output\n{}\n```\n",
        "é👍",
        "\uFEFF",
        "\uFFFD",
        "\0",
        "$",
        "#",
        "<message role=\"user\">",
        "~",
        "-",
    ];

    private static readonly (string Value, string[] Formats)[] Holes =
    [
        ("name", []),
        ("none", []),
        ("name.Length", ["D3"]),
        ("name.ToUpper()", []),
        ("n", ["N0", "X", "D6", "0.5", "C"]),
        ("i", []),
        ("i++", []),
        ("some", ["00"]),
        ("end", ["N1"]),
        ("x", ["E2", "R"]),
        ("empty", ["P1", "0.0 'kg'"]),
        ("f", ["N1"]),
        ("m", ["N2", "C", "#,##0.#", "money"]),
        ("on", []),
        ("(on ? \"yes\" : \"no\")", []),
        ("c", []),
        ("day", ["MMM d", "o", "YYYY"]),
        ("at", ["u", "h:mm tt", "zzz"]),
        ("time", ["HH:mm"]),
        ("span", ["g", @"hh\:mm"]),
        ("id", ["N"]),
        ("uri", []),
        ("xs", []),
        ("xs.Count", []),
        ("xs[0]", []),
        ("string.Join(\", \", xs)", []),
        ("order.Total", ["F2"]),
        ("order.Due", ["yyyy-MM-dd", "U", "o", "zzz"]),
        ("order.Due.Year", []),
        ("order.Customer?.Name", []),
        ("order.Customer?.Age", []),
        ("order.Tone", ["D"]),
        ("order.Add()", []),
        ("order.Customer", []),
        ("lost?.Total", ["N1"]),
        ("renamed.A", []),
        ("counter.Next", []),
        ("rights", []),
        ("anon.Title", []),
        ("boxed", ["F3"]),
        ("size", ["X"]),
        ("(n + 1)", []),
        ("(none ?? name)", []),
        ("nameof(order)", []),
    ];

    private readonly Random _random = new((int)Seeded.Seed);

    /// <summary>Set PROMPTGEN_DIFFERENTIAL_SECONDS to go on drawing for that long.</summary>
    [Fact]
    public async Task A_moved_string_gives_the_same_text()
    {
        var end = DateTime.UtcNow.AddSeconds(
            int.Parse(
                Environment.GetEnvironmentVariable("PROMPTGEN_DIFFERENTIAL_SECONDS") ?? "0",
                CultureInfo.InvariantCulture
            )
        );
        var moved = 0;
        for (; moved < 10 * InAProject || DateTime.UtcNow < end; moved += InAProject)
            await CompareAsync([.. Enumerable.Range(0, InAProject).Select(_ => Expression())]);

        output.WriteLine($"{moved} strings were moved.");
    }

    private static async Task CompareAsync(string[] strings)
    {
        var methods = strings.Select(
            (text, index) => $"public static string M{index}() {{\n{Values}\nreturn /*{index}*/{text}; }}"
        );
        var original = new TestProject
        {
            Code =
                $"#pragma warning disable CS0219\n{Types}\npublic static class C {{\n{string.Join('\n', methods)} }}",
        };
        using var project = new ExtractionProject(original);
        for (var index = 0; index < strings.Length; index++)
            await project.MoveAsync($"/*{index}*/", $"p{index}");

        var saved = await ExtractionProject.SavedAsync(project.Document);
        Build[] builds = [original.Build(), saved.Build()];
        Assert.Empty(builds[1].Problems);
        for (var index = 0; index < strings.Length; index++)
        {
            var texts = Array.ConvertAll(builds, build =>
                Everywhere.InCulture("", () =>
                    (string)build.Load().GetType("C").GetMethod($"M{index}").Invoke(null, null)
                )
            );
            Assert.True(
                texts[0] == texts[1],
                $"{strings[index]}\n{saved[$"p{index}.md"]}\ngave «{texts[1]}»\nfor «{texts[0]}»"
            );
        }

        Array.ForEach(builds, build => build.Unload());
    }

    private T Pick<T>(params T[] values) => values[_random.Next(values.Length)];

    private string Several(int most, Func<string> draw) =>
        string.Concat(Enumerable.Range(0, _random.Next(1, most + 1)).Select(_ => draw()));

    private string Text() => Several(3, () => Pick(Texts));

    private string Expression() =>
        _random.Next(3) > 0
            ? Literal()
            : Literal()
                + Several(3, () =>
                    Pick(" + ", "\n  // Why.\n  + ")
                    + Pick(Literal(), Literal(), Pick(Holes).Value, $"({Literal()} + 'c')")
                );

    private string Literal()
    {
        string Parts(Func<string, string> text, Func<string, string> hole, bool escapes) =>
            text(Text()) + Several(5, () => hole(Hole(escapes)) + Pick("", text(Text())));
        static string Doubled(string text) => text.Replace("{", "{{").Replace("}", "}}");
        static string Escaped(string text) => SymbolDisplay.FormatLiteral(text, quote: true)[1..^1];
        static string Quoted(string text) => text.Replace("\"", "\"\"");
        var (quotes, open, close) = (new string('"', 8), new string('{', 8), new string('}', 8));
        return _random.Next(8) switch
        {
            0 => $"\"{Escaped(Text() + Text())}\"",
            1 => $"@\"{Quoted(Text() + Text())}\"",
            2 => $"{quotes}\n.{Text()}{Text()}\n{quotes}",
            3 => $"$@\"{Parts(text => Quoted(Doubled(text)), hole => $"{{{hole}}}", escapes: false)}\"",
            4 =>
                $"$$$$$$$${quotes}\n{Parts(text => text + ".", hole => open + hole + close, escapes: false)}\n{quotes}",
            _ => $"$\"{Parts(text => Escaped(Doubled(text)), hole => $"{{{hole}}}", escapes: true)}\"",
        };
    }

    private string Hole(bool escapes)
    {
        var (value, formats) = Pick(Holes);
        var format = formats.Length > 0 && _random.Next(3) > 0 ? ":" + Pick(formats) : "";
        return value + Pick("", "", "", ",12", ",-12") + (escapes ? format.Replace(@"\", @"\\") : format);
    }
}
