using System.Text.Json;
using PromptGen.Compiler.Formats;
using PromptGen.Loading;

namespace PromptGen.Tests.Differential;

/// <summary>The public list of templates that version 0.1.0 misread, each with its reference engine's text.</summary>
public class ListedFaultTests
{
    private static List<Case> Cases =>
        [
            .. JsonElement
                .Parse(File.ReadAllText(Path.Combine(Repository.Shared, "faults", "templates.json")))
                .EnumerateArray()
                .Select((json, index) => new Case($"c{index}", json)),
        ];

    private static Dictionary<string, string> Files => Cases.SelectMany(one => one.Files).ToDictionary();

    [SharedFact]
    public void The_loader_gives_every_one_its_text()
    {
        var loader = PromptLoader.FromTexts(Files);

        Assert.Equal(49, Cases.Count);
        Assert.All(Cases, one =>
            Assert.Equal(one.Expected, Text(loader.Get(one.Id, JsonElement.Parse(one.Inputs)), one))
        );
    }

    [SharedFact]
    public void Generated_code_gives_the_text_or_asks_for_a_type() =>
        Assert.All(
            [new TestProject(Files).Build(), new TestProject(Files).With("renderer", "scriban").Build()],
            build =>
            {
                build.Load();
                var open = Cases.FindAll(one =>
                    !one.MayAskForAType
                    || !build.Problems.Exists(problem =>
                        problem.StartsWith(one.Folder + "/", StringComparison.Ordinal) && problem.Contains("PG0115")
                    )
                );

                // C# itself refuses a number for the bool that one released signature has.
                var callable = open.FindAll(one =>
                    Record.Exception(() => build.Call(one.Id, one.Inputs)) is not JsonException
                );
                Assert.InRange(open.Count - callable.Count, 0, 1);
                Assert.All(callable, one => Assert.Equal(one.Expected, Text(build.Call(one.Id, one.Inputs), one)));
            }
        );

    [SharedFact]
    public void The_tool_gives_every_one_its_text()
    {
        using var folder = new TempFolder();
        foreach (var (path, text) in Files)
            folder["prompts/" + path] = text;

        Assert.All(Cases, one =>
        {
            var printed = WarmTool.Render(one.Inputs, one.Id, "--root", folder.At("prompts")).Ok();

            Assert.Contains(one.Expected.Replace("user: ", "").TrimEnd(), printed);
            Assert.DoesNotContain(one.Released + "\n", printed + "\n");
        });
    }

    private static string Text(Prompt prompt, Case one) =>
        one.Expected.StartsWith("user: ", StringComparison.Ordinal)
            ? string.Join('\n', prompt.ToMessages().Select(message => $"{message.Role}: {message.Text}"))
            : Assert.Single(prompt.ToMessages()).Text;

    private sealed record Case(string Folder, JsonElement Json)
    {
        public string Id => new PromptPath(PathOf(Member("file"))).Id;

        public string Inputs => Json.GetProperty("input").GetRawText();

        public string Expected => Member("expected");

        public string Released => Member("released");

        public bool MayAskForAType => Member("or") == "asks for a type";

        public IEnumerable<KeyValuePair<string, string>> Files =>
            (Json.TryGetProperty("files", out var others) ? others.Deserialize<Dictionary<string, string>>() : [])
                .Append(new(Member("file"), Member("text")))
                .Select(file => KeyValuePair.Create(PathOf(file.Key), file.Value));

        private string PathOf(string name) => $"{Folder}/{name}";

        private string Member(string name) => Json.TryGetProperty(name, out var text) ? text.GetString() : null;
    }
}
