using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Jinja's expressions, by its order of precedence. Filters, methods and tests become calls of its functions.</summary>
internal sealed class JinjaExpressions(TagScanner scanner, bool inLoop)
{
    private static readonly string[][] Levels =
    [
        ["+", "-"],
        ["~"],
        ["*", "//", "/", "%"],
        ["**"],
    ];
    private static readonly string[] Comparisons = ["==", "!=", "<=", ">=", "<", ">"];

    private int _links;

    public void ExpectEnd()
    {
        scanner.Take(":");
        scanner.ExpectEnd();
    }

    /// <summary>Reads one value, or several with commas between them, which are a tuple.</summary>
    public Expression ReadToEnd()
    {
        var value = ReadSeveral(Read);
        ExpectEnd();
        return value;
    }

    /// <summary>What a loop runs over, where a following <c>if</c> is the loop's own.</summary>
    public Expression ReadLoopSource() => ReadSeveral(ReadOr);

    public Expression Read() =>
        scanner.Nested(() =>
        {
            var value = ReadOr();
            if (!scanner.Take("if"))
                return value;

            var condition = ReadOr();
            var otherwise = scanner.Take("else") ? Read() : new LiteralExpression(condition.Span, null);
            return new ConditionalExpression(Link(value), condition, value, otherwise);
        });

    private Expression ReadSeveral(Func<Expression> readOne)
    {
        var start = scanner.Mark;
        var items = new List<Expression> { readOne() };
        if (!scanner.Sees(","))
            return items[0];

        while (scanner.Take(",") && scanner.Next is not ('\0' or ')'))
            items.Add(readOne());

        return JinjaMeanings.Tuple(scanner.Since(start), items);
    }

    private Expression ReadOr() => Chain(["or"], () => Chain(["and"], ReadNot));

    private Expression ReadNot()
    {
        var start = scanner.Mark;
        return scanner.Take("not") && scanner.Nested(ReadNot) is var operand
            ? new UnaryExpression(scanner.Since(start), UnaryOperator.Not, operand)
            : ReadComparison();
    }

    private Expression ReadComparison()
    {
        var left = ReadLevel(0);
        Expression? result = null;
        while (true)
        {
            var isNegated = scanner.Take("not");
            var symbol = isNegated || scanner.Sees("in") ? "in" : Array.Find(Comparisons, scanner.Sees);
            if (symbol is null)
                return result ?? left;

            scanner.Expect(symbol);
            var right = ReadLevel(0);
            var span = Link(left);
            var step =
                symbol == "in"
                    ? JinjaMeanings.Test(span, left, "in", right, isNegated)
                    : BinaryExpression.Of(span, symbol, left, right);
            result = result is null ? step : new BinaryExpression(Link(result), BinaryOperator.And, result, step);
            left = right;
        }
    }

    private Expression ReadLevel(int level) =>
        level == Levels.Length ? ReadFilters(ReadUnary()) : Chain(Levels[level], () => ReadLevel(level + 1));

    private Expression Chain(string[] symbols, Func<Expression> readOperand)
    {
        var left = readOperand();
        while (Array.Find(symbols, scanner.Take) is { } symbol)
        {
            var right = readOperand();
            left = JinjaMeanings.Operator(Link(left), symbol, left, right);
        }

        return left;
    }

    private Expression ReadUnary()
    {
        var start = scanner.Mark;
        if (!scanner.Take("-"))
            return scanner.Take("+") ? scanner.Nested(ReadUnary) : ReadPostfix(ReadPrimary());

        var operand = scanner.Nested(ReadUnary);
        return new UnaryExpression(scanner.Since(start), UnaryOperator.Negate, operand);
    }

    private Expression ReadFilters(Expression value)
    {
        while (true)
        {
            if (scanner.Take("|"))
            {
                var name = scanner.ReadWord();
                var arguments = ReadArguments();
                value = JinjaMeanings.Filter(Link(value), name, [Argument.Positional(value), .. arguments]);
            }
            else if (scanner.Take("is"))
            {
                var isNegated = scanner.Take("not");
                var test = scanner.ReadWord();
                var hasArgument =
                    scanner.Next is '(' or '"' or '\'' or '['
                    || char.IsDigit(scanner.Next)
                    || JinjaMeanings.TakesArgument(test.Text);
                var argument = hasArgument ? ReadPostfix(ReadPrimary()) : null;
                value = JinjaMeanings.Test(Link(value), value, test.Text, argument, isNegated);
            }
            else
            {
                return value;
            }
        }
    }

