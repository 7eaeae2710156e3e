using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.Extensions.AI;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;
using PromptGen.Loading;

namespace PromptGen.Tests.Formats;

/// <summary>Public prompt files of other tools, as their authors wrote them.</summary>
public class CorpusTests
{
    /// <summary>Recorded with a version of Dotprompt that does not know comments before front matter, and so sent the licence and the YAML to the model.</summary>
    private const string WrongCase = "google+dotprompt/packages/codemirror/samples/07-multi-turn-history.prompt";

    [SharedFact]
    public void Prompteer_folders_build_unchanged()
    {
        var examples = Path.Combine(Corpus.Root, "braces", "ibare+prompteer", "examples");
        var plain = new TestProject(Repository.ReadTree(Path.Combine(examples, "prompts")));
        var routed = new TestProject(Repository.ReadTree(Path.Combine(examples, "prompts-dynamic")));
        static string Body(string file) => file[(file.IndexOf("\n---\n", StringComparison.Ordinal) + 5)..];

        Assert.Equal(
            Body(plain["chat/system.md"]).Replace("{role}", "helpful assistant").Replace("{personality}", "friendly"),
            plain.Text("""prompts.Chat.System("helpful assistant", "friendly")""")
        );
        foreach (
            var (value, file) in new[]
            {
                ("Basic", "basic/user.md"),
                ("Advanced", "advanced/user.md"),
                ("Default", "default.md"),
            }
        )
        {
            var call =
                $"""prompts.Question.User(App.Prompts.Question.QuestionType.{value}, name: "Bob", context: "C#")""";
            Assert.Equal(
                Body(routed["question/[type]/" + file]).Replace("{name}", "Bob").Replace("{context}", "C#"),
                routed.Text(call)
            );
        }
    }

    [SharedFact]
    public void Expected_messages_come_from_generated_code_and_the_loader() =>
        ForEachCase(
            (file, inputs) =>
            {
                var files = Corpus.Neighbours(file);
                var name = Path.GetFileNameWithoutExtension(file);

                // The corpus lacks the schemas that its files name, so each gets a C# type with the members that the case gives.
                var members = string.Join(
                    ", ",
                    JsonElement
                        .Parse(inputs)
                        .EnumerateObject()
                        .Select(member => $"System.Text.Json.JsonElement @{member.Name}")
                );
                var named = ParsedPrompt
                    .Parse(new SourceFile(Path.GetFileName(file), file, File.ReadAllText(file)))
                    .Document;
                var types = named
                    .Inputs.Select(input => input.Type)
                    .Append(named.Output)
                    .OfType<NamedType>()
                    .Select(type => $"public record {type.Name}({members});")
                    .Distinct();
                var build = new TestProject(files)
                {
                    Code = "#pragma warning disable\n" + string.Concat(types),
                }.Build();
                return
                [
                    Shape(build.Call(name, inputs).ToMessages()),
                    Shape(PromptLoader.FromFile(file).Get(name, JsonElement.Parse(inputs)).ToMessages()),
                ];
            }
        );

    [SharedFact]
    public void Expected_messages_come_from_the_tool() =>
        ForEachCase(
            (file, inputs) =>
                [
                    JsonElement
                        .Parse(WarmTool.Render(inputs, Path.Combine(Corpus.Root, file), "--format", "json").Ok())
                        .GetProperty("messages"),
                ]
        );

    [SharedFact]
    public Task Every_file_gives_code_that_compiles_or_a_true_cause()
    {
        var refusals = new List<string>();
        foreach (var folder in Directory.EnumerateDirectories(Corpus.Root).Order(StringComparer.Ordinal))
        {
            var (prompts, build) = Corpus.BuildEach(folder);
            build.Load(allowsPromptErrors: true);
            refusals.AddRange(
                build.Errors.Select(error =>
                    Regex.Replace(error, @"^f(\d+)/[^(]*", match =>
                        $"{Path.GetFileName(folder)}/{prompts[int.Parse(match.Groups[1].Value, null)]}"
                    )
                )
            );
        }

        return Verify(string.Join('\n', refusals)).DontScrubDateTimes();
    }

    [SharedFact]
    public void With_plain_syntax_every_Markdown_file_renders_its_body_exactly()
    {
        var texts = Repository
            .ReadTree(Path.Combine(Corpus.Root, "markdown"))
            .Where(file => new PromptPath(file.Key) is { Role: FileRole.Prompt, Extension: ".md" })
            .Select(file => file.Value)
            .ToList();
        var build = new TestProject(texts.Select((text, index) => KeyValuePair.Create($"p{index}.md", text)))
            .With("syntax", "plain")
            .Build();
        build.Load();

        Assert.NotEmpty(texts);
        for (var i = 0; i < texts.Count; i++)
            Assert.Equal(
                Regex.Replace(
                    texts[i].Replace("\r\n", "\n"),
                    @"\A\s*(<!--.*?-->\s*)*---\n.*?\n---\n",
                    "",
                    RegexOptions.Singleline
                ),
                build.Call($"p{i}").Render()
            );
    }

    private static JsonElement Shape(IList<ChatMessage> messages) =>
        JsonSerializer.SerializeToElement(
            messages.Select(message => new
            {
                role = message.Role.Value,
                text = message.Text,
                media = message
                    .Contents.Where(content => content is not TextContent)
                    .Select(content => (content as UriContent)?.Uri.OriginalString ?? ((DataContent)content).Uri),
            })
        );

    private static void ForEachCase(Func<string, string, JsonElement[]> render)
    {
        var cases = ((string[])["dotprompt", "prompty"])
            .SelectMany(format =>
                JsonElement
                    .Parse(File.ReadAllText(Path.Combine(Corpus.Root, format, "expected.json")))
                    .EnumerateArray()
                    .Select(one => (Format: format, Case: one))
            )
            .ToList();
        var failures = cases
            .AsParallel()
            .AsOrdered()
            .Select(one =>
                (
                    Name: one.Case.GetProperty("file").GetString(),
                    Fault: Record.Exception(() =>
                    {
                        // Prompty's expected texts were recorded trimmed.
                        string Show(JsonElement messages) =>
                            string.Concat(
                                messages
                                    .EnumerateArray()
                                    .Select(message =>
                                        $"[{message.GetProperty("role").GetString().Replace("model", "assistant")}]{(one.Format == "prompty" ? message.GetProperty("text").GetString().Trim() : message.GetProperty("text").GetString())}"
                                        + string.Concat(
                                            message.TryGetProperty("media", out var media)
                                                ? media.EnumerateArray().Select(url => $"<{url}>")
                                                : []
                                        )
                                    )
                            );

                        var file = Path.Combine(Corpus.Root, one.Format, one.Case.GetProperty("file").GetString());
                        foreach (var messages in render(file, one.Case.GetProperty("input").GetRawText()))
                            Assert.Equal(Show(one.Case.GetProperty("messages")), Show(messages));
                    })
                )
            )
            .Where(result => result.Fault is not null)
            .Select(result => $"{result.Name}: {result.Fault.Message}")
            .ToList();

        Assert.Equal(176, cases.Count);
        Assert.True(
            failures is [var only] && only.StartsWith(WrongCase, StringComparison.Ordinal),
            string.Join('\n', failures)
        );
    }
}
