using System.Reflection;
using System.Text.Json;
using CsCheck;
using PromptGen.Loading;

namespace PromptGen.Tests.Rendering;

/// <summary>A conversation of text and texts alone is divided and trimmed by the generator, which must do it as the runtime does.</summary>
public class DirectMessageTests
{
    private static readonly string[] Scraps = ["a", " ", "\t", "\n", "\n\n", "\u00a0", "{{ x }}", "{{ y }}"];

    [Theory]
    [InlineData(".md", "---\nx: X\ny(string?): Y\nignore: [PG0102]\n---\n", "\n*:\n")]
    [InlineData(".prompty", "---\ninputs: { x: { type: string }, y: { type: string, default: '' } }\n---\n", "\n*:\n")]
    [InlineData(".prompt", "---\ninput: { schema: { x: string, 'y?': string } }\n---\n", "{{role \"*\"}}")]
    public void Drawn_conversations_give_the_loaders_messages(string extension, string header, string roleLine)
    {
        var text = Seeded.Pick(Scraps).Array[0, 4].Select(scraps => string.Concat(scraps));
        var message = Gen.Select(Seeded.Pick("system", "user", "assistant"), text, (role, words) =>
            roleLine.Replace("*", role) + words
        );
        var files = Seeded
            .Draw(message.Array[1, 4], 60)
            .Select((messages, index) => ($"p{index}{extension}", header + string.Concat(messages)))
            .ToDictionary();
        var (build, loader) = (new TestProject(files).Build(), PromptLoader.FromTexts(files));

        Assert.Contains(
            "MessagesCore",
            build
                .Call("p0", """{"x": ""}""")
                .GetType()
                .GetMethods(BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.DeclaredOnly)
                .Select(method => method.Name)
        );
        foreach (var id in loader.Ids)
        {
            foreach (
                var inputs in (string[])["""{"x": " v\n", "y": "w"}""", """{"x": ""}""", """{"x": "v", "y": " "}"""]
            )
            {
                var (direct, loaded) = (build.Call(id, inputs), loader.Get(id, JsonElement.Parse(inputs)));
                Assert.Equal(Everywhere.Dump(loaded.ToMessages()), Everywhere.Dump(direct.ToMessages()));
                Assert.Equal(loaded.Render(), direct.Render());
            }
        }
    }
}
