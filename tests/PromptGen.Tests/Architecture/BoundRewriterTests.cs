using System.Collections;
using System.Runtime.CompilerServices;
using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Compiling;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Units;

namespace PromptGen.Tests.Architecture;

public class BoundRewriterTests
{
    private const string EveryNode = """
        ---
        input:
          schema: { user: { name: string }, names: 'string[]', count: integer }
        ---
        user:
        {{ func twice(n) }}{{ ret n * 2 }}{{ end }}
        {{ if count > 1 }}a{{ else if !count }}b{{ else }}{{ user.name }}{{ end }}
        {{ for name in names limit: count }}{{ for.index }}{{ break }}{{ else }}c{{ end }}
        {{ left = count }}{{ while left > 0 }}{{ left = left - 1 }}{{ end }}
        {{ capture loud }}{{ user.name | upcase }}{{ end }}
        {{ count > 2 ? loud : twice(count) }} {{ [count, 1] | array.each @twice }}
        """;

    [Fact]
    public void A_pass_meets_every_node_of_every_kind()
    {
        var body = Compile(new CompileOptions(), ("p.md", EveryNode)).Body;
        BoundStatement[] included = [new BoundInclude(body[0].Span, "_q.md", body)];
        var kinds = typeof(BoundStatement).Assembly.GetTypes().Where(type => !type.IsAbstract && IsNode(type));
        var recorder = new Recorder();

        recorder.RewriteBlock(included);

        Assert.Equal(kinds.ToHashSet(), recorder.Met.Select(node => node.GetType()).ToHashSet());
        Assert.Equal(NodesIn(included).Count(), recorder.Met.Count);
    }

    [Fact]
    public void What_a_pass_returns_takes_the_place_of_each_node()
    {
        var body = Compile(new CompileOptions(), ("p.md", EveryNode)).Body;
        var before = NodesIn(body).ToList();

        var after = NodesIn(new Recorder().RewriteBlock(body)).ToList();

        Assert.Equal(before.Select(node => node.GetType()), after.Select(node => node.GetType()));
        Assert.Empty(after.Intersect(before, ReferenceEqualityComparer.Instance));
    }

    [Fact]
    public void A_pass_meets_text_in_its_order()
    {
        const string Text = "a{{ if x }}b{{ else }}c{{ end }}{{ for y in ys }}d{{ else }}e{{ end }}f";
        var recorder = new Recorder();

        recorder.RewriteBlock(Compile(new CompileOptions(), ("p.md", Text)).Body);

        Assert.Equal("abcdef", string.Concat(recorder.Met.OfType<BoundText>().Select(text => text.Text)));
    }

    [Theory]
    [InlineData(false, "abcde")]
    [InlineData(true, "a[_outer.md]b[_inner.md]c[_outer.md]d[]e")]
    public void Includes_are_inlined_and_their_origins_traced_on_request(bool tracesOrigins, string expected)
    {
        var prompt = Compile(
            new CompileOptions { TracesOrigins = tracesOrigins },
            ("p.md", "a{{ include 'outer' }}e"),
            ("_outer.md", "b{{ include 'inner' }}d"),
            ("_inner.md", "c")
        );

        Assert.Equal(expected, TextAndOrigins(prompt));
    }

    [Fact]
    public void After_an_include_in_a_callers_block_the_origin_is_the_caller()
    {
        var prompt = Compile(
            new CompileOptions { TracesOrigins = true },
            ("p.prompt", "{{#> layout}}{{> inner}}c{{/layout}}"),
            ("_layout.prompt", "a{{> @partial-block}}"),
            ("_inner.prompt", "b")
        );

        Assert.Equal("[_layout.prompt]a[_inner.prompt]b[]c[]", TextAndOrigins(prompt));
    }

    private static string TextAndOrigins(CompiledPrompt prompt) =>
        string.Concat(
            prompt.Body.Select(statement =>
                statement is BoundMark { Kind: MarkKind.Origin, Arguments: [BoundLiteral path] }
                    ? $"[{path.Value}]"
                    : Assert.IsType<BoundText>(statement).Text
            )
        );

    private static CompiledPrompt Compile(CompileOptions options, params (string Path, string Text)[] texts)
    {
        var sources = texts.ToDictionary(file => file.Path, file => new SourceFile(file.Path, file.Path, file.Text));
        var files = new PromptFiles([.. sources.Keys], path => sources[path]);
        var prompt = PromptCompiler.Compile(new PromptUnit(files.FindPrompt(texts[0].Path), files), options);
        Assert.Empty(prompt.Problems);
        return prompt;
    }

    private static bool IsNode(Type type) =>
        type.IsAssignableTo(typeof(BoundStatement)) || type.IsAssignableTo(typeof(BoundExpression));

    // By reflection, so that it finds a part that the rewriter has forgotten.
    private static IEnumerable<object> NodesIn(object part) =>
        part switch
        {
            BoundStatement or BoundExpression => PropertiesOf(part).SelectMany(NodesIn).Prepend(part),
            BoundBranch => PropertiesOf(part).SelectMany(NodesIn),
            ITuple pair => NodesIn(pair[1]),
            IEnumerable items => items.Cast<object>().SelectMany(NodesIn),
            _ => [],
        };

    private static IEnumerable<object> PropertiesOf(object node) =>
        node.GetType().GetProperties().Select(property => property.GetValue(node));

    /// <summary>Replaces each node by a copy.</summary>
    private sealed class Recorder : BoundRewriter
    {
        public List<object> Met { get; } = [];

        protected override IReadOnlyList<BoundStatement> RewriteStatement(BoundStatement statement)
        {
            Met.Add(statement);
            return [RewriteParts(statement) with { }];
        }

        protected override BoundExpression RewriteExpression(BoundExpression expression)
        {
            Met.Add(expression);
            return RewriteOperands(expression) with { };
        }
    }
}
