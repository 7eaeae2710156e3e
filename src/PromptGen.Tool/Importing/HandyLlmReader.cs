using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Text;
using PromptGen.Messages;

namespace PromptGen.Tool.Importing;

/// <summary>Reads HandyLLM's <c>.hprompt</c>: a request as front matter, <c>$user$</c> lines and <c>%name%</c> variables.</summary>
internal sealed class HandyLlmReader
{
    private const string Quoted = """(?:"(?>[^"\\]|\\.)*"|'(?>[^'\\]|\\.)*')""";

    private static readonly Regex RoleLine = new(
        $$"""^\$(?<role>system|user|assistant|tool)\$[ \t]*(?:\{(?<attributes>(?>[^{}"']|{{Quoted}})*)\})?[ \t]*$""",
        RegexOptions.Multiline
    );
    private static readonly Regex Attribute = new($@"(?<name>\w+)(?:\s*=\s*(?<value>{Quoted}))?");
    private static readonly Regex OtherRoleLine = new(@"^\$[a-z]+\$(?:[ \t]*\{.*)?[ \t]*$", RegexOptions.Multiline);

    private static readonly Regex FieldLine = new(@"^\$\$(?<name>\w+)\$\$[ \t]*$", RegexOptions.Multiline);

    // Two hex digits between percent signs are part of an encoded address.
    private static readonly Regex Variable = new(@"%(?![0-9A-F]{2}%)(?<name>[\p{L}_]\w*)%");

    private readonly ImportedPrompt _prompt = new();
    private DataNode? _values;

    public static bool Recognises(SourceFile file) => RoleLine.IsMatch(file.Text);

    public static ImportedPrompt Read(SourceFile file) => new HandyLlmReader().ReadFile(file);

    private ImportedPrompt ReadFile(SourceFile file)
    {
        var (header, rest) = PythonYaml.Divide(file);
        var body = header is null ? rest : rest.Trim();
        var meta = header?["meta"];
        var request = header?.Where(entry => entry.Key != "meta") ?? [];
        new SettingsImporter(_prompt).Import(request, provider: null, sendsUnknownKeys: true);
        ReadMeta(meta);

        var lines = body.Matches(RoleLine).ToList();
        var isChat = meta?["api"]?.Text?.StartsWith("chat", StringComparison.OrdinalIgnoreCase) ?? lines.Count > 0;
        if (isChat)
            ReadMessages(body, lines);
        else
            ReadCompletion(body);
        return _prompt;
    }

    private void ReadMeta(DataNode? meta)
    {
        _values = meta?["var_map"];
        var odd = _values?.Entries.FirstOrDefault(value =>
            Variable.Match(value.Key).Value != value.Key || value.Value.Text is null
        );
        if (odd is not null)
            throw Refusal.At(odd.KeySpan, "Only a variable such as %name% with text as its value can be an input.");

        foreach (var entry in meta?.Entries.Where(entry => entry.Key is not ("api" or "var_map")) ?? [])
            _prompt.Note(
                entry.KeySpan,
                entry.Key == "var_map_path"
                    ? "The file that 'meta.var_map_path' names is not read. Pass its values as inputs."
                    : $"'meta.{entry.Key}' is about running HandyLLM, so it is left out."
            );
    }

    private void ReadCompletion(Span body)
    {
        _prompt.IsText = true;
        _prompt.Note(body, "This text was for the completions API. It is now one user message, for a chat model.");
        _prompt.Add(body, "user", new ImportedPart(Segments(body.Text)));
    }

    private void ReadMessages(Span body, List<Match> lines)
    {
        var starts = lines.Select(line => body.At(line).Start).Append(body.End).ToList();
        _prompt.NoteUnsent(body.File.Between(body.Start, starts[0]), "HandyLLM sends no text before the first role");
        foreach (
            var other in body.Matches(OtherRoleLine).Select(line => body.At(line)).ExceptBy(starts, line => line.Start)
        )
            _prompt.Note(
                other,
                "This looks like a role line, and is none of system, user, assistant and tool. It stays text."
            );

        for (var i = 0; i < lines.Count; i++)
        {
            var line = body.At(lines[i]);
            ReadMessage(line, lines[i], body.File.Between(line.End, starts[i + 1]).Trim());
        }
    }

    private void ReadMessage(Span line, Match start, Span content)
    {
        var role = start.Groups["role"].Value;
        var (kind, callId) = ReadAttributes(line, start.Groups["attributes"].Value);
        ImportedPart[] parts = kind switch
        {
            ContentKind.Calls => [.. ListIn(content).Select(Call)],
            ContentKind.Parts => Parts(content),
            _ => [new ImportedPart(Segments(TextOf(content)))],
        };
        if (kind == ContentKind.Calls && role != "assistant")
            throw Refusal.At(line, "Only an assistant's message can hold tool calls.");

        if (role != "tool")
            _prompt.Add(line, role, parts);
        else if (callId is not null && parts is [{ IsMedia: false } result])
            _prompt.Add(line, role, result with { Tool = new ToolResult(callId) });
        else
            throw Refusal.At(line, "A tool's message needs a 'tool_call_id', and can hold only text.");
    }

