using System.Text;
using System.Text.RegularExpressions;
using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Checks;

/// <summary>Proves that a call's arguments are a JSON object whatever its values are, by reading them with a stand-in for each.</summary>
internal sealed class ArgumentsChecker(Span call)
{
    // No file can hold U+FFFD. It is valid only within a string, and a line break only outside one.
    private const char InString = '\uFFFD';
    private const string AnyValue = "\nnull\n";
    private const string AnyObject = "\n{}\n";

    // JsonReader lets comments, trailing commas and loose numbers pass, which the runtime's parser does not.
    private static readonly Regex StrictToken = new(
        """
        \G(?:[ \t\n]+|true|false|null|[{}\[\]:]|,(?![ \t\n]*[\]}])|-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?(?![0-9])|"(?>[^"\\\x00-\x1f]+|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*")
        """
    );

    private readonly StringBuilder _json = new();
    private readonly List<(int Start, BoundStatement Source)> _pieces = [];

    public static Problem? Check(Span call, IEnumerable<BoundStatement> arguments)
    {
        var checker = new ArgumentsChecker(call);
        foreach (var statement in arguments)
        {
            if (StandIn(statement) is not { } text)
                return ToolCallProblems.NotAValue(statement.Span);
            checker.Add(text, statement);
        }

        return checker.CheckJson();
    }

    private static string? StandIn(BoundStatement statement) =>
        statement switch
        {
            BoundText text => text.Text,
            BoundMark { Kind: MarkKind.Origin } => "",
            BoundAssign assign when !MayPrint(assign.Value) => "",
            BoundPrint { Value: BoundCall value } when !MayPrint(value) => StandIn(value),
            _ => null,
        };

    private static string? StandIn(BoundCall value) =>
        value.Function == CommonFunctions.InJsonString ? InString.ToString()
        : !value.Function.GivesJson ? null
        : value.Arguments is [{ Type: RecordType or MapType }, ..] ? AnyObject
        : AnyValue;

    // The text in a template's own function goes straight to the output.
    private static bool MayPrint(BoundExpression value) =>
        value.Descendants(_ => true).Any(part => part is BoundOwnCall or BoundFunctionValue { Own: not null });

    private static IEnumerable<DataEntry> MembersWithin(DataNode node) =>
        node.Entries.Concat(node.Entries.Select(entry => entry.Value).Concat(node.Items).SelectMany(MembersWithin));

    private void Add(string text, BoundStatement source)
    {
        _pieces.Add((_json.Length, source));
        _json.Append(text);
    }

    private Problem? CheckJson()
    {
        var json = _json.ToString();
        if (string.IsNullOrWhiteSpace(json))
            return null;

        var tokens = StrictToken.Matches(json).Cast<Match>().ToList();
        var end = tokens.Sum(token => token.Length);
        if (end < json.Length)
            return ToolCallProblems.NotJson(PlaceOf(end));

        try
        {
            var root = JsonReader.Read(new SourceFile("", "", json).Whole, Rule.BadToolCall);
            return CheckShape(root, names: tokens.Count(token => token.Value == ":"));
        }
        catch (ProblemException fault)
        {
            return ToolCallProblems.NotJson(PlaceOf(Math.Min(fault.Problem.Place.Start, json.TrimEnd().Length - 1)));
        }
    }

    private Problem? CheckShape(DataNode root, int names)
    {
        if (root is not DataMap)
            return ToolCallProblems.NotAnObject(PlaceOf(root.Span.Start));

        var members = MembersWithin(root).ToList();
        if (members.Find(member => member.KeySpan.Has(InString)) is { } computed)
            return ToolCallProblems.ValueInName(PlaceOf(computed.KeySpan.Start));

        return members.Count < names ? ToolCallProblems.RepeatedName(call) : null;
    }

    private Span PlaceOf(int offset)
    {
        var (start, source) = _pieces.FindLast(piece => piece.Start <= offset);
        var isInFile = source is BoundText text && text.Text.Length == source.Span.Length;
        return isInFile ? new Span(source.Span.File, source.Span.Start + offset - start, 1) : source.Span;
    }
}
