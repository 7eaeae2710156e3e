using PromptGen.Compiler.Binding;
using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>Writes a template as the C# that one would write by hand.</summary>
internal sealed class DirectRenderer
{
    private const int MostStatements = 3000;
    private const int MostConcatenated = 24;

    private readonly CodeWriter _code;
    private readonly Literals _literals;
    private readonly DirectExpressions _expressions;
    private readonly HashSet<string> _locals = ["writer", "item0", "item1", "item2", "key0", "key1"];
    private int _statements;
    private Span _at;

    private DirectRenderer(CompiledPrompt prompt, CodeWriter code, Literals literals, Converters converters)
    {
        _code = code;
        _literals = literals;
        _expressions = new DirectExpressions(code.Style, literals, converters);
        foreach (var input in prompt.Inputs)
            _expressions.Variables[input.Symbol] = new Code("this." + input.Property, input.Type)
            {
                IsNeverNull = !input.Type.IsNullable,
            };
    }

    /// <summary>Writes the method that renders the prompt.</summary>
    /// <returns>Null, or why Scriban must render it; <paramref name="code"/> is then of no use.</returns>
    public static string? Write(CompiledPrompt prompt, CodeWriter code, Literals literals, Converters converters)
    {
        var renderer = new DirectRenderer(prompt, code, literals, converters);
        try
        {
            renderer.WriteMethod(prompt);
            return null;
        }
        catch (NeedsScribanException reason)
        {
            return $"it uses {reason.Message} ({renderer._at.File.Path}, line {renderer._at.ToPlace().Line + 1})";
        }
    }

    /// <summary>Joins neighbouring text. In a text prompt a printed literal is text too; in a conversation it is a value, and is not trimmed.</summary>
    private static List<BoundStatement> Merge(IEnumerable<BoundStatement> body, bool withLiterals)
    {
        var merged = new List<BoundStatement>();
        var run = new List<BoundText>();
        foreach (var statement in body.Append(null))
        {
            var text =
                withLiterals && statement is BoundPrint { Value: BoundLiteral { Value: string or null } literal }
                    ? new BoundText(statement.Span, (string?)literal.Value ?? "")
                    : statement as BoundText;
            if (text is not null)
            {
                run.Add(text);
                continue;
            }

            merged.AddRange(run.Count > 0 ? [run[0] with { Text = string.Concat(run.Select(one => one.Text)) }] : []);
            merged.AddRange(statement is null ? [] : [statement]);
            run.Clear();
        }

        return merged;
    }

