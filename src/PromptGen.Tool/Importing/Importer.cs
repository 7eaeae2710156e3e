using Microsoft.Extensions.AI;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Loading;
using PromptGen.Loading.Files;
using PromptGen.Messages;
using PromptGen.Tool.Describing;
using PromptGen.Values;

namespace PromptGen.Tool.Importing;

/// <summary>Turns another tool's file into a native one that is proved to send the same.</summary>
internal static class Importer
{
    private const string Id = "imported";

    /// <summary>The native file, and what its owner should know.</summary>
    /// <exception cref="ToolException">The file has no native form.</exception>
    public static (string Text, List<string> Notes) Import(SourceFile file)
    {
        if (DocumentReader.CheckText(file) is { } unreadable)
            throw Refusal.Of(file, unreadable.Message);

        var prompt = Read(file);
        if (prompt.Messages.Count == 0)
            throw Refusal.Of(file, "It sends no message.");

        prompt.Notes.Sort((one, other) => (one.Line, one.Message).CompareTo((other.Line, other.Message)));
        var drafts = TemplateSpelling.All.Select(spelling => Write(prompt, spelling));
        var draft = drafts.FirstOrDefault(one => one.SendsAs(prompt)) ?? throw Refusal.Of(file, Cause(drafts.Last()));
        return (draft.Text, [.. prompt.Notes.Select(note => note.ToString()), .. Remarks(draft.Compiled)]);
    }

    private static ImportedPrompt Read(SourceFile file)
    {
        bool IsNamed(string ending) => file.Path.EndsWith(ending, StringComparison.OrdinalIgnoreCase);

        if (IsNamed(".hprompt"))
            return HandyLlmReader.Read(file);
        if (IsNamed(".prompt.md") && PromptdownReader.Recognises(file))
            return PromptdownReader.Read(file);

        return (
            PromptParserReader.Recognises(file),
            PromptdownReader.Recognises(file),
            HandyLlmReader.Recognises(file)
        ) switch
        {
            (true, false, false) => PromptParserReader.Read(file),
            (false, true, false) => PromptdownReader.Read(file),
            (false, false, true) => HandyLlmReader.Read(file),
            (false, false, false) => throw Refusal.Of(
                file,
                "It has none of HandyLLM's '$user$' lines, Promptdown's '## System Message' and prompt-parser's <user> elements. Dotprompt, Prompty and other formats build as they are."
            ),
            _ => throw Refusal.Of(
                file,
                "It has the marks of more than one format. Name a HandyLLM file *.hprompt, and a Promptdown file *.prompt.md."
            ),
        };
    }

    private static Draft Write(ImportedPrompt prompt, TemplateSpelling spelling)
    {
        // What only looks like a placeholder or a role line was text in the original, and is meant as text.
        var draft = new Draft(new NativeWriter(prompt, spelling, ignored: []));
        var lookalikes = draft
            .Compiled.Problems.Select(problem => problem.Rule)
            .Intersect([Rule.Lookalike, Rule.RoleLookalike])
            .Select(rule => rule.Id)
            .ToList();
        return lookalikes.Count == 0 ? draft : new Draft(new NativeWriter(prompt, spelling, lookalikes));
    }

    private static string Cause(Draft draft) =>
        draft.Compiled.Problems.FirstOrDefault(problem => problem.Rule.IsError) is { } error
            ? $"Its native form would not build. {error.Rule.Id}, at '{draft.LineOf(error)}': {error.Message}"
            : "No native file that the tool can write would send the same. Convert it by hand.";

    private static IEnumerable<string> Remarks(CompiledPrompt compiled)
    {
        if (compiled.Inputs.Count > 0)
            yield return $"Its inputs are {string.Join(", ", compiled.Inputs.Select(input => input.Name))}.";
        if (PassedOn.Explain(PassedOn.NamesIn(compiled)) is { } passedOn)
            yield return "Passed on: " + passedOn.ReplaceLineEndings(". ");
        foreach (var warning in compiled.Problems)
            yield return $"The build will warn: {warning.Rule.Id}: {warning.Message}";
    }

    /// <summary>One way to write the file, as the compiler and the runtime take it.</summary>
    private sealed class Draft
    {
        private readonly DataMap _header;
        private readonly PromptLoader _loader;

        public Draft(NativeWriter writer)
        {
            (Text, _header) = (writer.Write(), writer.Header());
            _loader = new PromptLoader(PromptFolder.Of(new Dictionary<string, string> { [Id + ".md"] = Text }), null);
            Compiled = _loader.Folder.Compile(_loader.Folder.Prompts[0], new CompileOptions());
        }

        public string Text { get; }

        public CompiledPrompt Compiled { get; }

        public string LineOf(Problem problem) =>
            string.Concat(Compiled.Source.File.Text.Split('\n')[problem.Place.Line].Trim().Take(80));

        public bool SendsAs(ImportedPrompt prompt)
        {
            if (Compiled.HasErrors || Compiled.Document.FrontMatter.ToString() != _header.ToString())
                return false;

            var values = prompt.Inputs.Select(input => KeyValuePair.Create(input.Name, (object?)StandIn(input.Name)));
            var sent = _loader.Fill(Id, RecordValue.Of(values)).OwnConversation().Settled().Messages;
            return sent.Count == prompt.Messages.Count
                && sent.Zip(prompt.Messages).All(pair => IsSame(pair.First, pair.Second));
        }

        // An address, so that it serves for media too. Nothing is fetched.
        private static string StandIn(string input) => $"input://stand-in/{input}/";

        private static bool IsSame(ChatMessage sent, ImportedMessage meant) =>
            sent.Role.Value == meant.Role
            && sent.Contents.Select(MessagePart.Of)
                .Select(part => (part.Tool, part.Media is null ? part.Text : MediaContent.AddressOf(part.Media)))
                .SequenceEqual(meant.Parts.Select(part => (part.Tool, (string?)TextOf(part))));

        private static string TextOf(ImportedPart part) =>
            string.Concat(part.Segments.Select(one => one.IsInput ? StandIn(one.Text) : one.Text));
    }
}
