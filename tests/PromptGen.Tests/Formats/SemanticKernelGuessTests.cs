using PromptGen.Loading;

namespace PromptGen.Tests.Formats;

public class SemanticKernelGuessTests
{
    [Theory]
    [InlineData("Hi {{$name}}, {{ $NAME }} {{ '{{' }}", "[user]Hi Ann, Ann {{")]
    [InlineData("---\nname: N\n---\nsystem:\nBe kind.\nuser:\n{{$name}}", "[system]Be kind.[user]Ann")]
    [InlineData(
        "<message role='system'>\n  Be kind.\n</message><message role='user'>{{$name}}</message>",
        "[system]Be kind.[user]Ann"
    )]
    [InlineData("---\nsyntax: semantic-kernel\n---\n{{ '$name' }}", "[user]$name")]
    public void A_name_that_is_never_assigned_is_an_input(string text, string expected) =>
        Assert.Equal(expected, new Everywhere(text).Messages("""{"name":"Ann"}"""));

    [Theory]
    [InlineData("{{ $x = 1 }}{{$x}}", "1")]
    [InlineData("{{ for $x in 1..2 }}{{$x}}{{ end }}", "12")]
    [InlineData("{{ capture $x }}a{{ end }}{{$x}}", "a")]
    [InlineData("{{ '{{$x}}' }}", "{{$x}}")]
    [InlineData("{%{ {{$x}} }%}", " {{$x}} ")]
    [InlineData("{{ `{{$x}}` }}", "{{$x}}")]
    [InlineData("{{ $x = 1 }}{{ include 'part' }}", "1")]
    [InlineData("---\nsyntax: plain\n---\n{{$x}}", "{{$x}}")]
    public void What_Scriban_renders_stays_as_it_is(string text, string expected) =>
        Assert.Equal(
            expected,
            PromptLoader
                .FromTexts(new Dictionary<string, string> { ["p.md"] = text, ["_part.md"] = "{{$x}}" })
                .Get("p")
                .Render()
        );

    [Fact]
    public void A_partial_takes_its_inputs_from_an_includer_without_locals() =>
        Assert.Equal(
            "Hi Ann",
            new Everywhere(new() { ["p.md"] = "Hi {{ include 'part' }}", ["_part.md"] = "{{$name}}" }).Render(
                """{"name":"Ann"}"""
            )
        );

    [Theory]
    [InlineData("Hi {{$user.name}}", "'$user' is a local variable that nothing assigns. For an input, write 'user'")]
    [InlineData("Hi {{$first-name}}", "its name has only letters, digits and '_'")]
    [InlineData("{{$name}} {{ include '_p' }}", "only in a file without Scriban's includes")]
    [InlineData("{{ $total = 1 }}{{$totl}}", "Did you mean '$total'?")]
    public void A_name_that_neither_syntax_reads_gets_advice_that_works(string text, string advice) =>
        Assert.Contains(
            advice,
            Assert.Single(
                new TestProject { ["p.md"] = text, ["_p.md"] = "P" }
                    .Build()
                    .Errors
            )
        );

    [Theory]
    [InlineData("p.md", "{{$v}}")]
    [InlineData("p.yaml", "template: '{{$v}}'")]
    public void Values_print_as_the_docs_list(string name, string text)
    {
        var loader = PromptLoader.FromText(text, name);
        var time = new DateTime(2030, 1, 31, 14, 5, 6);
        object[] values =
        [
            true,
            time,
            new DateTimeOffset(time, TimeSpan.Zero),
            DateOnly.FromDateTime(time),
            TimeOnly.FromDateTime(time),
            new List<string> { "a", "b" },
        ];

        Assert.Equal(
            ["true", "2030-01-31T14:05:06", "2030-01-31T14:05:06+00:00", "2030-01-31", "14:05:06", """["a","b"]"""],
            values.Select(v => loader.Get("p", new { v }).Render())
        );
    }

    [Theory]
    [InlineData("{{$a}} {{time.now}}", "PG0006 time.now")]
    [InlineData("{{ $total = 1 }}{{$totl}}", "PG0101 $totl")]
    [InlineData("---\nsyntax: scriban\n---\n{{$a}}", "PG0101 $a")]
    public void A_fault_is_told_in_the_syntax_that_the_file_has(string text, string problems) =>
        Assert.Equal(problems, new CheckedFile(text).Problems);
}
