using PromptGen.Values;
using Scriban;
using Scriban.Runtime;
using Scriban.Syntax;

namespace PromptGen.Scripting;

/// <summary>The arguments of a call. The compiler has checked their number and put named ones in place, so one past the end is an omitted option.</summary>
internal readonly struct Arguments(ScriptContext context, ScriptArray values)
{
    /// <summary>Beyond the end of any list, and yet safe to add and subtract.</summary>
    private const double Farthest = 1e18;

    public ScriptContext Context => context;

    public int Count => values.Count;

    public object? this[int index] => index < values.Count ? values[index] : null;

    public string Text(int index) => ValuePrinter.Print(this[index]);

    public string Text(int index, string fallback) => this[index] is null ? fallback : Text(index);

    public string? TextOrNull(int index) => this[index] is null ? null : Text(index);

    public int Number(int index, int fallback = 0) =>
        this[index] is null ? fallback : context.ToInt(context.CurrentSpan, this[index]);

    public long? Long(int index) =>
        this[index] switch
        {
            null => null,
            // An undeclared bound of a slice is text.
            string => Number(index),
            var number => (long)Math.Max(-Farthest, Math.Min(Farthest, ValueRules.ToDouble(number))),
        };

    /// <summary>The arguments from an index on.</summary>
    public List<object?> From(int index) => [.. values.Skip(index)];

    public bool Flag(int index) => ValueRules.IsTrue(this[index]);

    public List<object?> List(int index) => ValueRules.Sequence(this[index]);
}

/// <summary>A function that Scriban calls without reflection.</summary>
internal sealed class HostFunction(Func<Arguments, object?> body) : IScriptCustomFunction
{
    public int RequiredParameterCount => 0;

    public int ParameterCount => 1;

    public ScriptVarParamKind VarParamKind => ScriptVarParamKind.Direct;

    public Type ReturnType => typeof(object);

    public ScriptParameterInfo GetParameterInfo(int index) => new(typeof(object), "value");

    public object? Invoke(ScriptContext context, ScriptArray arguments) => body(new Arguments(context, arguments));

    public object? Invoke(
        TemplateContext context,
        ScriptNode? callerContext,
        ScriptArray arguments,
        ScriptBlockStatement? blockStatement
    ) => Invoke((ScriptContext)context, arguments);

    public ValueTask<object?> InvokeAsync(
        TemplateContext context,
        ScriptNode? callerContext,
        ScriptArray arguments,
        ScriptBlockStatement? blockStatement
    ) => new(Invoke(context, callerContext, arguments, blockStatement));
}
