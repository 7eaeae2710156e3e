using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Checks;

/// <summary>Warns of settings and tools that a service will refuse, or never see. The caller can still fix each, so none is an error.</summary>
internal sealed class RequestChecker(CompiledPrompt prompt, ProjectClients clients)
{
    private static readonly string[] ToolModes = ["auto", "none", "required", "any"];
    private static readonly Regex ToolName = new(@"^[a-zA-Z0-9_-]{1,64}\z");
    private static readonly Regex GeminiToolName = new(@"^[a-zA-Z0-9_.:-]{1,128}\z");

    private readonly List<DataNode> _toolNames = [.. prompt.Tools.Select(tool => tool["name"]!)];

    public static IEnumerable<Problem> Check(CompiledPrompt prompt, ProjectClients clients)
    {
        if (prompt.Path.Role != FileRole.Prompt)
            return [];

        var checker = new RequestChecker(prompt, clients);
        return prompt
            .SettingsInEachEnvironment.SelectMany(checker.CheckUnder)
            .Concat([checker.CheckMisplacedReasoning()])
            .OfType<Problem>();
    }

    private static bool Mentions(string? text, string word) =>
        text?.IndexOf(word, StringComparison.OrdinalIgnoreCase) >= 0;

    private static bool ModelIs(DataMap settings, string family) => Mentions(settings["model"]?.Text, family);

    private static Problem InexpressibleReasoning(DataEntry setting) =>
        setting.Key switch
        {
            ReasoningKeys.Effort => Problems.UnsentReasoning(setting.KeySpan, "this effort", ReasoningKeys.Efforts),
            ReasoningKeys.Output => Problems.UnsentReasoning(setting.KeySpan, "this output", ReasoningKeys.Outputs),
            _ when setting.Value.Entries is [var first, ..] => Problems.UnsentReasoning(
                first.KeySpan,
                $"'{first.Key}'",
                ["effort", "output"]
            ),
            _ => Problems.UnsentReasoning(setting.KeySpan, "this value", ReasoningKeys.Efforts),
        };

    private IEnumerable<Problem?> CheckUnder(DataMap settings) =>
        [
            .. _toolNames.Select(name => CheckToolName(name, settings)),
            CheckToolChoice(settings),
            CheckJsonMode(settings),
            .. ProviderChecker.HasMiddlewareFor(settings, clients)
                ? []
                : settings.Where(ReasoningKeys.IsInexpressible).Select(InexpressibleReasoning),
        ];

    private Problem? CheckToolName(DataNode name, DataMap settings)
    {
        // A server or service among the tools has no place here: its name is never sent as a function's.
        if (name.Span.File is null)
            return null;
        if (_toolNames.Find(other => other.Text == name.Text) != name)
            return Problems.RepeatedTool(name.Span, name.Text!);

        var allowed = ModelIs(settings, "gemini") ? GeminiToolName : ToolName;
        return allowed.IsMatch(name.Text!) ? null : Problems.RefusedToolName(name.Span, name.Text!);
    }

    private Problem? CheckToolChoice(DataMap settings)
    {
        if (settings.Entry("toolChoice") is not { Value.Text: { } choice } setting)
            return null;

        var known = _toolNames.Select(name => name.Text!).Concat(ToolModes).ToList();
        var meant = Spelling.Closest(choice, known);

        // A file that lists no tools leaves them all to the caller, so any name can be right.
        var isLeftToCaller = _toolNames.Count == 0 && meant is null;
        return known.Contains(choice) || isLeftToCaller
            ? null
            : Problems.UnknownToolChoice(setting.KeySpan.Find(choice), choice, meant);
    }

    private Problem? CheckJsonMode(DataMap settings)
    {
        if (prompt.Output is not null || settings.Entry("responseFormat") is not { Value.Text: "json" } setting)
            return null;

        var enforcesJsonUnasked = ModelIs(settings, "gemini") || ModelIs(settings, "ollama");
        return enforcesJsonUnasked || MayAskForJson()
            ? null
            : Problems.JsonNotAskedFor(setting.KeySpan, prompt.Path.Id);
    }

    private bool MayAskForJson()
    {
        var files = prompt.Includes.Select(use => use.Target).Prepend(prompt.Source).Distinct().ToList();
        var isAllValues = !files
            .SelectMany(file => file.Nodes.Descendants().OfType<TextNode>())
            .Any(text => text.Span.Text.Any(char.IsLetter));
        return isAllValues
            || files.Exists(file => Mentions(file.Body.Text, "json"))
            || prompt.Inputs.Any(input => Mentions(input.Default?.ToString(), "json"));
    }

    private Problem? CheckMisplacedReasoning() =>
        prompt.Metadata.Entry(ReasoningKeys.Block) is { } block && block.Value["effort"] is not null
            ? Problems.MisplacedReasoning(block.KeySpan)
            : null;
}
