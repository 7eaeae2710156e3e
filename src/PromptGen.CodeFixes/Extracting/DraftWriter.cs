using System.Text;
using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Compiling;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Units;

namespace PromptGen.CodeFixes.Extracting;

/// <summary>Writes a draft as a prompt file, in the first syntax of which the compiler reads back the very same text.</summary>
internal sealed class DraftWriter(Draft draft, string path)
{
    /// <returns>The file, checked without the project's types.</returns>
    public CompiledPrompt Write(bool mustStateSyntax)
    {
        if (draft.Parts.Exists(part => part is LiteralPart literal && HasHalfACharacter(literal.Text)))
            throw new ExtractionException("The string holds half of a surrogate pair, which no UTF-8 file can hold.");

        Problem? fault = null;
        foreach (var syntax in DraftSyntax.For(draft, mustStateSyntax))
        {
            var prompt = Compile(syntax, ignored: []);
            if (!prompt.HasErrors && IsFaithful(prompt))
                return prompt.Problems.Count == 0
                    ? prompt
                    : Compile(syntax, [.. prompt.Problems.Select(problem => problem.Rule.Id).Distinct()]);

            fault = prompt.Problems.FirstOrDefault(problem => problem.Rule.IsError);
        }

        throw new ExtractionException($"No prompt file gives exactly this text. {fault?.Message}".TrimEnd());
    }

    private static bool HasHalfACharacter(string text) => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)) != text;

    /// <summary>The text between the placeholders, which stand for null.</summary>
    private static List<string> Stretches(IEnumerable<string?> pieces)
    {
        List<StringBuilder> stretches = [new()];
        foreach (var piece in pieces)
        {
            if (piece is null)
                stretches.Add(new StringBuilder());
            else
                stretches[stretches.Count - 1].Append(piece);
        }

        return stretches.ConvertAll(stretch => stretch.ToString());
    }

    private bool IsFaithful(CompiledPrompt prompt)
    {
        var read = prompt.Body.Select(statement =>
            statement switch
            {
                BoundText text => text.Text,
                BoundPrint { Value: BoundLiteral { Value: string text } } => text,
                _ => null,
            }
        );
        return prompt.Format == MessageFormat.Text
            && prompt.Output is null
            && prompt.Body.All(statement => statement is BoundText or BoundPrint)
            && prompt.Inputs.Count == draft.Inputs.Count
            && Stretches(read).SequenceEqual(Stretches(draft.Parts.Select(part => (part as LiteralPart)?.Text)));
    }

    private CompiledPrompt Compile(DraftSyntax syntax, string[] ignored)
    {
        var keys = draft.Inputs.ConvertAll(input => $"{input.Name}{(input.IsOptional ? "?" : "")}({input.Type}):\n");
        if (syntax.Stated is not null)
            keys.Add($"{FrontMatterKeys.Syntax}: {syntax.Stated}\n");
        if (ignored.Length > 0)
            keys.Add($"{FrontMatterKeys.Ignore}: [{string.Join(", ", ignored)}]\n");

        var header = keys.Count == 0 ? "" : $"---\n{string.Concat(keys)}---\n";
        var body = draft.Parts.Select(part =>
            part is Placeholder value ? syntax.Placeholder(value) : syntax.Text(((LiteralPart)part).Text)
        );
        var file = new SourceFile(path, path, header + string.Concat(body));

        return PromptCompiler.Compile(
            new PromptUnit(ParsedPrompt.Parse(file), new PromptFiles([], _ => file)),
            new CompileOptions()
        );
    }
}
