using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Text;
using PromptGen.Messages;

namespace PromptGen.Tool.Importing;

/// <summary>Reads prompt-parser's files: front matter, then <c>system</c>, <c>user</c>, <c>assistant</c> and <c>tool</c> elements.</summary>
internal sealed class PromptParserReader
{
    private static readonly string[] Roles = ["system", "user", "assistant"];
    private static readonly Regex ToolElement = new(
        """<tool\s+name="(?<name>[^"]+)"\s+id="(?<id>[^"]+)">(?<content>.*?)</tool>""",
        RegexOptions.Singleline | RegexOptions.NonBacktracking
    );
    private static readonly Regex Placeholder = new(@"\{(?<name>[\p{L}_]\w*)\}");

    private readonly ImportedPrompt _prompt = new();

    public static bool Recognises(SourceFile file) => Roles.Any(role => Find(file.Whole, role) is not null);

    public static ImportedPrompt Read(SourceFile file) => new PromptParserReader().ReadFile(file);

    // prompt-parser takes the first element of each role, wherever it stands.
    private static Element? Find(Span body, string role)
    {
        var (text, opening, closing) = (body.File.Text, $"<{role}>", $"</{role}>");
        var start = text.IndexOf(opening, body.Start, StringComparison.Ordinal);
        var end = start < 0 ? -1 : text.IndexOf(closing, start, StringComparison.Ordinal);
        return end < 0
            ? null
            : new Element(
                role,
                body.File.Between(start, end + closing.Length),
                body.File.Between(start + opening.Length, end)
            );
    }

    private static List<Element> ToolsIn(Span text) =>
        [
            .. text.Matches(ToolElement)
                .Select(tool => new Element("tool", text.At(tool), text.At(tool.Groups["content"]))
                {
                    Call = new ToolCall(tool.Groups["id"].Value, tool.Groups["name"].Value),
                }),
        ];

    private ImportedPrompt ReadFile(SourceFile file)
    {
        var (header, body) = PythonYaml.Divide(file);
        ReadSettings(header ?? []);

        var messages = Roles.Select(role => Find(body, role)).OfType<Element>().ToList();
        var calls = messages
            .Where(message => message.Role == "assistant")
            .SelectMany(one => ToolsIn(one.Content))
            .ToList();
        var results = ToolsIn(body).ExceptBy(calls.Select(call => call.Whole), tool => tool.Whole).ToList();
        var from = body.Start;
        foreach (var element in messages.Concat(results).OrderBy(element => element.Whole.Start))
        {
            if (element.Whole.Start < from)
                throw Refusal.At(
                    element.Whole,
                    $"This <{element.Role}> stands within another element, so it would be sent twice."
                );

            NoteUnread(file.Between(from, element.Whole.Start));
            from = element.Whole.End;
            if (element.Call is { } call)
                AddResult(element.Content, call);
            else if (element.Role == "assistant")
                AddAssistant(element, calls, results);
            else
                _prompt.Add(element.Whole, element.Role, TextOf(element.Content.Text.Trim('\n')));
        }

        NoteUnread(file.Between(from, body.End));
        return _prompt;
    }

    private void ReadSettings(DataMap header)
    {
        var provider = header["provider"]?.Text?.ToLowerInvariant();
        var joinsModel = SettingsImporter.IsKnownProvider(provider) && header["model"] is not null;
        var entries = header.Where(entry => entry.Key != "provider" || !joinsModel);
        new SettingsImporter(_prompt).Import(entries, provider, sendsUnknownKeys: false);
        if (header.Entry("tools") is { } tools && Placeholder.IsMatch(tools.Value.ToString()))
            _prompt.Note(
                tools.KeySpan,
                "A tool's declaration takes no values, so its placeholders are sent as they are."
            );
    }

    private void NoteUnread(Span text) =>
        _prompt.NoteUnsent(text, "prompt-parser reads only the first element of each role, and no text between them");

    private void AddAssistant(Element message, List<Element> calls, List<Element> results)
    {
        var text = TextOf(ToolElement.Replace(message.Content.Text, "").Trim());
        var parts = calls.Select(call => new ImportedPart([new Segment(call.Content.Trim().Text)], call.Call));
        _prompt.Add(message.Whole, message.Role, [text, .. parts]);
        foreach (var call in calls.Where(call => !results.Exists(result => result.Call?.Id == call.Call?.Id)))
            AddResult(call.Whole with { Length = 0 }, call.Call!);
    }

    // An application gives prompt-parser the results that its file leaves open.
    private void AddResult(Span content, ToolCall call)
    {
        var result = new Segment(content.Trim().Text);
        if (result.Text.Length == 0)
        {
            result = _prompt.NewInput(Names.Camel(call.Name + "_result"));
            _prompt.Note(
                content,
                $"The result of '{call.Name}' is not in the file, so it is now the input '{result.Text}'."
            );
        }

        _prompt.Add(content, "tool", new ImportedPart([result], new ToolResult(call.Id)));
    }

    private ImportedPart TextOf(string text) =>
        new(Placeholders.Split(text, Placeholder, name => _prompt.Input(name.Value, name.Groups["name"].Value)));

    private sealed record Element(string Role, Span Whole, Span Content)
    {
        /// <summary>The call that a <c>tool</c> element makes or answers.</summary>
        public ToolCall? Call { get; init; }
    }
}