    private void WriteMethod(CompiledPrompt prompt)
    {
        var isText = prompt.Format == MessageFormat.Text;
        var body = Merge(prompt.Body, isText);
        var most = _code.Style.Features.HasSpanConcat ? MostConcatenated : 4;
        if (DirectMessages.Of(prompt, body, most) is { } messages)
        {
            messages.Write(_code, Plain);
        }
        else if (isText && body.Count <= most && body.TrueForAll(DirectMessages.IsPlain))
        {
            var parts = body.ConvertAll(Plain);
            _code.Line($"protected override string RenderCore() =>{(parts.Count > 1 ? " string.Concat(" : "")}");
            _code.List(
                parts.Count > 0 ? parts : ["\"\""],
                parts.Count > 1 ? ");"
                    : body is [BoundPrint] ? " ?? \"\";"
                    : ";"
            );
        }
        else if (isText && prompt.Inputs.Count == 0)
        {
            _code.Line("private static string s_rendered;");
            _code.Gap();
            _code.Line("protected override string RenderCore() => s_rendered ?? (s_rendered = base.RenderCore());");
            _code.Gap();
            WriteCore(body);
        }
        else
        {
            WriteCore(body);
        }
    }

    private string Plain(BoundStatement part) =>
        part is BoundText text
            ? _literals.Of(text.Text)
            : _expressions.Printed(_expressions.Of(((BoundPrint)part).Value));

    private void WriteCore(List<BoundStatement> body) =>
        _code.Block($"protected override void WriteCore({CodeStyle.Services}PromptWriter writer)", () =>
        {
            WriteAll(body);
            _code.EndMapping();
        });

    private void WriteAll(IEnumerable<BoundStatement> body)
    {
        foreach (var statement in Merge(body, withLiterals: false))
        {
            _at = statement.Span;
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
                _code.Line($"writer.Text({_literals.Of(text.Text)});");
                break;
            case BoundPrint print:
                var value = _expressions.Of(print.Value);
                Mapped(
                    value.Type switch
                    {
                        ScalarType { Scalar: { Family: ScalarFamily.Whole, Id: not "UInt64" } } =>
                            $"writer.Value({value.Text});",
                        ScalarType { Scalar.Id: "Double" } => $"writer.Number({value.Text});",
                        _ => $"writer.Value({_expressions.Printed(value)});",
                    }
                );
                break;
            case BoundMark mark:
                var arguments = mark
                    .Arguments.Select(_expressions.Of)
                    .Select(argument =>
                        mark.Kind is MarkKind.Messages or MarkKind.Media
                            ? argument.Text
                            : _expressions.Printed(argument)
                    );
                Mapped($"writer.{MethodOf(mark)}({string.Join(", ", arguments)});");
                break;
            case BoundIf choice:
                WriteIf(choice);
                break;
            case BoundFor { Options.Count: 0 } loop:
                WriteFor(loop);
                break;
            case BoundAssign { IsOnly: true } assign:
                var first = _expressions.Of(assign.Value);
                _expressions.Variables[assign.Target] =
                    assign.Value is BoundVariable || first.Type is NullType
                        ? first
                        : Declare(assign.Target.Name, first);
                break;
            default:
                throw new NeedsScribanException(
                    statement switch
                    {
                        BoundFor loop => $"'{loop.Options[0].Name}' on a loop",
                        BoundJump jump => $"'{jump.Kind.Keyword()}'",
                        BoundAssign assign => $"an assignment to '{assign.Target.Name}'",
                        BoundWhile => "'while'",
                        BoundCapture => "'capture'",
                        _ => "'func'",
                    }
                );
        }
    }

    private static string MethodOf(BoundMark mark) =>
        mark.IsValueRole ? "ValueRole" : (mark.Kind == MarkKind.MediaUrl ? MarkKind.Media : mark.Kind).ToString();

    private void Mapped(string line) => _code.MappedLine(line, _at);

    private string Local(string name) => Names.Escape(Names.Unique(Names.Camel(name), _locals));

    private Code Declare(string name, Code value)
    {
        var local = Local(name);
        Mapped($"var {local} = {value.Text};");
        return value with { Text = local };
    }

    private void WriteIf(BoundIf choice)
    {
        for (var i = 0; i < choice.Branches.Count; i++)
        {
            _at = choice.Span;
            Mapped($"{(i > 0 ? "else if" : "if")} ({_expressions.Truth(choice.Branches[i].Condition)})");
            _code.Block(null, () => WriteAll(choice.Branches[i].Body));
        }

        if (choice.Else.Count > 0)
            _code.Block("else", () => WriteAll(choice.Else));
    }

    private void WriteFor(BoundFor loop)
    {
        var source = _expressions.Of(loop.Source);
        var name = Names.Camel(loop.Item.Name);
        var items = Declare(name + "List", source with { Text = _expressions.Items(source) }).Text;
        var (index, count) = _expressions.Loops[loop.Loop] = (Local(name + "Index"), Local(name + "Count"));
        _code.Line($"var {count} = {items}.Count;");
        _code.Block($"for (var {index} = 0; {index} < {count}; {index}++)", () =>
        {
            _expressions.Variables[loop.Item] = Declare(
                name,
                new Code($"{items}[{index}]", ((ListType)source.Type).Item)
            );
            WriteAll(loop.Body);
        });

        if (loop.Else.Count > 0)
            _code.Block($"if ({count} == 0)", () => WriteAll(loop.Else));
    }
}
