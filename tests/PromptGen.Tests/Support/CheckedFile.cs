using System.Text.Json;
using PromptGen.Compiler.Compiling;
using PromptGen.Compiler.Editing;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Units;
using PromptGen.Loading;

namespace PromptGen.Tests.Support;

/// <summary>One file as the compiler sees it, with its fixes. Much quicker than a build.</summary>
internal sealed class CheckedFile(string text, string name = "p.md")
{
    private readonly CompiledPrompt _prompt = Compile(new SourceFile(name, name, text));

    /// <summary>Each problem as its id and the text that it points at.</summary>
    public string Problems =>
        string.Join(
            " | ",
            _prompt.Problems.Select(problem => $"{problem.Rule.Id} {text[problem.Place.Start..problem.Place.End]}")
        );

    public Dictionary<string, CheckedFile> Fixes =>
        _prompt
            .Problems.SelectMany(problem => ProblemFixes.For(problem, _prompt, Compile))
            .DistinctBy(fix => fix.Title)
            .ToDictionary(fix => fix.Title, fix => new CheckedFile(fix.Edit.ApplyTo(_prompt.Source.File).Saved, name));

    /// <summary>The messages as <c>[role]text</c>.</summary>
    public string Messages(string inputs = "{}") =>
        Everywhere.Show(PromptLoader.FromText(text, name).Get(_prompt.Path.Id, JsonElement.Parse(inputs)).ToMessages());

    private static CompiledPrompt Compile(SourceFile file) =>
        PromptCompiler.Compile(
            new PromptUnit(ParsedPrompt.Parse(file), new PromptFiles([], _ => null)),
            new CompileOptions()
        );
}
