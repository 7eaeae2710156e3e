namespace PromptGen.Compiler.Functions;

/// <summary>A function's parameter. Catalogues make one by its kind: <c>AnyText("delimiter").Optional()</c>.</summary>
internal sealed record Parameter(string Name, ParameterKind Kind)
{
    public bool IsOptional { get; private init; }

    /// <summary>The names that a literal argument must be one of, if it is not free text.</summary>
    public IReadOnlyList<string>? Choices { get; init; }

    /// <summary>Whether it is the last, and takes all further arguments too.</summary>
    public bool TakesRest { get; private init; }

    /// <summary>Whether a number gives another result than its digits as text, so that a guess is in doubt.</summary>
    public bool TypeMatters { get; private init; }

    /// <summary>Whether a number gives the same result as its digits as text.</summary>
    public bool TakesAnyScalar => !TypeMatters && Kind != ParameterKind.Number && Kind != ParameterKind.Whole;

    /// <summary>Whether a whole number gives another result than the same number as a double.</summary>
    public bool WholenessMatters { get; init; }

    /// <summary>Says what is wrong with a literal argument that builds, and gives a better one if it can.</summary>
    public Func<string, Misgiving?>? Inspect { get; init; }

    public static Parameter AnyText(string name) => new(name, ParameterKind.Text);

    public static Parameter Whole(string name) => new(name, ParameterKind.Whole);

    public static Parameter Number(string name) => new(name, ParameterKind.Number);

    public static Parameter Date(string name) => new(name, ParameterKind.Date);

    public static Parameter List(string name) => new(name, ParameterKind.List);

    public static Parameter Sequence(string name) => new(name, ParameterKind.Sequence);

    public static Parameter Collection(string name) => new(name, ParameterKind.Collection);

    public static Parameter Printable(string name) => new(name, ParameterKind.Printable);

    public static Parameter Sized(string name) => new(name, ParameterKind.Sized);

    public static Parameter Record(string name) => new(name, ParameterKind.Record);

    public static Parameter AnyData(string name) => new(name, ParameterKind.Data);

    public static Parameter Value(string name) => new(name, ParameterKind.Value);

    public static Parameter Flag(string name) => new(name, ParameterKind.Flag);

    public static Parameter MemberName(string name) => new(name, ParameterKind.MemberName);

    public static Parameter Function(string name) => new(name, ParameterKind.Function);

    public Parameter Optional() => this with { IsOptional = true };

    public Parameter Rest() => this with { IsOptional = true, TakesRest = true };

    public Parameter ByType() => this with { TypeMatters = true };
}

/// <summary>Why a literal argument is probably not what its author meant.</summary>
internal sealed record Misgiving(string Message, string? Better);