    /// <summary>A message may be divided into fields, such as <c>$$reasoning_content$$</c> and <c>$$content$$</c>.</summary>
    private string TextOf(Span message)
    {
        var lines = message.Matches(FieldLine).ToList();
        if (lines.Count == 0)
            return message.Text;

        var starts = lines.Select(line => message.At(line).Start).Append(message.End).ToList();
        var content = lines.FindLastIndex(line => line.Groups["name"].Value == "content");
        Span ValueAt(int index) => message.File.Between(message.At(lines[index]).End, starts[index + 1]).Trim();
        _prompt.NoteUnsent(
            message.File.Between(message.Start, starts[0]),
            "HandyLLM sends no text before a message's first field"
        );
        foreach (var other in Enumerable.Range(0, lines.Count).Where(index => index != content))
            _prompt.NoteUnsent(
                ValueAt(other),
                $"A native message has no place for this '{lines[other].Groups["name"].Value}'"
            );

        return content < 0 ? "" : ValueAt(content).Text;
    }

    private (ContentKind Kind, string? CallId) ReadAttributes(Span line, string attributes)
    {
        var (kind, callId) = (ContentKind.Text, (string?)null);
        foreach (Match attribute in Attribute.Matches(attributes))
        {
            var name = attribute.Groups["name"].Value;
            var value = attribute.Groups["value"] is { Success: true } quoted ? quoted.Value[1..^1] : null;
            if ((name, value) is ("type", "tool_calls") or ("tool", null))
                kind = ContentKind.Calls;
            else if ((name, value) is ("type", "content_array") or ("array", null))
                kind = ContentKind.Parts;
            else if (name == "tool_call_id")
                callId = value;
            else
                _prompt.Note(line, $"A native message has no '{name}', so that is left out.", attribute.Value);
        }

        return (kind, callId);
    }

    private static IReadOnlyList<DataNode> ListIn(Span content) =>
        (PythonYaml.Read(content) as DataList ?? throw Refusal.At(content, "This must be a YAML list.")).Items;

    private static ImportedPart Call(DataNode call) =>
        (call["id"]?.Text, call["function"]?["name"]?.Text, call["function"]?["arguments"])
            is ({ } id, { } name, var json)
            ? new ImportedPart([new Segment((json?.Text ?? json?.ToString() ?? "").Trim())], new ToolCall(id, name))
            : throw Refusal.At(call.Span, "A tool call needs an 'id', and a 'function' with a 'name'.");

    private ImportedPart[] Parts(Span content)
    {
        var parts = new List<ImportedPart>();
        foreach (var item in ListIn(content))
        {
            var part =
                item["type"]?.Text == "text" ? new ImportedPart(Segments(item["text"]?.Text ?? "")) : Media(item);
            if (part.IsMedia || parts is not [.., { IsMedia: false } previous])
            {
                parts.Add(part);
                continue;
            }

            _prompt.Note(item.Span, "This text follows another. The two are now one, with a line break between them.");
            parts[^1] = new ImportedPart([.. previous.Segments, new Segment("\n"), .. part.Segments]);
        }

        return [.. parts];
    }

    private ImportedPart Media(DataNode item)
    {
        var (name, source) = item["type"]?.Text switch
        {
            "image_url" => ("image", item["image_url"]?["url"]),
            "input_audio" => ("audio", item["input_audio"]?["data"]),
            "file" => ("file", item["file"]?["file_data"] ?? item["file"]?["file_id"]),
            _ => throw Refusal.At(item.Span, "A part's 'type' must be text, image_url, input_audio or file."),
        };
        var input = _prompt.NewInput(name);
        _prompt.Note(
            item.Span,
            $"A native file holds no media, so this {name} is now the input '{input.Text}'. Pass it with its options as AIContent.",
            Abridged(source?.Text)
        );
        return new ImportedPart([input], IsMedia: true);
    }

    // A query can hold a signature, and data can be of any length.
    private static string? Abridged(string? address) =>
        address?.Split('?', ',')[0] is { Length: < 200 } start ? start : null;

    private List<Segment> Segments(string text) => Placeholders.Split(text, Variable, variable =>
        {
            var input = _prompt.Input(variable.Value, variable.Groups["name"].Value);
            _prompt.Defaults.Add(input.Text, _values?[variable.Value]?.Text);
            return input;
        });

    private enum ContentKind
    {
        Text,
        Parts,
        Calls,
    }
}
