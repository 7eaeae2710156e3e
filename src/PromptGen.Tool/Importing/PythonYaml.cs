using System.Text.RegularExpressions;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Tool.Importing;

/// <summary>Reads YAML as PyYAML does, where <c>yes</c> and <c>off</c> are bools.</summary>
internal static class PythonYaml
{
    private static readonly Regex Opening = new(@"\A\s*-{3,}[ \t]*\n");
    private static readonly Regex Closing = new(@"^-{3,}[ \t]*$", RegexOptions.Multiline);

    /// <summary>A file's front matter, which is null if it has none, and the rest of it.</summary>
    public static (DataMap? Header, Span Body) Divide(SourceFile file)
    {
        if (Opening.Match(file.Text) is not { Success: true } open)
            return (null, file.Whole);
        if (Closing.Match(file.Text, open.Length) is not { Success: true } close)
            throw Refusal.At(file.Start, "The front matter is never closed. Add a line with '---' after it.");

        var data = Read(file.Between(open.Length, close.Index));
        var body = file.Between(close.Index + close.Length, file.Text.Length);
        return data is DataMap || data.IsNull
            ? (new DataMap(data.Entries), body)
            : throw Refusal.At(data.Span, "The front matter must hold keys with values.");
    }

    public static DataNode Read(Span text)
    {
        try
        {
            return WithOldBools(YamlReader.Read(text));
        }
        catch (ProblemException fault)
        {
            // The reader's own message quotes the line, which may hold a key.
            var cause = fault.Problem.Rule == Rule.Limit ? fault.Problem.Message : "This is not valid YAML.";
            throw Refusal.Of(text.File, $"Line {fault.Problem.Place.Line + 1}: {cause}");
        }
    }

    private static DataNode WithOldBools(DataNode node) =>
        node switch
        {
            DataMap map => new DataMap(map.Select(entry => entry with { Value = WithOldBools(entry.Value) }))
            {
                Span = node.Span,
            },
            DataList => new DataList(node.Items.Select(WithOldBools)) { Span = node.Span },
            _ when node.Span.Length != node.Text?.Length => node,
            { Text: "yes" or "Yes" or "YES" or "on" or "On" or "ON" } => Bool("true", node.Span),
            { Text: "no" or "No" or "NO" or "off" or "Off" or "OFF" } => Bool("false", node.Span),
            _ => node,
        };

    private static DataScalar Bool(string text, Span at) => new(ScalarKind.Bool, text) { Span = at };
}
