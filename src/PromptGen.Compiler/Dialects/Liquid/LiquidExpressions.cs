using System.Globalization;
using System.Text.RegularExpressions;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Dialects;

/// <summary>Liquid's values: literals, ranges, and names with their members.</summary>
internal sealed class LiquidExpressions(TagScanner scanner, ParseLog log)
{
    private const string Name = @"[\p{L}_][\p{L}\p{Nd}\p{Mn}\p{Mc}_-]*";
    private const int DigitsOfADouble = 15;

    private static readonly Regex Identifier = new($@"\G{Name}");
    private static readonly Regex WholeName = new($@"\A{Name}\z");
    private static readonly Regex Number = new(@"\G[-+]?[0-9]+(?:\.[0-9]+)?(?![\w-])");
    private static readonly Regex Quoted = new(@"\G(?:""[^""]*""|'[^']*')");
    private static readonly Regex Escape = new(@"\\(?:[nrt]|u[0-9A-Fa-f]{4})");

    public TagScanner Scanner => scanner;

    /// <summary>The names that have been read so far.</summary>
    public List<NameExpression> Names { get; } = [];

    public static bool IsName(string text) => WholeName.IsMatch(text);

    public static bool AreOneName(string? one, string? other) =>
        string.Equals(one, other, StringComparison.OrdinalIgnoreCase);

    /// <summary>How many loops out the loop is that a name stands for, or null for any other name.</summary>
    public static int? LoopDepth(string name) =>
        AreOneName(name, "forloop") ? 0
        : AreOneName(name, "parentloop") ? 1
        : null;

    public static ProblemException Unsupported(Span at, string construct, string advice) =>
        new(Problems.Unsupported(at, construct, advice));

    /// <summary>Stops a row of operators, filters or members that has grown too long.</summary>
    public static void CheckChain(int length, Span at)
    {
        if (length > Limits.Chain)
            throw new ProblemException(
                Problems.Limit(at, $"The expression is past the limit of {Limits.Chain} steps in a row. Split it.")
            );
    }

    public Span ReadName() => scanner.Read(Identifier, "a name");

    /// <summary>Reads <c>name:</c> if that is what follows.</summary>
    public Span? TakeLabel()
    {
        var start = scanner.Mark;
        Span? name = char.IsLetter(scanner.Next) || scanner.Next == '_' ? ReadName() : null;
        if (name is not null && scanner.Take(":"))
            return name;

        scanner.At = start;
        return null;
    }

    public Expression Read() =>
        scanner.Nested(() =>
            scanner.Next switch
            {
                '"' or '\'' => ReadText(),
                '(' => ReadRange(),
                '-' or '+' or (>= '0' and <= '9') => ReadNumber(),
                _ => ReadPath(),
            }
        );

    private static Expression? Keyword(Span word) =>
        word.Text switch
        {
            "true" or "false" => new LiteralExpression(word, word.Text == "true"),
            "nil" or "null" => new LiteralExpression(word, null),
            "empty" or "blank" => new LiteralExpression(word, ""),
            _ => null,
        };

    private LiteralExpression ReadText()
    {
        var quoted = scanner.Read(Quoted, "a closing quote");
        var text = quoted.Text.Substring(1, quoted.Length - 2);

        // One warning says it for the whole file.
        if (Escape.Match(text) is { Success: true } escape && log.Warnings.Count == 0)
            log.Warnings.Add(
                new Problem(
                    Rule.TwoReadings,
                    quoted.Find(escape.Value),
                    $"Liquid has no escapes, so '{escape.Value}' is sent with its backslash, as by Fluid 3. Fluid 2 read it as one character. If that is meant, write the character itself between the quotes, which may span lines; if not, add 'ignore: [{Rule.TwoReadings.Id}]'."
                )
            );
        return new LiteralExpression(quoted, text);
    }

    private LiteralExpression ReadNumber()
    {
        var word = scanner.Read(Number, "a number");
        if (!decimal.TryParse(word.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var exact))
            throw Unsupported(word, "A number of more than 28 digits", "Put it in quotes.");

        // Only a decimal keeps 2.0 apart from 2. Other literals take the types that inputs beside them should have.
        var isPlain = word.Text.Contains('.')
            ? word.Length <= DigitsOfADouble && !word.Text.EndsWith("0", StringComparison.Ordinal)
            : Math.Abs(exact) <= long.MaxValue;
        return isPlain ? TagScanner.Number(word)! : new LiteralExpression(word, exact);
    }

    private CallExpression ReadRange()
    {
        var start = scanner.Mark;
        scanner.Expect("(");
        var first = ReadBound();
        if (!scanner.Take(".."))
            throw Unsupported(
                scanner.Since(start),
                "Grouping with brackets",
                "Liquid works 'and' and 'or' out from the right. Nest the tags, or assign the value first."
            );

        var last = ReadBound();
        scanner.Expect(")");
        return CallExpression.Of(scanner.Since(start), LiquidOperators.Range, first, last);
    }

    private Expression ReadBound()
    {
        var bound = Read();
        return bound is LiteralExpression { Value: double or decimal } fraction
            ? fraction with
            {
                Value = decimal.Truncate(Convert.ToDecimal(fraction.Value, CultureInfo.InvariantCulture)),
            }
            : bound;
    }

    private bool SeesMember() => scanner.Sees(".") && !scanner.Sees("..");

    private Expression ReadPath()
    {
        var start = scanner.Mark;
        var isQuoted = scanner.Next == '[';
        var name = isQuoted ? ReadQuotedName() : ReadName();
        if (!isQuoted && Keyword(name) is { } literal)
            return literal;
        if (LoopDepth(name.Text) is { } depth)
            return ReadLoopFact(start, depth);

        Names.Add(new NameExpression(name, name.Text));
        Expression path = Names[Names.Count - 1];
        for (var steps = 1; SeesMember() || scanner.Next == '['; steps++)
        {
            CheckChain(steps, path.Span);
            path = ReadStep(path, start);
        }

        return path;
    }

    private Expression ReadStep(Expression target, int start)
    {
        if (scanner.Take("."))
        {
            var member = ReadName();
            return new MemberExpression(scanner.Since(start), target, member.Text, member);
        }

        var key = ReadKey();
        return new IndexExpression(scanner.Since(start), target, key);
    }

    private Expression ReadKey()
    {
        scanner.Expect("[");
        var key = Read();
        scanner.Expect("]");
        return key;
    }

    private Span ReadQuotedName()
    {
        var key = ReadKey();
        return key is LiteralExpression { Value: string name } && IsName(name)
            ? key.Span.Find(name)
            : throw Unsupported(
                key.Span,
                "A variable whose name is computed, or is no identifier,",
                "Make it a key of an input, as in data[key]."
            );
    }

    private Expression ReadLoopFact(int start, int depth)
    {
        var fact = "";
        while (fact.Length == 0 && SeesMember())
        {
            scanner.Expect(".");
            var member = ReadName().Text;
            (depth, fact) = member == "parentloop" ? (depth + 1, "") : (depth, member);
        }

        var at = scanner.Since(start);
        return fact switch
        {
            "first" or "last" or "length" => new LoopExpression(at, fact, depth),
            "index0" or "rindex0" => new LoopExpression(at, fact.TrimEnd('0'), depth),
            "index" or "rindex" => BinaryExpression.Of(
                at,
                "+",
                new LoopExpression(at, fact, depth),
                new LiteralExpression(at, 1)
            ),
            _ => throw Unsupported(
                at,
                $"'{at.Text}'",
                "A loop has index, index0, rindex, rindex0, first, last and length, in lower case, also after parentloop."
            ),
        };
    }
}