    private Expression ReadPostfix(Expression value)
    {
        while (true)
        {
            if (scanner.Take("["))
            {
                value = ReadSubscript(value);
            }
            else if (!scanner.Take("."))
            {
                return value;
            }
            else if (char.IsDigit(scanner.Next))
            {
                var index = TagScanner.Number(scanner.ReadWhile(char.IsDigit)) ?? throw scanner.Expected("an index");
                value = new IndexExpression(Link(value), value, index);
            }
            else
            {
                value = ReadMember(value);
            }
        }
    }

    private Expression ReadMember(Expression target)
    {
        var name = scanner.ReadWord();
        if (scanner.Next != '(')
            return new MemberExpression(Link(target), target, name.Text, name);

        var arguments = ReadArguments();
        return JinjaMeanings.Method(Link(target), target, name, arguments);
    }

    private Expression ReadLoop(Span word)
    {
        if (!scanner.Take("."))
            return JinjaMeanings.Loop(word);

        var name = scanner.ReadWord();
        var values = name.Text == "cycle" && scanner.Take("(") ? ReadAll(")", Read) : [];
        return values.Count > 0
            ? JinjaMeanings.Cycle(scanner.Since(word.Start), values)
            : JinjaMeanings.LoopFact(name, name.Text);
    }

    private Expression ReadSubscript(Expression target)
    {
        var parts = new List<Expression>();
        do parts.Add(
            scanner.Next is ':' or ']' && (parts.Count > 0 || scanner.Next == ':')
                ? new LiteralExpression(target.Span, null)
                : Read()
        );
        while (parts.Count < 3 && scanner.Take(":"));

        scanner.Expect("]");
        return parts.Count > 1
            ? CallExpression.Of(Link(target), JinjaFunctions.Slice, [target, .. parts])
            : new IndexExpression(Link(target), target, parts[0]);
    }

    private List<Argument> ReadArguments() => scanner.Take("(") ? ReadAll(")", ReadArgument) : [];

    private Argument ReadArgument()
    {
        var start = scanner.Mark;
        var word = char.IsLetter(scanner.Next) ? scanner.ReadWord() : default;
        if (word.Length > 0 && scanner.Sees("=") && !scanner.Sees("=="))
        {
            scanner.Expect("=");
            return new Argument(word.Text, word, Read());
        }

        scanner.At = start;
        return Argument.Positional(Read());
    }

    private Expression ReadPrimary()
    {
        var start = scanner.Mark;
        if (scanner.Next is '"' or '\'')
            return JinjaLiterals.ReadText(scanner);
        if (char.IsDigit(scanner.Next))
            return JinjaLiterals.ReadNumber(scanner);
        if (scanner.Take("["))
        {
            var items = ReadAll("]", Read);
            return new ListExpression(scanner.Since(start), items);
        }

        if (scanner.Take("("))
        {
            var inner = scanner.Sees(")") ? JinjaMeanings.Tuple(scanner.Since(start), []) : ReadSeveral(Read);
            scanner.Expect(")");
            return inner with { Span = scanner.Since(start) };
        }

        if (scanner.Take("{"))
        {
            var members = ReadAll("}", ReadEntry);
            return new RecordExpression(scanner.Since(start), members);
        }

        var word = scanner.ReadWord();
        return word.Text switch
        {
            "true" or "True" or "false" or "False" => new LiteralExpression(word, word.Length == 4),
            "none" or "None" => new LiteralExpression(word, null),
            "loop" when inLoop => ReadLoop(word),
            _ => scanner.Next == '(' ? ReadCall(word) : new NameExpression(word, word.Text),
        };
    }

    private Expression ReadCall(Span name)
    {
        var arguments = ReadArguments();
        return JinjaMeanings.Filter(scanner.Since(name.Start), name, arguments);
    }

    private Argument ReadEntry()
    {
        var key = scanner.Next is '"' or '\''
            ? JinjaLiterals.ReadText(scanner)
            : throw new ProblemException(
                Problems.Unsupported(
                    Read().Span,
                    "A dictionary whose key is not text in quotes",
                    "Write the key in quotes."
                )
            );
        scanner.Expect(":");
        return new Argument((string)key.Value!, key.Span, Read());
    }

    private List<T> ReadAll<T>(string closer, Func<T> readOne)
    {
        var all = new List<T>();
        while (!scanner.Take(closer))
        {
            all.Add(readOne());
            if (!scanner.Sees(closer))
                scanner.Expect(",");
        }

        return all;
    }

    /// <summary>The span from an operand to here. Each link deepens the tree without recursion, so they are counted.</summary>
    private Span Link(Expression first) =>
        ++_links > Limits.Chain / 2
            ? throw new ProblemException(
                Problems.Limit(
                    first.Span,
                    $"One tag is past the limit of {Limits.Chain / 2} operators. Split it with 'set'."
                )
            )
            : scanner.Since(first.Span.Start);
}
