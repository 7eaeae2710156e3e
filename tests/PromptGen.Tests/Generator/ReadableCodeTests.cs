using System.Text.Json;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace PromptGen.Tests.Generator;

public class ReadableCodeTests
{
    [Theory]
    [InlineData("Hi {name}", 0)]
    [InlineData("---\ntone(formal|casual):\n---\n{{ if tone == 'formal' }}Dear{{ end }}", 3)]
    [InlineData("---\ndocs(array): { title: string }\n---\n{{ docs }}{{ 'a' | string.capitalizewords }}", 3)]
    [InlineData("---\nu(User):\n---\n{{ u.name }} {{ u.mood }}", 4)]
    [InlineData("---\noutput:\n  schema: User\n---\nWho?", 5)]
    [InlineData("---\noutput:\n  schema: { status(enum): [ready, late] }\n---\nWell?", 7)]
    public void A_prompt_gets_only_the_helpers_that_it_uses(string text, int expected)
    {
        var build = new TestProject
        {
            ["p.md"] = text,
            Code = "public enum Mood { Calm } public record User(string Name, Mood Mood);",
        }.Build();

        Assert.Empty(build.Errors);
        Assert.Equal(expected, HelpersOf(build).Count);
        Assert.All(HelpersOf(build), helper => Assert.True(IsUsed(helper), NameOf(helper)));
    }

    [Fact]
    public void The_branches_of_a_route_share_the_helper_that_spells_its_value()
    {
        var build = new TestProject { ["[tone]/dry/p.md"] = "A {tone}", ["[tone]/warm/p.md"] = "B {tone}" }.Build();

        Assert.True(IsUsed(Assert.Single(HelpersOf(build))));
        Assert.Equal("B warm", build.Call("p", """{"tone":"warm"}""").Render());
    }

    [Theory]
    [InlineData(LanguageVersion.Latest, "😀", true)]
    [InlineData(LanguageVersion.Latest, "\\u2028\\u202e", false)]
    [InlineData(LanguageVersion.CSharp10, "😀", false)]
    [InlineData(LanguageVersion.CSharp7_3, "😀", false)]
    public void A_descriptor_is_broken_into_lines_and_read_back_compact(
        LanguageVersion language,
        string mark,
        bool isRaw
    )
    {
        var words = string.Concat(Enumerable.Repeat($$"""#a  \"\"\" {b}, [c] \\ {{mark}} """, 30)) + "end";
        var build = new TestProject
        {
            ["p.md"] =
                $"---\ndescription: \"{words}\"\noutput:\n  schema: {{ first: string, second: string, third: int }}\n---\nHi",
            Language = language,
        }.Build();
        var definition = build
            .Compilation.SyntaxTrees.SelectMany(tree => tree.GetRoot().DescendantNodes())
            .OfType<VariableDeclaratorSyntax>()
            .Single(field => field.Identifier.Text == "s_definition");
        var descriptor = definition.DescendantNodes().OfType<ArgumentSyntax>().ElementAt(1).ToString();
        var info = build.Call("p").Info;

        Assert.Equal(isRaw, descriptor.StartsWith("\"\"\"", StringComparison.Ordinal));
        Assert.All(descriptor.Split('\n'), line => Assert.InRange(line.Length, 1, isRaw ? 100 : 200));
        Assert.Equal(JsonElement.Parse($"\"{words}\"").GetString(), info.Description);
        Assert.Equal(
            """{"type":"object","properties":{"first":{"type":"string"},"second":{"type":"string"},"third":{"type":"integer"}},"required":["first","second","third"],"additionalProperties":false}""",
            info.OutputSchema?.GetRawText()
        );
    }

    [Fact]
    public void A_library_near_the_limit_on_literals_packs_its_descriptors()
    {
        var text = new string('a', 160_000);
        var build = new TestProject(
            Enumerable.Range(0, 20).ToDictionary(index => $"p{index}.md", _ => "---\ndescription: Long\n---\n" + text)
        ).Build();
        var prompt = build.Call("p7");

        Assert.Contains("s_text[1]);", build.Source("P7Prompt"));
        Assert.Equal(("Long", text), (prompt.Info.Description, prompt.Render()));
    }

    private static List<MemberDeclarationSyntax> HelpersOf(Build build) =>
        [
            .. build
                .Compilation.SyntaxTrees.SelectMany(tree => tree.GetRoot().DescendantNodes())
                .OfType<ClassDeclarationSyntax>()
                .Where(type => type.Identifier.Text.EndsWith("_Values", StringComparison.Ordinal))
                .SelectMany(type => type.Members)
                .Where(member => member is not FieldDeclarationSyntax),
        ];

    private static string NameOf(MemberDeclarationSyntax helper) =>
        helper.ChildTokens().Single(token => token.IsKind(SyntaxKind.IdentifierToken)).Text;

    private static bool IsUsed(MemberDeclarationSyntax helper) =>
        helper
            .SyntaxTree.GetRoot()
            .DescendantNodes(node => node != helper)
            .OfType<IdentifierNameSyntax>()
            .Any(name => name.Identifier.Text == NameOf(helper));
}
