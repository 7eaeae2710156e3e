namespace PromptGen.Compiler.Functions;

/// <summary>A function's parameter. Catalogues make one by its kind: <c>AnyText("delimiter").Optional()</c>.</summary>
internal sealed record Parameter(string Name, ParameterKind Kind)
{
    public bool IsOptional { get; private init; }

    /// <summary>The names that a literal argument must be one of, if it is not free text.</summary>
    public IReadOnlyList<string>? Choices { get; init; }

    public static Parameter AnyText(string name) => new(name, ParameterKind.Text);

    public static Parameter Whole(string name) => new(name, ParameterKind.Whole);

    public static Parameter Number(string name) => new(name, ParameterKind.Number);

    public static Parameter Date(string name) => new(name, ParameterKind.Date);

    public static Parameter List(string name) => new(name, ParameterKind.List);

    public static Parameter Sequence(string name) => new(name, ParameterKind.Sequence);

    public static Parameter Sized(string name) => new(name, ParameterKind.Sized);

    public static Parameter Record(string name) => new(name, ParameterKind.Record);

    public static Parameter AnyData(string name) => new(name, ParameterKind.Data);

    public static Parameter Value(string name) => new(name, ParameterKind.Value);

    public static Parameter Flag(string name) => new(name, ParameterKind.Flag);

    public static Parameter MemberName(string name) => new(name, ParameterKind.MemberName);

    public static Parameter Function(string name) => new(name, ParameterKind.Function);

    public Parameter Optional() => this with { IsOptional = true };
}
