namespace PromptGen.Compiler.Syntax;

internal enum UnaryOperator
{
    Not,
    Negate,
}

internal enum BinaryOperator
{
    /// <summary>One that a syntax has and PromptGen lacks.</summary>
    Unsupported,
    Or,
    And,

    /// <summary>Gives an operand, and not a bool.</summary>
    OrElse,

    /// <summary>Gives an operand, and not a bool.</summary>
    AndThen,

    /// <summary>The right operand if the left is null.</summary>
    IfNull,

    /// <summary>The right operand if the left is not null.</summary>
    IfNotNull,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Range,
    RangeBelow,
    Add,
    Subtract,
    Multiply,
    Divide,
    DivideWhole,
    Remainder,
}

internal enum Jump
{
    Break,
    Continue,
    Return,
}

/// <summary>How operators are spelled in messages and in the Scriban text. C# spells its own the same way.</summary>
internal static class Operators
{
    private static readonly Dictionary<BinaryOperator, string> Symbols = new()
    {
        [BinaryOperator.Or] = "||",
        [BinaryOperator.And] = "&&",
        [BinaryOperator.OrElse] = "or",
        [BinaryOperator.AndThen] = "and",
        [BinaryOperator.IfNull] = "??",
        [BinaryOperator.IfNotNull] = "?!",
        [BinaryOperator.Equal] = "==",
        [BinaryOperator.NotEqual] = "!=",
        [BinaryOperator.Less] = "<",
        [BinaryOperator.LessOrEqual] = "<=",
        [BinaryOperator.Greater] = ">",
        [BinaryOperator.GreaterOrEqual] = ">=",
        [BinaryOperator.Range] = "..",
        [BinaryOperator.RangeBelow] = "..<",
        [BinaryOperator.Add] = "+",
        [BinaryOperator.Subtract] = "-",
        [BinaryOperator.Multiply] = "*",
        [BinaryOperator.Divide] = "/",
        [BinaryOperator.DivideWhole] = "//",
        [BinaryOperator.Remainder] = "%",
    };

    public static BinaryOperator Parse(string symbol) => Symbols.FirstOrDefault(known => known.Value == symbol).Key;

    public static string Symbol(this BinaryOperator kind) => Symbols[kind];

    public static string Symbol(this UnaryOperator kind) => kind == UnaryOperator.Not ? "!" : "-";

    public static string Keyword(this Jump jump) =>
        jump == Jump.Return ? "ret"
        : jump == Jump.Break ? "break"
        : "continue";

    public static bool IsLogic(this BinaryOperator kind) => kind is BinaryOperator.Or or BinaryOperator.And;

    public static bool IsEquality(this BinaryOperator kind) => kind is BinaryOperator.Equal or BinaryOperator.NotEqual;

    public static bool IsOrder(this BinaryOperator kind) =>
        kind is >= BinaryOperator.Less and <= BinaryOperator.GreaterOrEqual;

    public static bool IsComparison(this BinaryOperator kind) => kind.IsEquality() || kind.IsOrder();

    public static bool IsArithmetic(this BinaryOperator kind) =>
        kind is >= BinaryOperator.Add and <= BinaryOperator.Remainder;
}
