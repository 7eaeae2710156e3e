using System.Globalization;
using System.Text;
using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Emit;

/// <summary>Writes a checked prompt as one self-contained Scriban template, with every variable under a name that is safe and unique.</summary>
internal sealed class ScribanWriter
{
    private readonly StringBuilder _text = new();
    private readonly Dictionary<object, string> _names = [];
    private readonly HashSet<string> _taken = [];
    private readonly List<string> _files = [];
    private readonly List<int> _map = [];
    private readonly StringBuilder _pending = new();
    private readonly bool _isConversation;

    private ScribanWriter(bool isConversation) => _isConversation = isConversation;

    /// <summary>The template, and what the descriptor says of it.</summary>
    public static (string Template, ScriptDescriptor Script) Write(CompiledPrompt prompt)
    {
        var writer = new ScribanWriter(prompt.Format != MessageFormat.Text);
        var variables = prompt.Inputs.Select(input => writer.NameOf(input.Symbol)).ToArray();
        writer._files.Add(prompt.Path.Path);

        // Every variable starts as null, so the template need not say so.
        writer.WriteAll([
            .. prompt.Body.SkipWhile(statement => statement is BoundAssign { Value: BoundLiteral { Value: null } }),
        ]);
        writer.Flush();
        return (writer._text.ToString(), new ScriptDescriptor(variables, [.. writer._files], [.. writer._map]));
    }

    private static string Literal(object? value) =>
        value switch
        {
            null => "null",
            bool flag => flag ? "true" : "false",
            string text => "\""
                + string.Concat(
                    text.Select(c =>
                        c is '"' or '\\' ? "\\" + c
                        : c < ' ' || char.IsSurrogate(c) ? $"\\u{(int)c:x4}"
                        : c.ToString()
                    )
                )
                + "\"",
            double real => $"({Real(real)})",
            decimal exact => $"({exact.ToString(CultureInfo.InvariantCulture)}m)",
            _ => $"({Convert.ToString(value, CultureInfo.InvariantCulture)})",
        };

    // Without a point Scriban reads a whole number, even if there is an exponent.
    private static string Real(double number)
    {
        var parts = number.ToString("R", CultureInfo.InvariantCulture).Split('E');
        return parts[0]
            + (parts[0].Contains('.') ? "" : ".0")
            + (parts.Length > 1 ? "e" + parts[1].TrimStart('+') : "");
    }

    private string NameOf(Symbol symbol) => NameOf(symbol, symbol.Name);

    private string NameOf(object key, string hint) =>
        _names.TryGetValue(key, out var name)
            ? name
            : _names[key] = Names.Unique(
                "v_" + new string([.. hint.Take(40).Where(c => c < 128 && (char.IsLetterOrDigit(c) || c == '_'))]),
                _taken
            );

    private void WriteAll(IReadOnlyList<BoundStatement> statements)
    {
        foreach (var statement in statements)
            Write(statement);
    }

    private void Write(BoundStatement statement)
    {
        var at = statement.Span;
        switch (statement)
        {
            case BoundText text:
                _pending.Append(text.Text);
                break;
            case BoundPrint print:
                // Scriban skips null, but a value that is printed must keep its message open.
                Tag(at, _isConversation ? $"{Value(print.Value)} ?? \"\"" : Value(print.Value));
                break;
            case BoundMark mark:
                Tag(
                    at,
                    Call(
                        mark.IsValueRole ? "_value_role"
                            : mark.Kind == MarkKind.MediaUrl ? "_media_url"
                            : "_" + mark.Kind.ToString().ToLowerInvariant(),
                        mark.Arguments
                    )
                );
                break;
            case BoundIf choice:
                for (var i = 0; i < choice.Branches.Count; i++)
                    Block(
                        at,
                        $"{(i > 0 ? "else if" : "if")} {Value(choice.Branches[i].Condition)}",
                        choice.Branches[i].Body
                    );
                End(at, choice.Else);
                break;
            case BoundFor loop:
                var source = loop.Else.Count > 0 ? $"({Value(loop.Source)} ?? [])" : Value(loop.Source);
                Block(
                    at,
                    $"for {NameOf(loop.Item)} in {source}{string.Concat(loop.Options.Select(option => $" {option.Name}: {Value(option.Value)}"))}{Facts(loop.Loop, "for")}",
                    loop.Body
                );
                End(at, loop.Else);
                break;
            case BoundWhile loop:
                Block(at, $"while {Value(loop.Condition)}{Facts(loop.Loop, "while")}", loop.Body);
                End(at, []);
                break;
            case BoundAssign assign:
                Tag(at, $"{NameOf(assign.Target)} = {Value(assign.Value)}");
                break;
            case BoundCapture capture:
                Block(at, $"capture {NameOf(capture.Target)}", capture.Body);
                End(at, []);

                // What Scriban captures is its output object, and not yet text.
                Tag(at, $"{NameOf(capture.Target)} = _print {NameOf(capture.Target)}");
                break;
            case BoundFunction function:
                Block(
                    at,
                    $"func {NameOf(function.Name)}{(function.Parameters.Count > 0 ? $"({string.Join(", ", function.Parameters.Select(NameOf))})" : "")}",
                    function.Body
                );
                End(at, []);
                break;
            case BoundJump jump:
                Tag(at, jump.Value is null ? jump.Kind.Keyword() : $"{jump.Kind.Keyword()} {Value(jump.Value)}");
                break;
        }
    }

