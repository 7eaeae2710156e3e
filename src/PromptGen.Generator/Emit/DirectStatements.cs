using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>Writes one draft of the method that gives a template's statements to a <c>PromptWriter</c>.</summary>
internal sealed class DirectStatements
{
    private const int MostStatements = 3000;

    private readonly CodeWriter _code;
    private readonly DirectPlan _plan;
    private readonly DirectLines _lines;
    private readonly DirectValues _values;
    private readonly DirectVariables _variables;
    private readonly DirectExpressions _expressions;
    private int _statements;
    private Surroundings _around = new(Builder: null, AllowsJumps: false);

    public DirectStatements(CodeWriter code, DirectPlan plan, DirectLines lines, Converters converters)
    {
        (_code, _plan, _lines) = (code, plan, lines);
        _values = new DirectValues(code.Style, converters, lines, plan);
        _variables = new DirectVariables(code, _values, lines, plan);
        _expressions = new DirectExpressions(_values, _variables, lines, plan);
    }

    public void WriteMethod(IEnumerable<PromptInput> inputs, IEnumerable<BoundStatement> body) =>
        _code.Block($"protected override void WriteCore({CodeStyle.Services}PromptWriter writer)", () =>
        {
            foreach (var input in inputs)
                _variables.Add(input);

            WriteAll(body);
            _code.EndMapping();
        });

    private static string MethodOf(BoundMark mark) =>
        mark.IsValueRole ? "ValueRole" : (mark.Kind == MarkKind.MediaUrl ? MarkKind.Media : mark.Kind).ToString();

    private void WriteAll(IEnumerable<BoundStatement> body)
    {
        foreach (var statement in DirectRenderer.Merge(body, withLiterals: false))
        {
            _lines.At = statement.Span;
            if (++_statements > MostStatements)
                throw new NeedsScribanException(
                    $"more than {MostStatements} tags, which would make too large a method"
                );
            Write(statement);
        }
    }

    private void Write(BoundStatement statement)
    {
        switch (statement)
        {
            case BoundText text:
                _code.Line(
                    $"{(_around.Builder is { } builder ? builder + ".Append" : "writer.Text")}({_plan.Literal(text.Text)});"
                );
                break;
            case BoundPrint print:
                Mapped(Print(_expressions.Of(print.Value)));
                break;
            case BoundMark mark:
                Mapped(
                    $"writer.{MethodOf(mark)}({string.Join(", ", mark.Arguments.Select(one => Argument(mark.Kind, one)))});"
                );
                break;
            case BoundIf choice:
                WriteIf(choice);
                break;
            case BoundFor loop:
                WriteFor(loop);
                break;
            case BoundWhile loop:
                WriteWhile(loop);
                break;
            case BoundAssign assign:
                _variables.Assign(assign.Target, _expressions.Of(assign.Value));
                break;
            case BoundCapture capture:
                WriteCapture(capture);
                break;
            case BoundJump { Kind: not Jump.Return } jump:
                WriteJump(jump.Kind);
                break;
            default:
                throw new NeedsScribanException("'func'");
        }
    }

    private string Print(Code value) =>
        value switch
        {
            _ when _around.Builder is { } builder => $"{builder}.Append({_values.Printed(value)});",
            { Spells: { } number } => $"writer.Value({number});",
            { Type: ScalarType { Scalar: { Family: ScalarFamily.Whole, Id: not "UInt64" } } } =>
                $"writer.Value({value.Text});",
            { ScalarId: "Double" } => $"writer.Number({value.Text});",
            _ => $"writer.Value({_values.Printed(value)});",
        };

    private string Argument(MarkKind kind, BoundExpression argument)
    {
        var value = _expressions.Of(argument);
        if (kind is not (MarkKind.Messages or MarkKind.Media))
            return _values.Printed(value);

        return value.IsOpen ? $"({_code.Style.ParameterTypeOf(argument.Type)}){_values.AsValue(value)}" : value.Text;
    }

    private void Mapped(string line) => _code.MappedLine(line, _lines.At);

    private void Block(string? header, Surroundings around, Action write)
    {
        var outer = _around;
        _around = around;
        _code.Block(header, () => _variables.InBlock(write));
        _around = outer;
    }

    private void WriteIf(BoundIf choice)
    {
        for (var i = 0; i < choice.Branches.Count; i++)
        {
            _lines.At = choice.Span;
            Mapped($"{(i > 0 ? "else if" : "if")} ({_expressions.Truth(choice.Branches[i].Condition)})");
            Block(null, _around, () => WriteAll(choice.Branches[i].Body));
        }

        if (choice.Else.Count > 0)
            Block("else", _around, () => WriteAll(choice.Else));
    }

    private void WriteFor(BoundFor loop)
    {
        if (loop.Options.Count > 0)
            throw new NeedsScribanException($"'{loop.Options[0].Name}' on a loop");

        var (list, item) = _expressions.Items(loop.Source);
        var name = Names.Camel(loop.Item.Name);
        var items = _values.Local(name + "List");
        var (index, count) = _expressions.Loops[loop.Loop] = (
            _values.Local(name + "Index"),
            _values.Local(name + "Count")
        );
        Mapped($"var {items} = {list};");
        _code.Line($"var {count} = {items}.Count;");
        _values.Loops++;
        Block(
            $"for (var {index} = 0; {index} < {count}; {index}++)",
            _around with
            {
                AllowsJumps = loop.Else.Count == 0,
            },
            () =>
            {
                _variables.Assign(loop.Item, item($"{items}[{index}]"));
                WriteAll(loop.Body);
            }
        );
        _values.Loops--;

        if (loop.Else.Count > 0)
            Block($"if ({count} == 0)", _around with { AllowsJumps = false }, () => WriteAll(loop.Else));
    }

    private void WriteWhile(BoundWhile loop)
    {
        // Such a loop has no count, and no template can ask for one.
        var (index, _) = _expressions.Loops[loop.Loop] = (_values.Local("pass"), "");
        _values.Loops++;
        var condition = _expressions.Truth(loop.Condition);
        Mapped(loop.Loop.Facts.Any() ? $"for (var {index} = 0; {condition}; {index}++)" : $"while ({condition})");
        Block(null, _around with { AllowsJumps = true }, () => WriteAll(loop.Body));
        _values.Loops--;
    }

    private void WriteCapture(BoundCapture capture)
    {
        var builder = _values.Local(capture.Target.Name + " builder");
        _code.Line($"var {builder} = new global::System.Text.StringBuilder();");
        Block(null, new Surroundings(builder, AllowsJumps: false), () => WriteAll(capture.Body));
        _lines.At = capture.Span;
        _variables.Assign(capture.Target, Code.String($"{builder}.ToString()"));
    }

    private void WriteJump(Jump kind)
    {
        if (!_around.AllowsJumps)
            throw new NeedsScribanException($"'{kind.Keyword()}' in a 'capture', or in a loop that has an 'else'");

        Mapped(kind.Keyword() + ";");
    }

    /// <param name="Builder">The local that takes the text within a <c>capture</c>.</param>
    /// <param name="AllowsJumps">Whether C#'s <c>break</c> and <c>continue</c> mean here what Scriban's do.</param>
    private sealed record Surroundings(string? Builder, bool AllowsJumps);
}
