using PromptGen.Compiler.Compiling;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Semantics;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;
using PromptGen.Compiler.Units;

namespace PromptGen.Tests.Architecture;

public class SemanticModelTests
{
    [Theory]
    [InlineData("braces", "{age} of {age}")]
    [InlineData("scriban", "{{ if age }}{{ age }}{{ end }}")]
    [InlineData("handlebars", "{{#if age}}{{age}}{{/if}}")]
    [InlineData("jinja", "{% if age %}{{ age }}{% endif %}")]
    public void A_position_gives_the_symbol_its_type_its_definition_and_its_uses(string syntax, string body)
    {
        var text = $"---\nsyntax: {syntax}\nage(int): Years\n---\n{body}";
        var (model, file) = Model(text);

        var found = model.At(file, text.LastIndexOf("age", StringComparison.Ordinal) + 1);

        Assert.Equal(
            (SymbolKind.Input, "age", "Years"),
            (found.Symbol.Kind, found.Symbol.Name, found.Symbol.Description)
        );
        Assert.IsType<ScalarType>(found.Type);
        Assert.Equal(text.IndexOf("age", StringComparison.Ordinal), found.Symbol.Definition.Value.Start);
        Assert.Equal(
            ["age", "age", "age"],
            model.UsesOf(found.Symbol).Select(use => text.Substring(use.Start, use.Length))
        );
        Assert.Null(model.At(file, 1));
    }

    [Fact]
    public void A_loop_variable_is_not_the_input_that_it_hides()
    {
        const string Text = "{{ x }}{{ for x in xs }}{{ x }}{{ end }}";
        var (model, file) = Model(Text);

        var inner = model.At(file, Text.LastIndexOf('x')).Symbol;

        Assert.Equal(SymbolKind.Variable, inner.Kind);
        Assert.Equal([14, 27], model.UsesOf(inner).Select(use => use.Start));
        Assert.Equal([3], model.UsesOf(model.Input("x")).Select(use => use.Start));
    }

    [Fact]
    public void Uses_reach_into_included_files()
    {
        var (model, _) = Model("{{ name }}{{ include 'q' }}", partial: "{{ name }}");

        Assert.Equal(["_q.md", "p.md"], model.UsesOf(model.Input("name")).Select(use => use.File.Path));
    }

    [Fact]
    public void Parsing_and_binding_can_be_cancelled()
    {
        var unit = Unit("{{ a }}", "");
        var cancelled = new CancellationToken(canceled: true);

        Assert.Throws<OperationCanceledException>(() =>
            ParsedPrompt.Parse(new SourceFile("p.md", "p.md", "{{ a }}"), null, cancelled)
        );
        Assert.Throws<OperationCanceledException>(() => PromptCompiler.Compile(unit, new CompileOptions(), cancelled));
    }

    [Theory]
    [InlineData("scriban", "{{ a | }}\nfine\n{{ b | }}")]
    [InlineData("handlebars", "{{a (}}\nfine\n{{b (}}")]
    [InlineData("jinja", "{{ a + }}\nfine\n{{ b + }}")]
    public void A_file_shows_more_than_its_first_syntax_error(string syntax, string body)
    {
        var errors = new TestProject { ["p.md"] = $"---\nsyntax: {syntax}\n---\n{body}" }
            .Build()
            .Errors;

        Assert.Equal(["p.md(4,", "p.md(6,"], errors.Select(error => error[..7]));
    }

    private static PromptUnit Unit(string text, string partial)
    {
        var files = new PromptFiles(["p.md", "_q.md"], path => new SourceFile(
            path,
            path,
            path == "p.md" ? text : partial
        ));
        return new PromptUnit(files.FindPrompt("p.md"), files);
    }

    private static (SemanticModel Model, SourceFile File) Model(string text, string partial = "")
    {
        var prompt = PromptCompiler.Compile(Unit(text, partial), new CompileOptions());
        Assert.Empty(prompt.Problems);
        return (new SemanticModel(prompt), prompt.Document.File);
    }
}