    // Scriban's "for.index" always means the innermost loop, so each loop keeps its own facts in variables.
    private string Facts(Loop loop, string keyword) =>
        string.Concat(loop.Facts.Select(fact => $"; {NameOf((loop, fact), fact.Name())} = {keyword}.{fact.Name()}"));

    private void Block(Span at, string header, IReadOnlyList<BoundStatement> body)
    {
        Tag(at, header);
        WriteAll(body);
    }

    private void End(Span at, IReadOnlyList<BoundStatement> otherwise)
    {
        if (otherwise.Count > 0)
            Block(at, "else", otherwise);
        Flush();
        _text.Append("{{ end }}");
    }

    private void Tag(Span at, string code)
    {
        Flush();
        if (!_files.Contains(at.File.Path))
            _files.Add(at.File.Path);

        var (file, line) = (_files.IndexOf(at.File.Path), at.File.Host.Position(at.InHost.Start).Line + 1);
        if (_map.Count == 0 || _map[_map.Count - 2] != file || _map[_map.Count - 1] != line)
            _map.AddRange([_text.Length, file, line]);
        _text.Append("{{ ").Append(code).Append(" }}");
    }

    /// <summary>Writes the waiting text, escaping each brace that could open a tag with what follows it.</summary>
    private void Flush()
    {
        var text = _pending.ToString();
        _pending.Clear();
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] == '{' && (i + 1 == text.Length || text[i + 1] is '{' or '%'))
                _text.Append("{%{{}%}");
            else
                _text.Append(text[i]);
        }
    }

    private string Call(string function, IEnumerable<BoundExpression> arguments) =>
        function
        + string.Concat(
            arguments.Select(argument => argument is BoundList ? $" ({Value(argument)})" : " " + Value(argument))
        );

    private string Value(BoundExpression expression) =>
        expression switch
        {
            BoundLiteral literal => Literal(literal.Value),
            BoundVariable variable => NameOf(variable.Symbol),
            BoundMember { Target: BoundVariable or BoundMember, Field.Name: var name } member
                when IsPlainName(name) && Value(member.Target) is var target && target[0] != '(' => $"{target}.{name}",
            BoundMember member => $"(_member {Value(member.Target)} {Literal(member.Field.Name)})",
            BoundLoopFact fact => NameOf((fact.Loop, fact.Fact), fact.Fact.Name()),
            BoundUnary unary => $"({unary.Operator.Symbol()}{Value(unary.Operand)})",
            BoundBinary { Operator: BinaryOperator.And or BinaryOperator.Or } logic =>
                $"({Test(logic.Left)} {logic.Operator.Symbol()} {Test(logic.Right)})",
            BoundBinary binary => $"({Value(binary.Left)} {binary.Operator.Symbol()} {Value(binary.Right)})",
            BoundConditional choice => $"({Value(choice.Condition)} ? ({Value(choice.Then)}) : ({Value(choice.Else)}))",
            BoundCall call => $"({Call(call.Function.RuntimeName, call.Arguments)})",
            BoundOwnCall call => $"({Call(NameOf(call.Function), call.Arguments)})",
            BoundFunctionValue function => $"@{function.Builtin?.RuntimeName ?? NameOf(function.Own!)}",
            _ => $"[{string.Join(", ", ((BoundList)expression).Items.Select(Value))}]",
        };

    private string Test(BoundExpression operand) =>
        operand
            is BoundBinary { Type.IsBool: true, Operator: not BinaryOperator.IfNull }
                or BoundUnary { Operator: UnaryOperator.Not }
            ? Value(operand)
            : $"(!(!{Value(operand)}))";

    // After a dot Scriban still gives "empty" and a few keywords their own meaning.
    private static bool IsPlainName(string name) =>
        name.Length > 0
        && !char.IsDigit(name[0])
        && name.All(c => c < 128 && (char.IsLetterOrDigit(c) || c == '_'))
        && name is not ("empty" or "null" or "true" or "false" or "do" or "this" or "for" or "while" or "tablerow");
}
