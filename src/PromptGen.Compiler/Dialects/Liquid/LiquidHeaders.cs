using PromptGen.Compiler.Syntax;

namespace PromptGen.Compiler.Dialects;

/// <summary>What stands in one tag after its keyword.</summary>
internal sealed class LiquidHeaders
{
    private readonly Tag _tag;
    private readonly TagScanner _scanner;
    private readonly LiquidExpressions _values;

    public LiquidHeaders(Tag tag, ParseLog log)
    {
        _tag = tag;
        _scanner = new TagScanner(tag.Content);
        _values = new LiquidExpressions(_scanner, log);
        if (tag.Kind == LiquidLexer.Statement)
            _scanner.ReadWord();
    }

    public void ExpectEnd() => _scanner.ExpectEnd();

    public PrintNode ReadOutput() =>
        new(
            _tag.Span,
            _scanner.Next == '\0' ? new LiteralExpression(_tag.Span, "") : new LiquidPipeline(_values).Read()
        );

    public Expression ReadCondition() => Last(new LiquidConditions(_values).Read());

    public Expression ReadValue() => Last(_values.Read());

    public Declaration ReadVariable() => Last(ReadNewName());

    public Node ReadInclude(IncludeScope scope) => new LiquidIncludes(_tag, _values, scope).Read();

    public JumpNode ReadJump(Jump kind) => Last(new JumpNode(_tag.Span, kind));

    public AssignNode ReadAssignment()
    {
        var name = ReadNewName();
        _scanner.Expect("=");
        return new AssignNode(_tag.Span, name, new LiquidPipeline(_values).Read());
    }

    public List<Expression> ReadChoices()
    {
        List<Expression> choices = [_values.Read()];
        while (_scanner.Take(",") || _scanner.Take("or"))
        {
            LiquidExpressions.CheckChain(choices.Count, _tag.Span);
            choices.Add(_values.Read());
        }

        return Last(choices);
    }

    /// <summary>A loop without its blocks.</summary>
    public ForNode ReadLoop()
    {
        var item = ReadNewName();
        _scanner.Expect("in");
        var source = _values.Read();
        var isReversed = _scanner.Take("reversed");
        var (offset, limit) = ReadWindow();
        if (isReversed || (offset ?? limit) is not null)
        {
            var none = new LiteralExpression(source.Span, null);
            var reversed = none with { Value = isReversed };
            source = CallExpression.Of(
                source.Span,
                LiquidOperators.Window,
                source,
                offset ?? none,
                limit ?? none,
                reversed
            );
        }

        return new ForNode(_tag.Span, LoopStyle.Named, [item], source, [], []);
    }

    private (Expression? Offset, Expression? Limit) ReadWindow()
    {
        Expression? offset = null;
        Expression? limit = null;
        _scanner.Take(",");
        while (_scanner.Sees("offset") || _scanner.Sees("limit"))
        {
            var isOffset = _scanner.ReadWord().Text == "offset";
            _scanner.Expect(":");
            var value = _values.Read();
            if (isOffset && value is NameExpression { Name: "continue" })
                throw LiquidExpressions.Unsupported(value.Span, "'offset: continue'", "Give the offset as a number.");

            (offset, limit) = isOffset ? (value, limit) : (offset, value);
            _scanner.Take(",");
        }

        return Last((offset, limit));
    }

    private Declaration ReadNewName()
    {
        var name = _values.ReadName();
        return LiquidExpressions.LoopDepth(name.Text) is not null
            ? throw LiquidExpressions.Unsupported(name, $"A variable called '{name.Text}'", "Choose another name.")
            : Declaration.Of(name);
    }

    private T Last<T>(T read)
    {
        _scanner.ExpectEnd();
        return read;
    }
}
