using System.ComponentModel;
using PromptGen.Scripting;
using PromptGen.Values;

namespace PromptGen.CompilerServices;

/// <summary>
/// For generated code: works on template values for one line of a prompt file, and names that line if it fails.
/// </summary>
/// <param name="promptId">The prompt's id.</param>
/// <param name="place">The file and the line, as a message gives them.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PromptLine(string promptId, string place)
{
    /// <summary>Whether a template value passes a test.</summary>
    public static bool IsTrue(object? value) => ValueRules.IsTrue(value);

    /// <summary>A whole number that was worked out, as a template value.</summary>
    public static object? Whole(long? number) => number is { } whole ? WholeNumbers.Fit(whole) : null;

    /// <summary>The numbers from one to another, upwards or downwards.</summary>
    public static IReadOnlyList<int> Range(int first, int last, bool includesLast) =>
        new WholeRange(first, last, includesLast);

    /// <summary>Calls a function that belongs to no one syntax.</summary>
    public object? Call(string name, params object?[] arguments) =>
        Run(CommonFunctions.Table[name], new Arguments(arguments));

    /// <summary>Calls a function of the Scriban syntax's modules, such as <c>string.split</c>.</summary>
    public object? Module(string name, params object?[] arguments) =>
        Run(ModuleFunctions.Table[name], new Arguments(arguments));

    /// <summary>Calls one of Jinja's filters, tests or operators.</summary>
    public object? Jinja(string name, params object?[] arguments) =>
        Run(JinjaFunctions.Table[name], new Arguments(arguments));

    /// <summary>Calls one of Liquid's filters or operators.</summary>
    public object? Liquid(string name, params object?[] arguments) =>
        Run(LiquidFunctions.Table[name], new LiquidArguments(arguments));

    /// <summary>Calls one of Semantic Kernel's helpers.</summary>
    public object? Kernel(string name, params object?[] arguments) =>
        Run(KernelFunctions.Table[name], new Arguments(arguments));

    /// <summary>Arithmetic on two numbers, or null if one is missing.</summary>
    public object? Calculate(object? left, string symbol, object? right) =>
        Run(static a => ScalarOperators.Calculate(a.left, a.symbol, a.right), (left, symbol, right));

    /// <summary>Compares two values of one kind.</summary>
    public bool Compare(object? left, string symbol, object? right) =>
        Run(static a => ScalarOperators.Compare(a.left, a.symbol, a.right), (left, symbol, right));

    /// <summary>A template value as it prints.</summary>
    public string Print(object? value) => Run(ValuePrinter.Print, value);

    /// <summary>A member of a record, or null.</summary>
    public object? Member(object? record, string name) =>
        Run(static a => ValueMembers.TryGet(a.record, a.name, out var value) ? value : null, (record, name));

    /// <summary>The items to loop over: none for null.</summary>
    public IReadOnlyList<object?> Items(object? list) => Run(ValueRules.Sequence, list);

    private TResult Run<TArguments, TResult>(Func<TArguments, TResult> function, TArguments arguments)
    {
        try
        {
            return function(arguments);
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            throw RenderFaults.Explain(promptId, place, fault);
        }
    }
}
